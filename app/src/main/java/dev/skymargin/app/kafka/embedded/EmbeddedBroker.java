package dev.skymargin.app.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;

/** A single Kafka node, broker and controller, inside this process and on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;

  public EmbeddedBroker(Path directory, int port) {
    this(directory, port, Map.of());
  }

  /** {@code overrides} are broker settings. Clients use the listener named CLIENTS. */
  public EmbeddedBroker(Path directory, int port, Map<String, String> overrides) {
    Properties settings = settings(directory, port);
    settings.putAll(overrides);
    try {
      if (!Files.exists(directory.resolve("meta.properties"))) {
        format(directory);
      }
      server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      throw new Failure(
          "the embedded broker did not start: " + Failure.rootMessage(e),
          "Check " + directory + " and its disk; --verbose shows more.",
          e);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /** Formats beside the directory and then moves it, so that a crash leaves all or nothing. */
  private static void format(Path directory) throws Exception {
    Path fresh =
        Files.createTempDirectory(
            Files.createDirectories(requireNonNull(directory.toAbsolutePath().getParent())),
            "formatting-");
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setDirectories(List.of(fresh.toString()))
        .setMetadataLogDirectory(fresh.toString())
        .setControllerListenerName(CONTROLLER)
        .run();
    Utils.atomicMoveWithFallback(fresh, directory.toAbsolutePath());
  }

  private static Properties settings(Path directory, int port) {
    String clients = "CLIENTS://" + Loopback.HOST + ":" + port;
    String controller = Loopback.HOST + ":" + Loopback.freePort();
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", directory.toString());
    settings.put("listeners", clients + "," + CONTROLLER + "://" + controller);
    settings.put("advertised.listeners", clients);
    settings.put(
        "listener.security.protocol.map", "CLIENTS:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENTS");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE + "@" + controller);
    settings.put("auto.create.topics.enable", "false");
    for (String topic :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      settings.put(topic + ".replication.factor", "1");
      settings.put(topic + ".num.partitions", "1");
    }
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("share.coordinator.state.topic.min.isr", "1");
    // One node has no replica to outlive a power cut, so it answers only for what is on disk. That
    // goes for all topics: an offset that outlived its journal entry would lose the record.
    settings.put("log.flush.interval.messages", "1");
    // Offsets that expired during a long stop would make the monitor read its inputs and the
    // journal twice.
    settings.put("offsets.retention.minutes", String.valueOf(Integer.MAX_VALUE));
    // These five bring a restart after a crash down to seconds.
    settings.put("broker.session.timeout.ms", "2000");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("group.min.session.timeout.ms", "1000");
    settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    // Each thread wakes several times a second, and one node needs no signs of life in its log.
    settings.put("num.io.threads", "4");
    settings.put("num.network.threads", "2");
    settings.put("metadata.max.idle.interval.ms", "0");
    // After a crash the broker reads every open segment, and these two topics whole.
    settings.put("log.segment.bytes", String.valueOf(64 << 20));
    settings.put("offsets.topic.segment.bytes", String.valueOf(8 << 20));
    settings.put("transaction.state.log.segment.bytes", String.valueOf(8 << 20));
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(32 << 20));
    return settings;
  }
}
