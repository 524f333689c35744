package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.streams.topology.StreamsSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The baseline: a bare exactly-once topology with Skymargin's two hops and its settings. */
public final class PassThrough {
  static final String GROUP = "baseline";
  static final List<String> TOPICS = List.of("baseline.in", "baseline.journal", "baseline.out");

  private PassThrough() {}

  /** Takes the broker's address, or "embedded", and a folder for state. */
  public static void main(String[] arguments) {
    String address = arguments[0].equals("embedded") ? embed(Path.of(arguments[1])) : arguments[0];
    Properties settings =
        StreamsSettings.of(
            Map.of(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, address), Path.of(arguments[1]));
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, GROUP);
    StreamsBuilder builder = new StreamsBuilder();
    for (int hop = 0; hop < 2; hop++) {
      builder.stream(TOPICS.get(hop), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
          .to(TOPICS.get(hop + 1), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    }
    new KafkaStreams(builder.build(), settings).start();
  }

  static List<NewTopic> topics() {
    return TOPICS.stream().map(topic -> new NewTopic(topic, Rig.PARTITIONS, (short) 1)).toList();
  }

  private static String embed(Path folder) {
    int port = Loopback.freePort();
    EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), port);
    Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + port))) {
      admin.createTopics(topics()).all().toCompletionStage().toCompletableFuture().join();
    }
    return "127.0.0.1:" + port;
  }
}
