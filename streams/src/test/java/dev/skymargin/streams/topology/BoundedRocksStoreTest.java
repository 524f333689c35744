package dev.skymargin.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoundedRocksStoreTest {
  @TempDir Path folder;

  @Test
  void scansEqualThoseOfASortedMapAcrossDeletionsAndReopening() {
    Random random = new Random(1);
    NavigableMap<Bytes, byte[]> expected = new TreeMap<>();
    BoundedRocksStore store = new BoundedRocksStore("test");
    for (int round = 0; round < 5; round++) {
      store.open(folder);
      for (int step = 0; step < 1000; step++) {
        Bytes key = key(random);
        byte[] value = random.nextBoolean() ? null : new byte[random.nextInt(3)];
        store.put(key, value);
        expected.compute(key, (same, old) -> value);

        List<Bytes> ends = Stream.of(key(random), key(random)).sorted().toList();
        Map<Bytes, byte[]> found = new LinkedHashMap<>();
        try (KeyValueIterator<Bytes, byte[]> scan = store.range(ends.get(0), ends.get(1))) {
          scan.forEachRemaining(entry -> found.put(entry.key, entry.value));
        }
        assertThat(found)
            .containsExactlyEntriesOf(expected.subMap(ends.get(0), true, ends.get(1), true));
      }
      store.flush();
      store.close();
    }
  }

  /** Few, so that keys are often each other's prefixes and the ends of a range. */
  private static Bytes key(Random random) {
    byte[] key = new byte[1 + random.nextInt(3)];
    for (int i = 0; i < key.length; i++) {
      key[i] = (byte) (random.nextInt(3) - 1);
    }
    return Bytes.wrap(key);
  }
}
