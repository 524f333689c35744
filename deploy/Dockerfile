# Build it in an unpacked distribution: docker build -f deploy/Dockerfile -t skymargin .
# Any base with Java 17 or later, Bash, glibc and useradd will do.
ARG BASE=docker.io/library/eclipse-temurin:17-jre
FROM $BASE
RUN useradd --system --uid 10001 skymargin && install -d -o skymargin /var/lib/skymargin
COPY bin /opt/skymargin/bin
COPY lib /opt/skymargin/lib
COPY licenses /opt/skymargin/licenses
COPY skymargin.jar LICENSE bom.cdx.json /opt/skymargin/
COPY examples /opt/skymargin/examples
ENV PATH=/opt/skymargin/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=50
USER 10001
WORKDIR /var/lib/skymargin
VOLUME /var/lib/skymargin
EXPOSE 8080
ENTRYPOINT ["skymargin"]
# It refuses to start without SKYMARGIN_TOKEN, as it listens beyond loopback.
CMD ["run", "--host", "0.0.0.0", "--data-dir", "/var/lib/skymargin"]
