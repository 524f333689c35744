package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Store;
import java.util.function.BiPredicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A monitor's store on a Kafka Streams state store. */
final class KafkaStore implements Store {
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

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    Bytes end = Bytes.wrap(to);
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(Bytes.wrap(from), end)) {
      while (entries.hasNext()) {
        KeyValue<Bytes, byte[]> entry = entries.next();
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
