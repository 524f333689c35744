package dev.skymargin.engine.corridor.traffic;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.figures.CorridorBounds;
import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.CorridorDoubts;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LoadLosses;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.ledger.Shortfalls;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What a corridor's flights, and its record of deviations, may lack. */
final class CorridorEvidence {
  private static final Packer LAST_RETURN = Packer.of("lastReturn");

  /** Deviations of one kind that could not be used, of some time. */
  private record Lost(long toMs, String topic) {
    static final Comparator<Lost> ORDER =
        Comparator.comparingLong(Lost::toMs).thenComparing(Lost::topic);

    Packer key() {
      return Packer.of(toMs).text(topic);
    }
  }

  private final Corridor corridor;
  private final Saver returnSaver;
  private final LocalDays days;
  private final List<Ledger> ledgers;
  private final LoadLosses rejects;
  private final Table lostTable;
  private final NavigableMap<Lost, Long> lost = new TreeMap<>(Lost.ORDER);
  private @Nullable Long lastReturnMs;

  CorridorEvidence(Corridor corridor, Table table, Site site) {
    this.corridor = corridor;
    returnSaver =
        table.saver(() -> table.put(LAST_RETURN, Packer.of(requireNonNull(lastReturnMs))));
    days = new LocalDays(site.timeZone());
    ledgers =
        corridor.routes().stream()
            .map(route -> Ledger.ofRoute(table.part("routes"), site, route.name()))
            .toList();
    lostTable = table.part("lost");
    rejects = new LoadLosses(table.part("rejects"), this::lose);
    lostTable.forEach((key, value) -> lost.put(new Lost(key.whole(), key.text()), value.whole()));
    Unpacker stored = table.get(LAST_RETURN);
    lastReturnMs = stored == null ? null : stored.whole();
  }

  LoadLosses rejects() {
    return rejects;
  }

  Traffic.Outcome expect(ExpectedCount count) {
    return ledgers
        .get(corridor.routes().stream().map(Route::name).toList().indexOf(count.getRoute()))
        .expect(count);
  }

  void see(Held<Passing> passing, long amount) {
    ledgers.get(passing.fact().route()).see(null, passing.timeMs(), passing.timeMs(), amount);
  }

  void miss(PassingRules.Missed flight, long amount) {
    ledgers
        .get(flight.route())
        .lose(DoubtKind.MISSED_GATE, null, flight.timeMs(), flight.timeMs(), amount);
  }

  /** Notes a lateral deviation of any size. */
  void hear(long timeMs) {
    if (lastReturnMs == null || timeMs > lastReturnMs) {
      lastReturnMs = timeMs;
      returnSaver.changed();
    }
  }

  void rederive(long horizonMs, Runnable replayFacts) {
    Ledger.rederive(ledgers, horizonMs, replayFacts);
  }

  void forget(long fromMs, long toMs) {
    rejects.forget(fromMs, toMs);
    while (!lost.isEmpty() && lost.firstKey().toMs < toMs) {
      lostTable.delete(lost.pollFirstEntry().getKey().key());
    }
  }

  /** Each route's shortfalls. */
  List<Shortfalls> shortfalls(long asOfMs) {
    return ledgers.stream().map(ledger -> ledger.shortfalls(asOfMs)).toList();
  }

  /** The routes that have no flight in a window, beside one that has. */
  List<Doubt> silentRoutes(
      Timing.Window window, SlidingWindows windows, Sample sample, long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    List<Route> routes = corridor.routes();
    long edgeMs = windows.edgeMs(window);
    IntPredicate isFlown =
        route ->
            route >= 0 && route < routes.size() && sample.flightsOn(routes.get(route).name()) > 0;
    for (int route = 0; route < routes.size(); route++) {
      String name = routes.get(route).name();
      if (!isFlown.test(route)
          && (isFlown.test(route - 1) || isFlown.test(route + 1))
          && ledgers.get(route).saidEmptyMs(edgeMs, asOfMs)
              <= (double) windows.coveredMs(window) / 2) {
        doubts.add(
            CorridorDoubts.SILENT_ROUTE.doubt(
                window.label(),
                name,
                edgeMs,
                asOfMs,
                null,
                "route "
                    + name
                    + " has no flight, while the one beside it has. Load its reports, or send an"
                    + " expected count of 0 for it"));
      }
    }
    return doubts;
  }

