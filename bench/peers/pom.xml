<?xml version="1.0" encoding="UTF-8"?>
<!-- Resolves each peer's class path as its users would get it. It has no parent, so that none of
     Crowfoot's versions reaches a peer. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.crowfoot</groupId>
  <artifactId>crowfoot-bench-peers</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <profiles>
    <profile>
      <id>google</id>
      <dependencies>
        <dependency>
          <groupId>com.google.cloud</groupId>
          <artifactId>google-cloud-spanner-jdbc</artifactId>
          <version>2.44.0</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>pgadapter</id>
      <dependencies>
        <dependency>
          <groupId>com.google.cloud</groupId>
          <artifactId>google-cloud-spanner-pgadapter</artifactId>
          <version>0.57.0</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
