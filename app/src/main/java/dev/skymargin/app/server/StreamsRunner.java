package dev.skymargin.app.server;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.streams.topology.MonitorTopology;
import dev.skymargin.streams.topology.RestingClients;
import dev.skymargin.streams.topology.StreamsSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology. It waits out an absent broker, and stops for any other failure. */
final class StreamsRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);

  private final MonitorTopology topology;
  private final KafkaStreams streams;

  /** {@code onFailure} is called from a stream thread, once the monitor cannot go on. */
  StreamsRunner(
      Cluster cluster,
      Map<String, ?> tuning,
      Path stateDirectory,
      SigningKey key,
      Consumer<Throwable> onFailure) {

    topology = new MonitorTopology(cluster.codec(), key);
    Map<String, Object> client = new HashMap<>(tuning);
    client.putAll(cluster.clientSettings());
    streams =
        new KafkaStreams(
            topology.build(), StreamsSettings.of(client, stateDirectory), new RestingClients());
    streams.setUncaughtExceptionHandler(
        error -> {
          if (isPassing(error)) {
            LOG.warn("A stream thread starts again after: {}", Failure.rootMessage(error));
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          onFailure.accept(error);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.ERROR) {
            onFailure.accept(new IllegalStateException("Kafka Streams has stopped"));
          }
        });
  }

  void start() {
    streams.start();
  }

  Optional<String> whyNotProcessing() {
    if (topology.isWaitingForRegistry()) {
      return Optional.of("records wait for the schema registry");
    }
    KafkaStreams.State state = streams.state();
    return state == KafkaStreams.State.RUNNING
        ? Optional.empty()
        : Optional.of("Kafka Streams is " + state);
  }

  long passedOver() {
    return topology.passedOver();
  }

  @Override
  public void close() {
    topology.stopWaiting();
    // Leaving hands the sites to another copy at once.
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(Duration.ofSeconds(20)));
  }

  private static boolean isPassing(@Nullable Throwable error) {
    return error != null && (error instanceof RetriableException || isPassing(error.getCause()));
  }
}
