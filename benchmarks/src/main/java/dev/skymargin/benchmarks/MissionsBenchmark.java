package dev.skymargin.benchmarks;

import static dev.skymargin.benchmarks.AdviceBenchmark.ms;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Tracked;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What it costs a drone region of a country's size to know where its low traffic is. The baseline
 * is the same region under the rules of release 0.2, which keep no paths.
 */
final class MissionsBenchmark implements SiteMonitor.Output {
  private static final int DAYS = 365;
  private static final int BASELINES_DAYS = 30;
  private static final int RUNS = 7;
  private static final Instant NOW = Instant.parse("2100-01-01T00:00:00Z");

  private final Store store = new WriteBehind(new MemoryStore());
  private SiteMonitor monitor = new SiteMonitor("country", store, Sites::parse, this);
  private long offset;
  private @Nullable Assessment latest;

  static void run() {
    List<SurveillancePosition> day = SimulatedCountry.day();
    Site site = site("", Rules.NEWEST);
    Site before = site("", Rules.V3);
    for (boolean stored : new boolean[] {false, true}) {
      double ms = Double.MAX_VALUE;
      double beforeMs = Double.MAX_VALUE;
      for (int run = 0; run < RUNS; run++) {
        ms = Math.min(ms, ms(() -> track(site, day, stored)));
        beforeMs = Math.min(beforeMs, ms(() -> track(before, day, stored)));
      }
      Benchmarks.print(
          "The tracker over a drone region%s: %,.0f positions a second; with no paths %,.0f; so"
              + " %.0f%%",
          stored ? ", packing each track" : "",
          1000 * day.size() / ms,
          1000 * day.size() / beforeMs,
          100 * beforeMs / ms);
    }

    MissionsBenchmark year = new MissionsBenchmark().load(site, track(site, day, false), DAYS);
    MissionsBenchmark month =
        new MissionsBenchmark().load(before, track(before, day, false), BASELINES_DAYS);
    Benchmarks.print(
        "State with a year of %,d movements, %,d low flights and %,d overflights: %.1f MB; with no"
            + " paths, by a month of it, %.0f MB",
        DAYS * SimulatedCountry.MOVEMENTS,
        DAYS * SimulatedCountry.LOW_FLIGHTS,
        DAYS * SimulatedCountry.OVERFLIGHTS,
        year.megabytes(),
        month.megabytes() * DAYS / BASELINES_DAYS);

    double renamedMs = year.msToApply("name: another\n");
    double firstMs = year.msToApply(SimulatedCountry.MISSION);
    double nextMs = year.msToApply(SimulatedCountry.MISSION.replace("9.481", "9.48"));
    Benchmarks.print(
        "A new mission across its busiest final is judged in %.0f ms, and the next in %.0f ms, at"
            + " %.2g a flight hour; an edit of the name takes %.0f ms",
        firstMs,
        nextMs,
        Snapshot.of(requireNonNull(year.latest), Site.NOW).amount("mid-air-rate", "run"),
        renamedMs);
  }

  @Override
  public void assessment(Assessment assessment) {
    latest = assessment;
  }

  private static Site site(String more, Rules rules) {
    return Sites.parse(SiteSource.of("site", SimulatedCountry.SITE + more).under(rules));
  }

  private static List<Tracked> track(
      Site site, List<SurveillancePosition> positions, boolean stored) {
    List<Tracked> found = new ArrayList<>();
    long[] bytes = {0};
    Tracker tracker =
        new Tracker(
            (id, origin, tracked) -> found.add(tracked),
            (key, track) -> bytes[0] += stored && track != null ? track.get().length : 0);
    tracker.watchFor(new Lookouts(List.of(site.listing()), Sites::lookout));
    for (SurveillancePosition position : positions) {
      if (Inputs.screen(position, NOW) == null) {
        tracker.add(position, Origin.NONE);
      }
    }
    tracker.elapse(60_000);
    return found;
  }

  /** The same day, again and again. */
  private MissionsBenchmark load(Site site, List<Tracked> day, int days) {
    day.sort(Comparator.comparing(tracked -> ((Presence) tracked.getEvent()).getTo()));
    site.firstJournalBodies().forEach(this::send);
    for (int i = 0; i < days; i++) {
      for (Tracked tracked : day) {
        send(tracked);
        Presence presence = (Presence) tracked.getEvent();
        presence.setFrom(presence.getFrom().plus(Duration.ofDays(1)));
        presence.setTo(presence.getTo().plus(Duration.ofDays(1)));
      }
    }
    send(new Tick());
    return this;
  }

  /** Of all keys and values, before RocksDB compresses them. */
  private double megabytes() {
    store.settle();
    long[] bytes = {0};
    store.scan(
        new byte[0], new byte[] {-1}, (key, value) -> (bytes[0] += key.length + value.length) > 0);
    return (double) bytes[0] / 1e6;
  }

  /** From reading the site file to its assessment, in a monitor that has nothing in memory. */
  private double msToApply(String more) {
    store.settle();
    monitor = new SiteMonitor("country", store, Sites::parse, this);
    return ms(() -> site(more, Rules.NEWEST).journalBodies().forEach(this::send));
  }

  private void send(SpecificRecord body) {
    monitor.apply(offset++, Entries.of("country", Instant.EPOCH, body));
  }
}
