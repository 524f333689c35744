package dev.skymargin.engine.corridor.traffic;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.CorridorDoubts;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LoadLosses;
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
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What a corridor's flights, and its record of deviations, may lack. */
final class CorridorEvidence {
  private static final Packer LAST_RETURN = Packer.of("lastReturn");

  private final Corridor corridor;
  private final Saver returnSaver;

  private final List<Ledger> ledgers;
  private final LoadLosses rejects;
  private final DeviationDoubts deviations;
  private @Nullable Long lastReturnMs;

  CorridorEvidence(Corridor corridor, Table table, Site site) {
    this.corridor = corridor;
    returnSaver =
        table.saver(() -> table.put(LAST_RETURN, Packer.of(requireNonNull(lastReturnMs))));

    ledgers =
        corridor.routes().stream()
            .map(route -> Ledger.ofRoute(table.part("routes"), site, route.name()))
            .toList();
    deviations =
        new DeviationDoubts(
            table.part("lost"), site, ledgers, corridor.monitoring().returnsEveryMs());
    rejects = new LoadLosses(table.part("rejects"), this::lose);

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
    deviations.forgetBefore(toMs);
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
    return deviations.in(
        window,
        topic,
        edgeMs,
        asOfMs,
        topic.equals(Topics.DEVIATIONS) ? lastReturnMs : lastHeightMs);
  }

  private void lose(Rejection loss, long fromMs, long toMs, long amount) {
    String topic = requireNonNullElse(loss.getTopic(), Topics.POSITION_REPORTS);
    if (Topics.DEVIATIONS.equals(topic) || Topics.HEIGHT_DEVIATIONS.equals(topic)) {
      deviations.lose(topic, toMs, amount);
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
