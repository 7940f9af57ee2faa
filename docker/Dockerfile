# From the top of the repository: docker build -f docker/Dockerfile -t epochwatch:local .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml pom.xml
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Dmaven.test.skip package

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --no-create-home epochwatch \
    && install -d -o epochwatch -g epochwatch /var/lib/epochwatch
COPY --from=build /build/target/epochwatch.jar /opt/epochwatch/epochwatch.jar
COPY LICENSE /opt/epochwatch/LICENSE
USER 10001:10001
WORKDIR /var/lib/epochwatch
EXPOSE 8101
# Use the same garbage collector as the launcher. In a small container the JVM would pick the serial one.
# The rest of the memory is for RocksDB, network buffers and the JVM itself.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+UseParallelGC", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/epochwatch/epochwatch.jar"]
CMD ["--help"]
