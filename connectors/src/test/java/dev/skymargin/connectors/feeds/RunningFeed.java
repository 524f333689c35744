package dev.skymargin.connectors.feeds;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.metrics.PluginMetrics;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/** A connector's task, started and polled as a Connect worker would. */
final class RunningFeed implements AutoCloseable, SourceTaskContext, OffsetStorageReader {
  private static final AtomicInteger COUNT = new AtomicInteger();

  final List<SourceRecord> records = new ArrayList<>();
  final FeedMXBean health;
  private final List<SourceRecord> committed;
  private final FeedTask task = new FeedTask();

  /** {@code committed} are the records that Kafka has from an earlier run. */
  RunningFeed(FeedConnector connector, Map<String, ?> settings, List<SourceRecord> committed) {
    this.committed = committed;
    Map<String, String> all = new HashMap<>(Map.of("name", "feed: " + COUNT.incrementAndGet()));
    settings.forEach((key, value) -> all.put(key, value.toString()));
    connector.start(all);
    task.initialize(this);
    task.start(connector.taskConfigs(4).get(0));
    health = FeedHealth.of(all.get("name"));
  }

  RunningFeed(FeedConnector connector, Map<String, ?> settings) {
    this(connector, settings, List.of());
  }

  void until(BooleanSupplier condition) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(1))
        .until(
            () -> {
              records.addAll(task.poll());
              return condition.getAsBoolean();
            });
  }

  List<SpecificRecord> values() {
    return records.stream()
        .filter(record -> record.value() != null)
        .map(record -> Structs.toAvro((Struct) record.value()))
        .toList();
  }

  @Override
  public void close() {
    task.stop();
  }

  @Override
  public Map<String, String> configs() {
    return Map.of();
  }

  @Override
  public OffsetStorageReader offsetStorageReader() {
    return this;
  }

  @Override
  public PluginMetrics pluginMetrics() {
    throw new UnsupportedOperationException();
  }

  @Override
  public <T> Map<String, Object> offset(Map<String, T> partition) {
    return committed.stream()
        .filter(record -> record.sourcePartition().equals(partition))
        .reduce((earlier, later) -> later)
        .map(record -> Map.<String, Object>copyOf(record.sourceOffset()))
        .orElse(null);
  }

  @Override
  public <T> Map<Map<String, T>, Map<String, Object>> offsets(
      Collection<Map<String, T>> partitions) {
    throw new UnsupportedOperationException();
  }
}
