package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.site;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import dev.skymargin.schemas.serde.SchemaRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The topology on Kafka's test driver, with one airport. It commits after each record. */
abstract class TopologyRig {
  final List<Schema> schemas = new ArrayList<>();
  int registryFailures;
  final SchemaRegistry registry =
      new SchemaRegistry() {
        @Override
        public int register(String subject, Schema schema) {
          schemas.add(schema);
          return schemas.size();
        }

        @Override
        public Schema schema(int id) {
          if (registryFailures-- > 0) {
            throw new RegistryUnavailableException("away", null);
          }
          if (id > schemas.size()) {
            throw new SerializationException("schema id " + id + " is not in the schema registry");
          }
          return schemas.get(id - 1);
        }
      };
  final RecordCodec codec = new RecordCodec(registry);
  final MonitorTopology topology = new MonitorTopology(codec, workers());
  TopologyTestDriver driver;

  /** Turns run at once, on the driver's thread. */
  Workers workers() {
    return new Workers(Runnable::run, Heap::parse, SigningKey.generate());
  }

  @BeforeEach
  void start(@TempDir Path state) {
    driver =
        new TopologyTestDriver(
            topology.build(),
            StreamsSettings.of(Map.of("bootstrap.servers", "127.0.0.1:1"), state),
            hour(1));
    apply(AIRPORT);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  void apply(String yaml) {
    Site site = site(yaml);
    site.journalBodies().forEach(body -> append(Entries.of(site.id(), hour(1), body)));
    input(Topics.SITES).pipeInput(site.id(), codec.write(Topics.SITES, site.listing()));
  }

  void append(JournalEntry entry) {
    input(Topics.JOURNAL).pipeInput(entry.getSite(), codec.write(Topics.JOURNAL, entry));
  }

  void mark(Marker marker) {
    send(Topics.MOVEMENTS, null, marker.headers());
  }

  void send(SpecificRecord record) {
    String topic = InputTopic.of(record).topic();
    send(topic, codec.write(topic, record), new RecordHeaders());
  }

  void send(String topic, byte @Nullable [] value, Headers headers) {
    input(topic).pipeInput(new TestRecord<>("test", value, headers));
  }

  TestInputTopic<String, byte[]> input(String topic) {
    return driver.createInputTopic(topic, new StringSerializer(), new ByteArraySerializer());
  }

  Map<String, Assessment> assessed() {
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    return read(Topics.LATEST, Assessment.class).stream()
        .collect(
            Collectors.toMap(
                Assessment::getSite, assessment -> assessment, (earlier, later) -> later));
  }

  <T extends SpecificRecord> List<T> read(String topic, Class<T> type) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(value -> codec.read(topic, value, type))
        .toList();
  }
}
