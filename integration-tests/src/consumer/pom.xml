<?xml version="1.0" encoding="UTF-8"?>
<!-- ConsumerBuildIT copies this project out of the checkout and builds it against the installed library. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>consumer</artifactId>
  <version>1</version>
  <packaging>war</packaging>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mellon</groupId>
      <artifactId>mellon-cdi-extension</artifactId>
      <version>${mellon.version}</version>
    </dependency>
    <dependency>
      <groupId>jakarta.platform</groupId>
      <artifactId>jakarta.jakartaee-web-api</artifactId>
      <version>10.0.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>consumer</finalName>
    <plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
      <plugin><artifactId>maven-war-plugin</artifactId><version>3.4.0</version></plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>without-infinispan</id>
      <dependencies>
        <dependency>
          <groupId>org.mellon</groupId>
          <artifactId>mellon-cdi-extension</artifactId>
          <version>${mellon.version}</version>
          <exclusions>
            <exclusion><groupId>org.mellon</groupId><artifactId>mellon-store-infinispan</artifactId></exclusion>
          </exclusions>
        </dependency>
      </dependencies>
      <build><finalName>without-infinispan</finalName></build>
    </profile>
    <profile>
      <id>infinispan-14</id>
      <dependencies>
        <dependency>
          <groupId>org.infinispan</groupId>
          <artifactId>infinispan-core</artifactId>
          <version>14.0.35.Final</version>
        </dependency>
      </dependencies>
      <build><finalName>infinispan-14</finalName></build>
    </profile>
  </profiles>
</project>
