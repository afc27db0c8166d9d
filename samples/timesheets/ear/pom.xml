<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.mellon</groupId>
    <artifactId>mellon-sample-timesheets</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>mellon-sample-timesheets-ear</artifactId>
  <packaging>ear</packaging>
  <name>Mellon EE sample timesheets: EAR</name>

  <dependencies>
    <dependency>
      <groupId>org.mellon</groupId>
      <artifactId>mellon-sample-timesheets-ejb</artifactId>
      <version>${project.version}</version>
      <type>ejb</type>
    </dependency>
    <dependency>
      <groupId>org.mellon</groupId>
      <artifactId>mellon-sample-timesheets-web</artifactId>
      <version>${project.version}</version>
      <type>war</type>
    </dependency>
    <!-- This puts the library into lib. -->
    <dependency>
      <groupId>org.mellon</groupId>
      <artifactId>mellon-cdi-extension</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>timesheets</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-ear-plugin</artifactId>
        <version>3.3.0</version>
        <configuration>
          <version>10</version>
          <defaultLibBundleDir>lib</defaultLibBundleDir>
          <outputFileNameMapping>@{artifactId}@.@{extension}@</outputFileNameMapping>
          <modules>
            <webModule>
              <groupId>org.mellon</groupId>
              <artifactId>mellon-sample-timesheets-web</artifactId>
              <contextRoot>/timesheets</contextRoot>
            </webModule>
          </modules>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
