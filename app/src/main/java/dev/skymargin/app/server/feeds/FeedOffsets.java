package dev.skymargin.app.server.feeds;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.json.JsonConverterConfig;
import org.apache.kafka.connect.runtime.WorkerConfig;
import org.apache.kafka.connect.runtime.standalone.StandaloneConfig;
import org.apache.kafka.connect.storage.Converter;
import org.apache.kafka.connect.storage.FileOffsetBackingStore;
import org.apache.kafka.connect.storage.KafkaOffsetBackingStore;
import org.apache.kafka.connect.util.TopicAdmin;

/** How far drop folders have been read, in a topic, so that another copy can go on from there. */
final class FeedOffsets extends KafkaOffsetBackingStore {
  static final String TOPIC = "skymargin-feeds-offsets";

  /** Starts it here, where a failure can be explained: the herder's thread would only exit. */
  FeedOffsets(Cluster cluster, WorkerConfig config) {
    super(
        () -> new TopicAdmin(cluster.clientSettings(), cluster.admin()),
        () -> "skymargin-feeds-",
        keys());
    try {
      configure(config);
      super.start();
    } catch (ConnectException e) {
      throw cluster.explain(e);
    }
  }

  @Override
  public void start() {}

  /** Takes over the file in which release 0.1 kept them. What the topic has is newer. */
  void adopt(Path file, Cluster cluster, Map<String, String> workerSettings) {
    if (!Files.exists(file)) {
      return;
    }
    try {
      Map<ByteBuffer, ByteBuffer> old = new OldFile().read(file, workerSettings);
      Map<ByteBuffer, ByteBuffer> present = cluster.await(get(old.keySet()));
      old.keySet().removeIf(key -> present.get(key) != null);
      if (!old.isEmpty()) {
        cluster.await(set(old, (error, none) -> {}));
      }
      Files.delete(file);
    } catch (IOException | ConnectException e) {
      throw new Failure(
          file + " cannot be moved to Kafka: " + Failure.rootMessage(e),
          "Restore it, or delete it: the drop folders' files are then read again.",
          e);
    }
  }

  private static Converter keys() {
    JsonConverter json = new JsonConverter();
    json.configure(Map.of(JsonConverterConfig.SCHEMAS_ENABLE_CONFIG, "false"), true);
    return json;
  }

  private static final class OldFile extends FileOffsetBackingStore {
    OldFile() {
      super(keys());
    }

    Map<ByteBuffer, ByteBuffer> read(Path file, Map<String, String> workerSettings) {
      Map<String, String> settings = new HashMap<>(workerSettings);
      settings.put(StandaloneConfig.OFFSET_STORAGE_FILE_FILENAME_CONFIG, file.toString());
      configure(new StandaloneConfig(settings));
      try {
        start();
        return new HashMap<>(data);
      } finally {
        stop();
      }
    }
  }
}
