package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A monitor's store on a Kafka Streams state store. */
final class KafkaStore implements Store {
  private static final int FIRST_BATCH = 16;
  private static final int LARGEST_BATCH = 4096;

  private final KeyValueStore<Bytes, byte[]> store;

  KafkaStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(Bytes.wrap(key));
  }

  @Override
  public void put(byte[] key, byte[] value) {
    store.put(Bytes.wrap(key), value);
  }

  @Override
  public void delete(byte[] key) {
    // Unlike delete, this does not read the old value first.
    store.put(Bytes.wrap(key), null);
  }

  /**
   * Reads in batches, and visits with no iterator open: any access by the visitor can evict from
   * the record cache, and an open iterator would then miss what was evicted.
   */
  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    Bytes start = Bytes.wrap(from);
    Bytes end = Bytes.wrap(to);
    for (int size = FIRST_BATCH; start != null; size = Math.min(LARGEST_BATCH, 4 * size)) {
      List<KeyValue<Bytes, byte[]>> batch = new ArrayList<>();
      try (KeyValueIterator<Bytes, byte[]> entries = store.range(start, end)) {
        while (batch.size() < size && entries.hasNext()) {
          batch.add(entries.next());
        }
        start = entries.hasNext() ? entries.peekNextKey() : null;
      }
      for (KeyValue<Bytes, byte[]> entry : batch) {
        // Kafka's range includes its end.
        if (entry.key.equals(end) || !visitor.test(entry.key.get(), entry.value)) {
          return;
        }
      }
    }
  }

  @Override
  public boolean raised(RuntimeException e) {
    return e instanceof KafkaException;
  }
}