  /** The doubts on one kind of deviation, whose record goes back to {@code edgeMs}. */
  List<Doubt> ofDeviations(
      String window, String topic, long edgeMs, long asOfMs, @Nullable Long lastHeightMs) {
    boolean lateral = topic.equals(Topics.DEVIATIONS);
    String subject = lateral ? CorridorBounds.LATERAL : CorridorBounds.HEIGHT;
    List<Doubt> doubts = new ArrayList<>();
    long amount = 0;
    long fromMs = asOfMs;
    long toMs = edgeMs;
    for (Map.Entry<Lost, Long> each : lost.tailMap(new Lost(edgeMs, "")).entrySet()) {
      if (each.getKey().topic.equals(topic)) {
        amount += each.getValue();
        fromMs = Math.min(fromMs, each.getKey().toMs);
        toMs = Math.min(asOfMs, each.getKey().toMs);
      }
    }
    if (amount > 0) {
      doubts.add(
          CorridorDoubts.LOST_DEVIATIONS.doubt(
              window,
              subject,
              fromMs,
              toMs,
              lateral ? Double.valueOf((double) amount) : null,
              Sentences.about((double) amount, subject + " deviation")
                  + " since "
                  + days.date(fromMs, asOfMs)
                  + " could not be used, and may be "
                  + (lateral ? "gross" : "long")
                  + ". Mend the file or the site and load it again under its name"));
    }
    Long lastMs = lateral ? lastReturnMs : lastHeightMs;
    NavigableSet<Long> unreported = new TreeSet<>();
    if (lateral || lastMs != null) {
      ledgers.forEach(
          ledger ->
              unreported.addAll(
                  ledger.daysWithTrafficAfter(
                      days.dayOf(requireNonNullElse(lastMs, Timing.EARLIEST_MS)))));
    }
    if (unreported.size() * Timing.DAY_MS > corridor.monitoring().returnsEveryMs()) {
      long sinceMs = requireNonNullElse(lastMs, days.startMs(unreported.first()));
      doubts.add(
          CorridorDoubts.NO_RETURNS.doubt(
              window,
              subject,
              sinceMs,
              asOfMs,
              null,
              "nobody has reported on "
                  + subject
                  + " deviations since "
                  + days.date(sinceMs, asOfMs)
                  + ". Load the reports, or a nil return: one with the callsign NIL"));
    }
    return doubts;
  }

  private void lose(Rejection loss, long fromMs, long toMs, long amount) {
    String topic = requireNonNullElse(loss.getTopic(), Topics.POSITION_REPORTS);
    if (Topics.DEVIATIONS.equals(topic) || Topics.HEIGHT_DEVIATIONS.equals(topic)) {
      // By the hour, so that a feed of nonsense cannot make the state grow.
      Lost key = new Lost(toMs + Math.floorMod(-toMs, Timing.HOUR_MS), topic);
      Long all =
          lost.merge(key, amount, (before, more) -> before + more == 0 ? null : before + more);
      if (all == null) {
        lostTable.delete(key.key());
      } else {
        lostTable.put(key.key(), Packer.of(all));
      }
    } else if (!Topics.EXPECTED_COUNTS.equals(topic)) {
      for (int route = 0; route < ledgers.size(); route++) {
        // Only a report at a gate is a flight. One whose fix is not known may be at any.
        if (loss.getClaim() == null
            || Claims.of("fix", corridor.routes().get(route).gateName()).equals(loss.getClaim())) {
          ledgers.get(route).lose(DoubtKind.REJECTS, null, fromMs, toMs, amount);
        }
      }
    }
  }
}
