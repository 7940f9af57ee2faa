# From the top of the repository:
#   docker build -f docker/Dockerfile --build-arg COMMIT=$(git rev-parse --short=12 HEAD) -t epochwatch:local .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml pom.xml
COPY src/main src/main
ARG COMMIT
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Djar.only ${COMMIT:+-Dcommit=$COMMIT} -Dmaven.test.skip package

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --no-create-home epochwatch \
    && install -d -o epochwatch -g epochwatch /var/lib/epochwatch
COPY --from=build /build/target/epochwatch.jar /opt/epochwatch/epochwatch.jar
COPY epochwatch /opt/epochwatch/epochwatch
COPY LICENSE /opt/epochwatch/LICENSE
# The first run writes the class archive that speeds up the short commands.
RUN ln -s /opt/epochwatch/epochwatch /usr/local/bin/epochwatch && epochwatch --version
USER 10001:10001
WORKDIR /var/lib/epochwatch
# A published port does not reach the container's loopback. The user has no home for a cache.
ENV EPOCHWATCH_HTTP=0.0.0.0:8101 XDG_CACHE_HOME=/tmp/cache
EXPOSE 8101
ENTRYPOINT ["epochwatch"]
CMD ["--help"]
