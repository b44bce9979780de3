<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dyad</groupId>
    <artifactId>dyad-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>dyad-vector</artifactId>
  <description>The primitives on the Vector API</description>

  <dependencies>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-scalar</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <properties>
    <!-- The release option hides the JDK-internal supertypes of the incubator's classes. -->
    <java.release/>
    <!-- Javadoc always warns of the incubator. Doclint errors still fail the build. -->
    <javadoc.strict>false</javadoc.strict>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
