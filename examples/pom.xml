<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.crowfoot</groupId>
    <artifactId>crowfoot-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../config/pom.xml</relativePath>
  </parent>

  <artifactId>crowfoot-examples</artifactId>
  <description>Runnable examples, and the checks that span modules. It is not published.</description>

  <properties>
    <module.name>dev.crowfoot.examples</module.name>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-jdbc</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
