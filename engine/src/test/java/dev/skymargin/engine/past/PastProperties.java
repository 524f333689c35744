package dev.skymargin.engine.past;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.RandomJournal;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded. The expected figures are from monitors that know nothing of snapshots. */
class PastProperties {
  private static final String SITE = AIRPORT + "windows: [2d, 9d]\nwarmUp: 1h\n";

  /** Every kind, on both clocks, with edits, loads, corrections, a raise and a removal. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 8, 9})
  void aPastThatIsServedAcrossRestartsIsTheReplaysAndWasShownThen(long seed) {
    List<JournalEntry> whole = RandomJournal.of(seed, 900, "[]");
    NavigableMap<Instant, Assessment> shown = watch(whole);
    Random random = new Random(seed);
    List<JournalEntry> written = new ArrayList<>();
    Store disk = new MemoryStore();
    Past served = new Past(new ListJournal(written), disk);

    while (written.size() < whole.size()) {
      written.addAll(
          whole.subList(
              written.size(), Math.min(whole.size(), written.size() + 5 + random.nextInt(250))));
      served = random.nextBoolean() ? served : new Past(new ListJournal(written), disk);
      served.update();
      Past replay = new Past(new ListJournal(written)).rerun(null);
      Instant last = written.get(written.size() - 1).getWrittenAt();
      Instant time =
          written.get(random.nextInt(written.size())).getWrittenAt().plusSeconds(random.nextInt(9));
      Past asked = served;

      if (time.isBefore(last)) {
        assertThat(served.asKnown(time).assessment()).isEqualTo(shown.floorEntry(time).getValue());
      }
      assertThat(outcome(() -> asked.asKnown(time))).isEqualTo(outcome(() -> replay.asKnown(time)));
      Instant earlier = time.minusSeconds(random.nextInt(3) * random.nextInt(200_000));
      assertThat(outcome(() -> asked.knownNow(earlier)))
          .isEqualTo(outcome(() -> replay.knownNow(earlier)));
    }
  }

  /** Three files of one period in loads of their own, the last of which corrects the others. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3})
  void whatIsKnownNowIsWhatAllTheFilesGiveAsOfThatTime(long seed) {
    Random random = new Random(seed);
    String clock = seed % 2 == 0 ? EVENTS : "";
    List<List<SpecificRecord>> files =
        List.of(
            file(random, Operation.landing),
            file(random, Operation.takeoff),
            List.of(
                landing(hour(-30), "moved on").setId("landing 3").build(),
                landing(hour(-280), "moved back").setId("landing 390").build(),
                landing(hour(-20), "never was").setId("takeoff 9").setCancelled(true).build()));
    Driver driver = new Driver(SITE + clock);
    for (List<SpecificRecord> file : files) {
      driver.load("load " + files.indexOf(file), "log.csv", file.toArray(SpecificRecord[]::new));
      // Each edit starts a section, which a search may pass by.
      driver.apply(SITE + clock + "# " + files.indexOf(file)).tick();
    }
    driver.apply(SITE + clock);
    Past past = new Past(new ListJournal(driver.journal));

    for (int i = 0; i < 6; i++) {
      Instant time = minute(-60 * 40 - random.nextInt(60 * 250));
      OfflineRun assess = new OfflineRun(site(SITE), time);
      files.forEach(file -> file.forEach(assess::add));

      assertThat(values(past.knownNow(time).assessment()))
          .isEqualTo(values(assess.finish(0).getAssessment()));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1})
  void eachStepOfACourseIsWhatIsKnownNowOfItsTime(long seed) {
    Random random = new Random(seed);
    Driver driver = new Driver(SITE + (seed == 0 ? EVENTS : ""));
    driver.load("1", "in.csv", file(random, Operation.landing).toArray(SpecificRecord[]::new));
    driver.load("2", "out.csv", file(random, Operation.takeoff).toArray(SpecificRecord[]::new));
    driver.load("3", "light.csv", landings(hour(-400), hour(-310), 700)).tick();
    Past past = new Past(new ListJournal(driver.journal));
    List<Assessment> steps = new ArrayList<>();

    past.course(hour(-390), hour(-50), Duration.ofHours(31), steps::add);

    assertThat(steps).hasSizeBetween(12, 13);
    assertThat(steps)
        .allSatisfy(
            step -> {
              Assessment exact = past.knownNow(step.getAsOf()).assessment();
              assertThat(values(step)).isEqualTo(values(exact));
              assertThat(step.getStale()).isEqualTo(exact.getStale());
            });
  }

  private static List<SpecificRecord> file(Random random, Operation operation) {
    int[] minutes = random.ints(400, -60 * 300, -60).sorted().toArray();
    return IntStream.range(0, minutes.length)
        .mapToObj(
            i ->
                landing(minute(minutes[i]), "F" + i)
                    .setOperation(operation)
                    .setId(operation + " " + i)
                    .setType(random.nextBoolean() ? "A320" : "B77W")
                    .build())
        .sorted(Comparator.comparing(Movement::getTime))
        .map(SpecificRecord.class::cast)
        .toList();
  }

  private static List<String> values(Assessment assessment) {
    return assessment.getFigures().stream()
        .filter(figure -> List.of("movements", "individual-risk").contains(figure.getName()))
        .map(figure -> figure.getName() + " " + figure.getWindow() + " " + figure.getValue())
        .toList();
  }

  private static Object outcome(Supplier<Reading> question) {
    try {
      Reading reading = question.get();
      return List.of(
          reading.assessment(), reading.basis().recordsBySource(), reading.basis().lateRecords());
    } catch (NoSuchMoment none) {
      return none.getMessage();
    }
  }

  /** What a screen showed from each time on. No bound in it is under its value. */
  private static NavigableMap<Instant, Assessment> watch(List<JournalEntry> journal) {
    NavigableMap<Instant, Assessment> shown = new TreeMap<>();
    SiteMonitor monitor =
        new SiteMonitor(
            "test",
            WriteBehind.inMemory(),
            Sites::parse,
            new SiteMonitor.Output() {
              @Override
              public void assessment(Assessment assessment) {
                assertThat(assessment.getFigures())
                    .noneMatch(
                        each ->
                            each.getBound() != null
                                && each.getValue() != null
                                && each.getBound() < each.getValue());
                if (!assessment.getInterim()) {
                  shown.put(
                      journal.get((int) assessment.getJournalOffset()).getWrittenAt(), assessment);
                }
              }

              @Override
              public void passing(Assessment assessment) {
                assessment(assessment);
              }
            });
    IntStream.range(0, journal.size()).forEach(at -> monitor.apply(at, journal.get(at)));
    return shown;
  }
}
