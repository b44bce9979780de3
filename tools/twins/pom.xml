<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dyad</groupId>
    <artifactId>dyad-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>dyad-twins</artifactId>
  <description>Writes the kernels' float twins. Other modules run its source, so this one only tests and lints it</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>
</project>
