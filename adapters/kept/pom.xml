<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dyad</groupId>
    <artifactId>dyad-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>dyad-kept</artifactId>
  <description>A matrix that is kept for solves, as the adapters' hosts keep one</description>

  <dependencies>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-vector</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
