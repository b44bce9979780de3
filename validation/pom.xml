<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dyad</groupId>
    <artifactId>dyad-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>
  <artifactId>dyad-validation</artifactId>
  <description>One contract suite, run on every backend</description>

  <dependencies>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-vector</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-exact</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>${ejml.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <widths.skip>false</widths.skip>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <!-- The vector width is fixed when a JVM starts, so each narrower one gets its own. -->
        <executions>
          <execution>
            <id>256-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.flags} -XX:MaxVectorSize=32</argLine>
              <includes>
                <include>**/Vector*Test.java</include>
              </includes>
              <reportNameSuffix>256-bit</reportNameSuffix>
              <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
              <skip>${widths.skip}</skip>
            </configuration>
          </execution>
          <execution>
            <id>128-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.flags} -XX:MaxVectorSize=16</argLine>
              <includes>
                <include>**/Vector*Test.java</include>
              </includes>
              <reportNameSuffix>128-bit</reportNameSuffix>
              <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
              <skip>${widths.skip}</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
