<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.mellon</groupId>
    <artifactId>mellon-samples</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>mellon-sample-timesheets</artifactId>
  <packaging>pom</packaging>
  <name>Mellon EE sample timesheets</name>
  <description>An EAR with Faces, EJBs and a table of users, to which single sign-on was added late</description>

  <modules>
    <module>ejb</module>
    <module>web</module>
    <module>ear</module>
  </modules>
</project>
