package dev.skymargin.streams.topology;

import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/**
 * Skymargin as a Kafka Streams topology.
 *
 * <pre>
 * input topics → intake ───────────────────┐
 * surveillance → tracker ┬─────────────────┼→ journal → monitor → assessments, latest, alerts,
 *                        └ by-site → stage ┘                      actions, checkpoints, events
 * </pre>
 *
 * <p>Values stay bytes until a processor reads them, so that a bad one is a reject and not a dead
 * thread.
 */
public final class MonitorTopology {
  private final PatientCodec codec;
  private final Workers workers;
  private final Listings listings;
  private final Ticker.Shared ticks = new Ticker.Shared();
  private final LongAdder passedOver = new LongAdder();

  /** {@code key} signs the checkpoints. */
  public MonitorTopology(RecordCodec codec, SigningKey key) {
    this(codec, new Workers(Workers.pool(), Heap::parse, key));
  }

  MonitorTopology(RecordCodec codec, Workers workers) {
    this.workers = workers;
    this.codec = new PatientCodec(codec);
    listings = new Listings(this.codec);
  }

  public Topology build() {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    Topology topology =
        new Topology()
            .addGlobalStore(
                Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(Listings.STORE),
                        Serdes.String(),
                        Serdes.ByteArray())
                    .withLoggingDisabled(),
                "sites",
                new StringDeserializer(),
                bytes,
                Topics.SITES,
                "listing updater",
                listings::updater)
            .addSource(
                "inputs",
                bytes,
                bytes,
                Inputs.topics().stream()
                    .filter(topic -> !topic.equals(Topics.SURVEILLANCE))
                    .toArray(String[]::new))
            .addProcessor(
                IntakeProcessor.NAME,
                () -> new IntakeProcessor(codec, listings, ticks, passedOver),
                "inputs")
            .addSource("journal", bytes, bytes, Topics.JOURNAL)
            .addProcessor(
                MonitorProcessor.NAME, () -> new MonitorProcessor(codec, workers), "journal")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    BoundedRocksStore.named(MonitorProcessor.STORE),
                    Serdes.Bytes(),
                    Serdes.ByteArray()),
                MonitorProcessor.NAME)
            .addSource("surveillance", bytes, bytes, Topics.SURVEILLANCE)
            .addProcessor(
                TrackerProcessor.NAME,
                () -> new TrackerProcessor(codec, listings, ticks),
                "surveillance")
            .addStateStore(TrackerProcessor.store(), TrackerProcessor.NAME)
            .addSource("by site", bytes, bytes, Topics.BY_SITE)
            .addProcessor(
                StageProcessor.NAME, () -> new StageProcessor(codec, listings, ticks), "by site")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    BoundedRocksStore.named(StageProcessor.STORE),
                    Serdes.Bytes(),
                    Serdes.ByteArray()),
                StageProcessor.NAME)
            .addStateStore(CommitHook.storeFor(StageProcessor.SAVING), StageProcessor.NAME);
    for (String processor :
        List.of(
            IntakeProcessor.NAME,
            TrackerProcessor.NAME,
            StageProcessor.NAME,
            MonitorProcessor.NAME)) {
      topology.addStateStore(CommitHook.storeFor(processor), processor);
    }
    addSinks(topology, StageProcessor.NAME, Topics.JOURNAL, Topics.REJECTS);
    addSinks(
        topology,
        TrackerProcessor.NAME,
        Topics.BY_SITE,
        Topics.JOURNAL,
        Topics.REJECTS,
        Topics.RECEIPTS);
    addSinks(topology, IntakeProcessor.NAME, Topics.JOURNAL, Topics.REJECTS, Topics.RECEIPTS);
    addSinks(
        topology,
        MonitorProcessor.NAME,
        Topics.JOURNAL,
        Topics.BY_SITE,
        Topics.ASSESSMENTS,
        Topics.LATEST,
        Topics.ALERTS,
        Topics.IMPORTED_ALERTS,
        Topics.ACTIONS,
        Topics.CHECKPOINTS,
        Topics.RECEIPTS,
        Topics.REJECTS);
    EventTopic.all().forEach(topic -> addSinks(topology, MonitorProcessor.NAME, topic.name()));
    return topology;
  }

  /** How many good records no site claimed, since this process started. */
  public long passedOver() {
    return passedOver.sum();
  }

  public boolean isWaitingForRegistry() {
    return codec.isWaiting();
  }

  /** Lets the threads stop even if the registry is away. */
  public void stopWaiting() {
    codec.stopWaiting();
  }

  private static void addSinks(Topology topology, String processor, String... topics) {
    for (String topic : topics) {
      topology.addSink(
          Publisher.sink(processor, topic),
          topic,
          new StringSerializer(),
          new ByteArraySerializer(),
          processor);
    }
  }
}
