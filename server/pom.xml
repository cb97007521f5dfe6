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

  <artifactId>crowfoot-server</artifactId>
  <description>The socket protocol and its server.</description>

  <properties>
    <module.name>dev.crowfoot.server</module.name>
    <fuzzing>false</fuzzing>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- Joining strings through invokedynamic would slow the start. -->
          <compilerArgument>-XDstringConcat=inline</compilerArgument>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>${test.jvm.args} -Djazzer.hooks=${fuzzing}</argLine>
        </configuration>
      </plugin>
      <!-- The tests' own client, which the fault simulation uses too. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals><goal>test-jar</goal></goals>
            <configuration>
              <includes><include>dev/crowfoot/server/client/**</include></includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Only a search needs Jazzer's hooks, which would slow every other test. -->
    <profile>
      <id>fuzz</id>
      <activation>
        <property><name>env.JAZZER_FUZZ</name></property>
      </activation>
      <properties>
        <fuzzing>true</fuzzing>
        <test.jvm.args>-Xmx256m -Djunit.jupiter.execution.timeout.mode=disabled</test.jvm.args>
      </properties>
    </profile>
  </profiles>
</project>
