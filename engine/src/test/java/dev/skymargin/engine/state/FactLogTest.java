package dev.skymargin.engine.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.state.FactLog.Held;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactLogTest {
  private static final long HOUR_MS = 3_600_000;

  private record Note(String name, @Nullable String id) implements FactLog.Fact {
    @Override
    public Packer pack() {
      return Packer.of(name).text(id);
    }

    @Override
    public List<String> names() {
      return List.of(name);
    }
  }

  private final Store store = WriteBehind.inMemory();

  /** From one crowded block to far more blocks than stay in memory. */
  @ParameterizedTest
  @ValueSource(ints = {1, 30, 2000})
  void itAnswersAsAPlainListDoesThroughEvictionsAndRestarts(int hours) {
    Random random = new Random(hours);
    List<Held<Note>> all = new ArrayList<>();
    FactLog<Note> log = open();
    for (int step = 0; step < 8000; step++) {
      long timeMs = random.nextLong(-6L * hours, 6L * hours) * (HOUR_MS / 12);
      long toMs = timeMs + random.nextLong(HOUR_MS * (random.nextInt(20) == 0 ? 300 : 3));
      String name = "n" + random.nextInt(5);
      int die = random.nextInt(1000);
      if (die < 600) {
        all.add(new Held<>(timeMs, step, new Note(name, die < 100 ? name : null)));
        log.add(all.get(all.size() - 1));
      } else if (die < 800 && !all.isEmpty()) {
        log.remove(all.remove(random.nextInt(all.size())));
      } else if (die < 802) {
        log.forget(timeMs, toMs);
        all.removeAll(among(all, timeMs, toMs, note -> true));
      } else if (die < 900) {
        store.settle();
        log = die < 810 ? open() : log;
      } else {
        assertThat(log.named(name, timeMs, toMs))
            .isEqualTo(among(all, timeMs, toMs, note -> note.name.equals(name)));
        assertThat(log.withId(name, timeMs, toMs))
            .isEqualTo(among(all, timeMs, toMs, note -> name.equals(note.id)));
      }
    }
    store.settle();
    List<Held<Note>> stored = new ArrayList<>();
    log = open();
    log.forEach(Long.MIN_VALUE, Long.MAX_VALUE, stored::add);
    assertThat(stored)
        .isNotEmpty()
        .isEqualTo(among(all, Long.MIN_VALUE, Long.MAX_VALUE, note -> true));

    log.forget(Long.MIN_VALUE, Long.MAX_VALUE);
    assertThat(storedSizes()).isEmpty();
  }

  @Test
  void aCrowdedHourIsAFewValuesThatEachFitARecordOfKafka() {
    FactLog<Note> log = open();
    for (int i = 0; i < 100_000; i++) {
      log.add(new Held<>(i, i, new Note("callsign " + i, null)));
    }

    assertThat(storedSizes()).hasSizeBetween(4, 20).allMatch(bytes -> bytes < 1_000_000);
    assertThat(open().named("callsign 99999", 0, HOUR_MS)).hasSize(1);
  }

  private FactLog<Note> open() {
    return new FactLog<>(Table.in(store, "log"), in -> new Note(in.text(), in.optionalText()));
  }

  private List<Integer> storedSizes() {
    List<Integer> sizes = new ArrayList<>();
    store.settle();
    store.scan(new byte[0], new byte[] {-1}, (key, value) -> sizes.add(value.length));
    return sizes;
  }

  private static List<Held<Note>> among(
      List<Held<Note>> all, long fromMs, long toMs, Predicate<Note> test) {
    return all.stream()
        .filter(held -> held.timeMs() >= fromMs && held.timeMs() < toMs && test.test(held.fact()))
        .sorted(Comparator.<Held<Note>>comparingLong(Held::timeMs).thenComparing(Held::sequence))
        .toList();
  }
}
