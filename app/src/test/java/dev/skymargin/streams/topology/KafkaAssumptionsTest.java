package dev.skymargin.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What {@link CommitHook}, {@link StateFolder} and {@link BoundedRocksStore} take for granted, and
 * Kafka Streams does not promise. It is in this module because it needs the real broker.
 */
class KafkaAssumptionsTest {
  private static final TopicPartition INPUT = new TopicPartition("input", 0);
  private static final String OUTPUT = "output";
  private static final Bytes COUNT = Bytes.wrap(new byte[] {1});
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final List<Transaction> committed = new CopyOnWriteArrayList<>();
  private final AtomicLong resumedFrom = new AtomicLong();
  private long sent;

  /** {@code counts} has the last count that it wrote to each topic. */
  private record Transaction(long nextOffset, Map<String, Long> counts) {}

  /**
   * Like a monitor, it changes only its memory, and saves and publishes as Kafka Streams commits.
   */
  private static final class Counter implements Processor<byte[], byte[], byte[], byte[]> {
    private long counted;

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      KeyValueStore<Bytes, byte[]> store = context.getStateStore(MonitorProcessor.STORE);
      byte[] saved = store.get(COUNT);
      counted = saved == null ? 0 : ByteBuffer.wrap(saved).getLong();
      CommitHook.set(
          "counter",
          context,
          () -> {
            byte[] count = ByteBuffer.allocate(Long.BYTES).putLong(counted).array();
            store.put(COUNT, count);
            context.forward(new Record<>(COUNT.get(), count, 0));
          });
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      counted++;
    }
  }

  /** Notes what each transaction holds. */
  private final class WatchedProducer extends KafkaProducer<byte[], byte[]> {
    private final Map<String, Long> counts = new HashMap<>();
    private long nextOffset;

    WatchedProducer(Map<String, Object> config) {
      super(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
      counts.put(record.topic(), ByteBuffer.wrap(record.value()).getLong());
      return super.send(record, callback);
    }

    @Override
    public void sendOffsetsToTransaction(
        Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
      nextOffset = offsets.containsKey(INPUT) ? offsets.get(INPUT).offset() : nextOffset;
      super.sendOffsetsToTransaction(offsets, group);
    }

    @Override
    public void commitTransaction() {
      super.commitTransaction();
      committed.add(new Transaction(nextOffset, Map.copyOf(counts)));
      counts.clear();
    }
  }

  @Test
  void stateCommitsWithItsOffsetsAndOutlivesAStopAndACrash() throws IOException {
    StateFolder state = new StateFolder(folder);
    Path checkpoint = folder.resolve(StreamsSettings.APPLICATION_ID + "/0_0/.checkpoint");
    try (EmbeddedBroker broker =
            new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort());
        Cluster cluster = addresses.connect();
        Producer<String, byte[]> input = cluster.producer(null);
        Consumer<byte[], byte[]> changelog =
            cluster.consumer(new ByteArrayDeserializer(), Map.of())) {
      cluster.await(
          cluster
              .admin()
              .createTopics(
                  List.of(
                      new NewTopic(INPUT.topic(), 1, (short) 1),
                      new NewTopic(OUTPUT, 1, (short) 1)))
              .all());

      KafkaStreams streams = start();
      try {
        countUpTo(3, input);
        countUpTo(7, input);
        state.updateShadows(changelog, Instant.now());
        countUpTo(12, input);
        stop(streams);

        state.prepare(changelog, Instant.now());
        assertThat(checkpoint).as("a clean stop leaves a checkpoint").exists();
        streams = start();
        countUpTo(13, input);
        long afterAStop = resumedFrom.get();
        assertThat(checkpoint).as("a crash would leave none").doesNotExist();
        stop(streams);

        Files.delete(checkpoint);
        state.prepare(changelog, Instant.now());
        streams = start();
        countUpTo(14, input);
        assertThat(resumedFrom.get())
            .as("after a crash, the changelog is read from the shadow's place")
            .isStrictlyBetween(0L, afterAStop);
      } finally {
        stop(streams);
      }
    }
  }

  /** After a crash nobody reads committed records again, so their state must commit with them. */
  private void countUpTo(long total, Producer<String, byte[]> input) {
    for (; sent < total; sent++) {
      input.send(new ProducerRecord<>(INPUT.topic(), new byte[0]));
    }
    await()
        .atMost(PATIENCE)
        .until(() -> committed.stream().anyMatch(each -> each.nextOffset == total));

    for (Transaction each : committed) {
      assertThat(each.counts)
          .as("the state and the output in the transaction that commits offset %d", each.nextOffset)
          .isEqualTo(Map.of(StateFolder.CHANGELOG, each.nextOffset, OUTPUT, each.nextOffset));
    }
  }

  private KafkaStreams start() {
    Topology topology =
        new Topology()
            .addSource(
                "source", new ByteArrayDeserializer(), new ByteArrayDeserializer(), INPUT.topic())
            .addProcessor("counter", Counter::new, "source")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    BoundedRocksStore.named(MonitorProcessor.STORE),
                    Serdes.Bytes(),
                    Serdes.ByteArray()),
                "counter")
            .addStateStore(CommitHook.storeFor("counter"), "counter")
            .addSink(
                "sink", OUTPUT, new ByteArraySerializer(), new ByteArraySerializer(), "counter");
    KafkaStreams streams =
        new KafkaStreams(
            topology,
            StreamsSettings.of(
                Map.of("bootstrap.servers", addresses.broker(), "num.stream.threads", 1), folder),
            new DefaultKafkaClientSupplier() {
              @Override
              public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
                return new WatchedProducer(config);
              }
            });
    streams.setGlobalStateRestoreListener(
        new StateRestoreListener() {
          @Override
          public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
            resumedFrom.set(from);
          }

          @Override
          public void onBatchRestored(
              TopicPartition partition, String store, long to, long count) {}

          @Override
          public void onRestoreEnd(TopicPartition partition, String store, long count) {}
        });
    streams.start();
    return streams;
  }

  private static void stop(KafkaStreams streams) {
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
