<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.dyad</groupId>
    <artifactId>dyad-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>dyad-tornado</artifactId>
  <description>The kernels in Java, launched by TornadoVM</description>

  <dependencies>
    <dependency>
      <groupId>io.dyad</groupId>
      <artifactId>dyad-device</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.beehive-lab</groupId>
      <artifactId>tornado-api</artifactId>
      <version>${tornado.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <properties>
    <!-- Java 17 bytecode, so that an older JDK can load the backend and say why it cannot run; but JDK 25's API. -->
    <java.release/>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>sdk-modules</id>
            <phase>generate-test-resources</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <outputDirectory>${tornado.modules}</outputDirectory>
              <resources>
                <resource>
                  <directory>${env.TORNADOVM_HOME}/share/java/tornado</directory>
                  <excludes>
                    <exclude>ejml-*</exclude>
                    <exclude>jmh-*</exclude>
                    <exclude>jopt-*</exclude>
                    <exclude>junit-*</exclude>
                    <exclude>log4j-*</exclude>
                  </excludes>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
