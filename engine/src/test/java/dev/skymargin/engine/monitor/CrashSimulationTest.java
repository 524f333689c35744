package dev.skymargin.engine.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.state.Discards;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Receipt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A monitor and its notary commit and crash at seeded points, and must give what they give when
 * left alone. {@code -Dcrashes.first=SEED -Dcrashes.seeds=1} repeats a failure.
 */
class CrashSimulationTest {
  private static final int CRASHES_A_SEED = 50;
  private static final int STEPS = 900;
  private static final SigningKey KEY = SigningKey.generate();
  private static final Map<String, Site> SITES = new HashMap<>();

  private enum Point {
    IN_AN_ENTRY,
    WHILE_SAVING,
    BEFORE_THE_COMMIT,
    AFTER_THE_COMMIT
  }

  static LongStream seeds() {
    long first = Long.getLong("crashes.first", 0);
    return LongStream.range(first, first + Long.getLong("crashes.seeds", 24));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void crashesChangeNoOutput(long seed) {
    List<JournalEntry> journal = RandomJournal.of(seed, STEPS, "[]");
    Life undisturbed = new Life(WriteBehind.inMemory(), journal);
    undisturbed.applyUpTo(journal.size());

    Random random = new Random(seed);
    CrashingStore store = new CrashingStore();
    List<Object> committed = new ArrayList<>();
    int crashes = 0;
    for (boolean done = false; !done; ) {
      try {
        Life life = new Life(new WriteBehind(store), journal);
        while (life.next() < journal.size()) {
          // The first crashes come thick, and the rest as they may.
          int odds = crashes < CRASHES_A_SEED ? 2 : 6;
          Point point = random.nextInt(odds) > 0 ? null : Point.values()[random.nextInt(4)];
          store.crashAfter(point == Point.IN_AN_ENTRY ? random.nextInt(12) : -1);
          life.applyUpTo(Math.min(journal.size(), life.next() + 1 + random.nextInt(12)));
          new Discards(life.store).step();
          store.crashAfter(point == Point.WHILE_SAVING ? random.nextInt(6) : -1);
          life.store.settle();
          crashIf(point == Point.BEFORE_THE_COMMIT);
          store.commit();
          committed.addAll(life.outputs);
          life.outputs.clear();
          crashIf(point == Point.AFTER_THE_COMMIT);
        }
        done = true;
      } catch (CrashingStore.Crash crash) {
        crashes++;
        store.crashAfter(-1);
        store.abort();
      }
    }

    assertThat(crashes).isGreaterThanOrEqualTo(CRASHES_A_SEED);
    assertThat(undisturbed.outputs).hasAtLeastOneElementOfType(Alert.class);
    for (int i = 0; i < Math.min(committed.size(), undisturbed.outputs.size()); i++) {
      assertThat(committed.get(i)).as("output %d", i).isEqualTo(undisturbed.outputs.get(i));
    }
    assertThat(committed.size()).isEqualTo(undisturbed.outputs.size());
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {3, 6, 9})
  void notLookingAtSomeAssessmentsChangesNoOther(long seed) {
    List<JournalEntry> journal = RandomJournal.of(seed, STEPS, "[1e-5]");

    assertThat(everySeventh(journal, false))
        .hasSizeGreaterThan(10)
        .isEqualTo(everySeventh(journal, true));
  }

  private static List<Assessment> everySeventh(List<JournalEntry> journal, boolean looksAtAll) {
    List<Assessment> seen = new ArrayList<>();
    SiteMonitor monitor =
        new SiteMonitor(
            "test",
            WriteBehind.inMemory(),
            Sites::parse,
            new SiteMonitor.Output() {
              @Override
              public boolean looksAt(long offset) {
                return looksAtAll || offset % 7 == 0;
              }

              @Override
              public void passing(Assessment assessment) {
                assessment(assessment);
              }

              @Override
              public void assessment(Assessment assessment) {
                if (assessment.getJournalOffset() % 7 == 0) {
                  seen.add(assessment);
                }
              }
            });
    journal.forEach(entry -> monitor.apply(monitor.offset() + 1, entry));
    return seen;
  }

  private static void crashIf(boolean now) {
    if (now) {
      throw new CrashingStore.Crash();
    }
  }

  /** All that a crash loses. */
  private static final class Life implements SiteMonitor.Output {
    final List<Object> outputs = new ArrayList<>();
    final Store store;
    private final List<JournalEntry> journal;
    private final SiteMonitor monitor;
    private final Notary notary;
    private long nowMs;

    Life(Store store, List<JournalEntry> journal) {
      this.store = store;
      this.journal = journal;
      monitor =
          new SiteMonitor(
              "test",
              store,
              source ->
                  SITES.computeIfAbsent(
                      source.version() + source.rules(), absent -> Sites.parse(source)),
              this);
      notary = new Notary("test", store, KEY, () -> nowMs, outputs::add);
    }

    int next() {
      return (int) monitor.offset() + 1;
    }

    void applyUpTo(int end) {
      for (int offset = next(); offset < end; offset++) {
        nowMs = journal.get(offset).getWrittenAt().toEpochMilli();
        notary.witness(monitor, offset, journal.get(offset));
      }
    }

    @Override
    public void assessment(Assessment assessment) {
      outputs.add(assessment);
      notary.assessment(assessment);
    }

    @Override
    public void passing(Assessment assessment) {
      outputs.add(List.of("passing", assessment));
      notary.passing();
    }

    @Override
    public void peak(Assessment assessment) {
      outputs.add(List.of("peak", assessment));
      notary.peak(assessment);
    }

    @Override
    public void alert(Alert alert) {
      outputs.add(alert);
      notary.alert(alert);
    }

    @Override
    public void receipt(Receipt receipt) {
      outputs.add(receipt);
    }
  }
}
