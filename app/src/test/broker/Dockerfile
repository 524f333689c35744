# Stands in for apache/kafka where no image can be pulled: Skymargin's image has the broker's jars.
ARG BASE
FROM $BASE
COPY run /etc/kafka/docker/run
ENTRYPOINT []
