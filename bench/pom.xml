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
  <artifactId>crowfoot-bench</artifactId>
  <description>Crowfoot beside Google's drivers: the same results, and how fast. Not published.</description>

  <properties>
    <module.name>dev.crowfoot.bench</module.name>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <!-- First, so that it gets the versions of its libraries that it asks for. -->
    <dependency>
      <groupId>com.google.cloud</groupId>
      <artifactId>google-cloud-spanner-jdbc</artifactId>
      <version>2.44.0</version>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-jdbc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths>
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Google's driver sends no metrics, and can resolve no name but localhost. -->
          <environmentVariables>
            <SPANNER_DISABLE_BUILTIN_METRICS>true</SPANNER_DISABLE_BUILTIN_METRICS>
          </environmentVariables>
          <argLine>${test.jvm.args} "-Djdk.net.hosts.file=${maven.multiModuleProjectDirectory}/config/loopback-hosts"</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
