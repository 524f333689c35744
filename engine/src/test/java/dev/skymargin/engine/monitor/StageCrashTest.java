package dev.skymargin.engine.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.airspace.Flights;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An airspace's stage through seeded crashes around commits, against an undisturbed run. */
class StageCrashTest {
  private final Site site = Driver.site(Flights.SITE);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void crashesChangeNothingThatTheJournalIsTold(int seed) {
    Random random = new Random(seed);
    List<Consumer<Stage>> steps = steps(Flights.random(random, 16), random);
    List<SpecificRecord> undisturbed = new ArrayList<>();
    Stage plain = open(WriteBehind.inMemory(), undisturbed);
    steps.forEach(step -> step.accept(plain));

    CrashingStore disk = new CrashingStore();
    List<SpecificRecord> journal = new ArrayList<>();
    int crashes = 0;
    for (int committed = 0; committed < steps.size(); ) {
      List<SpecificRecord> open = new ArrayList<>();
      Store store = new WriteBehind(disk);
      try {
        disk.crashAfter(random.nextInt(1 << (4 + random.nextInt(6))));
        Stage stage = open(store, open);
        for (int next = committed; next < steps.size(); ) {
          steps.get(next++).accept(stage);
          if (random.nextInt(4) == 0 || next == steps.size()) {
            store.settle();
            disk.commit();
            journal.addAll(open);
            open.clear();
            committed = next;
          }
        }
      } catch (CrashingStore.Crash crash) {
        disk.abort();
        crashes++;
      }
    }

    assertThat(crashes).isGreaterThan(15);
    assertThat(undisturbed).hasAtLeastOneElementOfType(TrackedEncounter.class);
    assertThat(journal).isEqualTo(undisturbed);
  }

  /** Half of the aircraft come live, and the rest in a load that ends midway. */
  private List<Consumer<Stage>> steps(List<SurveillancePosition> positions, Random random) {
    List<Consumer<Stage>> steps = new ArrayList<>();
    Tracker tracker =
        Flights.tracker(
            site,
            (origin, piece) ->
                steps.add(stage -> stage.take(new Stage.Source(origin.load(), 0), piece)));
    for (int i = 0; i < positions.size(); i++) {
      SurveillancePosition position = positions.get(i);
      tracker.add(
          position,
          position.getIcao24().hashCode() % 2 == 0
              ? Origin.NONE
              : new Origin("a load", null, null));
      if (random.nextInt(4) == 0) {
        steps.add(stage -> stage.elapse(4000));
        steps.add(Stage::work);
      }
      if (i == positions.size() / 2) {
        steps.add(stage -> stage.end(new Stage.Source("a load", 0)));
      }
    }
    for (int i = 0; i < 10; i++) {
      steps.add(stage -> stage.elapse(30_000));
      steps.add(Stage::work);
    }
    return steps;
  }

  private Stage open(Store store, List<SpecificRecord> output) {
    return site.scope()
        .lookout()
        .stage(Table.in(store, "test"), (load, found) -> output.add(found));
  }
}
