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

  <artifactId>crowfoot-cli</artifactId>
  <description>The crowfoot command: shell, scripts, server and emulator.</description>

  <properties>
    <module.name>dev.crowfoot.cli</module.name>
    <jline.version>4.6.0</jline.version>
    <runtime.os>linux</runtime.os>
    <!-- A program, not a library. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-emulator</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.crowfoot</groupId>
      <artifactId>crowfoot-server</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>${jline.version}</version>
      <scope>runtime</scope>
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
          <!-- Linking a string concatenation at run time slows start-up. -->
          <compilerArgument>-XDstringConcat=inline</compilerArgument>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- The manifest lists the dependencies, which may change while no class does. -->
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <mainClass>dev.crowfoot.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
            </manifest>
            <manifestEntries>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <configuration>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
          <recompressZippedFiles>false</recompressZippedFiles>
          <tarLongFileMode>posix</tarLongFileMode>
        </configuration>
        <executions>
          <execution>
            <id>unpacked</id>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <finalName>crowfoot</finalName>
              <descriptors><descriptor>src/assembly/unpacked.xml</descriptor></descriptors>
            </configuration>
          </execution>
          <execution>
            <id>archives</id>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <finalName>crowfoot-${project.version}</finalName>
              <descriptors><descriptor>src/assembly/archives.xml</descriptor></descriptors>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <crowfoot.version>${project.version}</crowfoot.version>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Adds a Java runtime for the building platform, so that users need no Java. -->
    <profile>
      <id>jlink</id>
      <properties>
        <runtime.directory>${project.build.directory}/crowfoot/runtime</runtime.directory>
        <runtime.modules>java.base,java.logging,java.management,java.naming,java.sql,jdk.charsets,jdk.crypto.ec,jdk.naming.dns,jdk.net,jdk.unsupported</runtime.modules>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.2.0</version>
            <executions>
              <execution>
                <phase>prepare-package</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <delete dir="${runtime.directory}"/>
                    <exec executable="${java.home}/bin/jlink" failonerror="true">
                      <arg line="--add-modules ${runtime.modules}"/>
                      <arg line="--strip-java-debug-attributes --no-header-files --no-man-pages"/>
                      <arg value="--output"/>
                      <arg file="${runtime.directory}"/>
                    </exec>
                    <!-- jlink leaves out the JDK's own class-data archive. -->
                    <exec executable="${runtime.directory}/bin/java" failonerror="true">
                      <arg line="-Xshare:dump -Xlog:disable"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <id>with-runtime</id>
                <phase>package</phase>
                <goals><goal>single</goal></goals>
                <configuration>
                  <finalName>crowfoot-${project.version}-${runtime.os}-${os.arch}</finalName>
                  <descriptors><descriptor>src/assembly/with-runtime.xml</descriptor></descriptors>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>macos</id>
      <activation><os><family>mac</family></os></activation>
      <properties><runtime.os>macos</runtime.os></properties>
    </profile>
    <profile>
      <id>windows</id>
      <activation><os><family>windows</family></os></activation>
      <properties><runtime.os>windows</runtime.os></properties>
    </profile>
  </profiles>
</project>
