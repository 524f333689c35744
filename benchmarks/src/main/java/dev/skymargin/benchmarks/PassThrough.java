package dev.skymargin.benchmarks;

import dev.skymargin.streams.topology.StreamsSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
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

  /** Takes the broker's address and a folder for state. */
  public static void main(String[] arguments) {
    Properties settings =
        StreamsSettings.of(
            Map.of(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, arguments[0]), Path.of(arguments[1]));
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, GROUP);
    StreamsBuilder builder = new StreamsBuilder();
    for (int hop = 0; hop < 2; hop++) {
      builder.stream(TOPICS.get(hop), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
          .to(TOPICS.get(hop + 1), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    }
    new KafkaStreams(builder.build(), settings).start();
  }
}
