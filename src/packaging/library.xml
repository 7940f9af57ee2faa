<?xml version="1.0" encoding="UTF-8"?>
<!-- The contents of target/epochwatch-events-VERSION.jar, the library for consumers. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>library</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>LICENSE</source>
      <outputDirectory>META-INF</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <!-- Maven's install-file and deploy-file look for a jar's pom here. -->
    <file>
      <source>${project.build.directory}/epochwatch-events/pom.xml</source>
      <outputDirectory>META-INF/maven/io.epochwatch/epochwatch-events</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory></outputDirectory>
      <includes>
        <include>io/epochwatch/events/**</include>
        <include>schema/**</include>
      </includes>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>
</assembly>
