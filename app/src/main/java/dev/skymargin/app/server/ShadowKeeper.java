package dev.skymargin.app.server;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.streams.topology.StateFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Readies the state folder for a start, and then keeps its shadows close behind the stores. */
final class ShadowKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShadowKeeper.class);

  /** A restart after a crash replays about this much of the changelog. */
  private static final Duration EVERY = Duration.ofSeconds(20);

  private final Consumer<byte[], byte[]> changelog;
  private final Repeating updates;

  ShadowKeeper(Cluster cluster, Path stateDirectory) {
    StateFolder folder = new StateFolder(stateDirectory);
    changelog = cluster.consumer(new ByteArrayDeserializer(), Map.of());
    try {
      folder.prepare(changelog, Instant.now());
    } catch (KafkaException e) {
      LOG.debug("Without the changelog's end no shadow can be trusted, and stores are rebuilt", e);
    } catch (IOException e) {
      changelog.close();
      throw new Failure(
          "cannot prepare " + stateDirectory + ": " + Failure.rootMessage(e),
          "Delete that folder: it is rebuilt from Kafka.",
          e);
    }
    updates = new Repeating("shadows", EVERY, () -> update(folder));
  }

  @Override
  public void close() {
    updates.close();
    changelog.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void update(StateFolder folder) {
    try {
      folder.updateShadows(changelog, Instant.now());
    } catch (IOException e) {
      LOG.warn("A restart after a crash will be slower: {}", Failure.rootMessage(e));
    } catch (KafkaException e) {
      LOG.debug("The shadows wait for Kafka", e);
    }
  }
}
