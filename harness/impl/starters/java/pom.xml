<!-- Only lists the jars to fetch. Add your library. -->
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>jpcheck</groupId>
  <artifactId>adapter</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.15.3</version>
    </dependency>
  </dependencies>
</project>
