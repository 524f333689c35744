package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.corridor.figures.CorridorFigures;
import dev.skymargin.engine.corridor.figures.LevelBustFigures;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.EventTime;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A corridor's reports and deviations, the passings that follow from them, and their totals in each
 * window.
 */
public final class CorridorTraffic implements Traffic, SlidingWindows.Facts {
  private static final long SAME_RECORD_MS = Timing.HOUR_MS;

  /** A report, and the one that it replaces, can change passings this far from it. */
  private static final long REACH_MS = SAME_RECORD_MS + PassingRules.SAME_FLIGHT_MS;

  private record Stray(String callsign, String route, double distanceNm, @Nullable String category)
      implements FactLog.Fact {
    static Stray unpack(Unpacker in) {
      return new Stray(in.text(), in.text(), in.real(), in.hasMore() ? in.text() : null);
    }

    @Override
    public Packer pack() {
      Packer out = Packer.of(callsign).text(route).real(distanceNm);
      return category == null ? out : out.text(category);
    }

    @Override
    public List<String> names() {
      return List.of(callsign);
    }
  }

  private final Corridor corridor;
  private final Timing timing;
  private final boolean sharedCallsigns;
  private final PassingRules rules;
  private final FactLog<Report> reports;
  private final FactLog<Stray> deviations;
  private final HeightDeviations heights;
  private final boolean breaksDown;
  private final Table passingTable;
  private final FactLog<Passing> passings;
  private final PairLog pairs;
  private final SlidingWindows windows;

  public CorridorTraffic(Corridor corridor, Table table, Site site, long asOfMs) {
    this.corridor = corridor;
    timing = site.timing();
    sharedCallsigns = site.rules().has(Rules.Change.SHARED_CALLSIGNS);
    rules = new PassingRules(corridor);
    reports = new FactLog<>(table.part("reports"), Report::unpack);
    deviations = new FactLog<>(table.part("deviations"), Stray::unpack);
    heights = new HeightDeviations(table.part("heights"));
    breaksDown = site.rules().has(Rules.Change.CORRIDOR_BREAKDOWNS);
    passingTable = table.part("passings");
    passings = new FactLog<>(passingTable, Passing::unpack);
    pairs = new PairLog(table.part("pairs"), corridor.routes());
    windows =
        new SlidingWindows(
            table.part("windows"),
            timing,
            site.rules().number() + " " + corridor.derivation(),
            this,
            asOfMs);
  }

  @Override
  public Outcome add(SpecificRecord input, long sequence) {
    SpecificRecord record = Entries.event(input);
    long timeMs = EventTime.of(record).toMs();
    if (record instanceof HeightDeviation) {
      heights.heard(timeMs);
    }
    if (!windows.keeps(timeMs)) {
      return Outcome.IGNORED;
    }
    boolean replaced = removeSame(input, timeMs);
    if (record instanceof PositionReport report) {
      reports.add(new Held<>(timeMs, sequence, Report.of(input)));
      windows.cover(timeMs, timeMs);
      settlePassings(report.getCallsign(), timeMs);
    } else if (record instanceof Deviation deviation) {
      Held<Stray> held =
          new Held<>(
              timeMs,
              sequence,
              new Stray(
                  deviation.getCallsign(),
                  deviation.getRoute(),
                  deviation.getDeviationNm(),
                  deviation.getCategory()));
      deviations.add(held);
      windows.update(tally -> tallyDeviation(held, tally));
    } else if (record instanceof HeightDeviation bust) {
      windows.update(tally -> heights.add(bust, sequence, tally));
    }
    return replaced ? Outcome.REPLACED : Outcome.ADDED;
  }

  @Override
  public void retract(SpecificRecord input) {
    SpecificRecord record = Entries.event(input);
    long timeMs = EventTime.of(record).toMs();
    if (removeSame(input, timeMs) && record instanceof PositionReport report) {
      settlePassings(report.getCallsign(), timeMs);
    }
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    return Entries.event(record) instanceof PositionReport;
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    CorridorTotals longest = new CorridorTotals(windows.totals(timing.longest()));
    List<Breakdown> breakdowns = new ArrayList<>();
    for (Timing.Window window : timing.windows()) {
      CorridorTotals totals = new CorridorTotals(windows.totals(window));
      LevelBustFigures.Weights weights =
          new CorridorFigures(
                  corridor,
                  totals.sample(corridor, longest, heights.latestMs() != null, findings),
                  findings.sheet(window, windows.coveredMs(window)))
              .write();
      breakdowns.add(totals.breakdown(window.label(), asOfMs, weights));
    }
    if (breaksDown) {
      findings.breakDown(breakdowns);
    }
    longest.deviations().warnings().forEach(findings::warn);
    if (findings.needsPicture()) {
      findings.picture(
          timing.windows().stream()
              .flatMap(
                  window ->
                      new CorridorTotals(windows.totals(window)).levels(window.label()).stream())
              .toList(),
          pairs.latest(windows.edgeMs(timing.longest())));
    }
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    passings.forEach(
        fromMs, toMs, passing -> tallyPassing(passing, neighbours(passing, false), tally));
    deviations.forEach(fromMs, toMs, deviation -> tallyDeviation(deviation, tally));
    heights.tally(fromMs, toMs, tally);
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    reports.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, report -> activity.add(report.timeMs(), report.timeMs()));
  }

  @Override
  public void forget(long fromMs, long toMs) {
    reports.forget(fromMs, toMs);
    deviations.forget(fromMs, toMs);
    heights.forget(fromMs, toMs);
    passings.forget(fromMs, toMs);
    pairs.forget(fromMs, toMs);
  }

  @Override
  public void rederive() {
    passingTable.clear();
    SortedSet<String> callsigns = new TreeSet<>();
    reports.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, report -> callsigns.add(report.fact().callsign()));
    callsigns.forEach(
        callsign -> rules.passingsAmong(reports.named(callsign)).forEach(passings::add));
    pairs.clear();
    passings.forEach(
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        passing -> forProximate(passing, neighbours(passing, false), pairs::add));
  }

  private boolean removeSame(SpecificRecord input, long timeMs) {
    SpecificRecord record = Entries.event(input);
    if (record instanceof PositionReport report) {
      String icao24 =
          sharedCallsigns && input instanceof Tracked tracked ? tracked.getIcao24() : null;
      Held<Report> same =
          reports.nearest(
              report.getCallsign(),
              timeMs,
              SAME_RECORD_MS,
              other ->
                  other.fix().equals(report.getFix())
                      && (other.seen() == null
                          || !AircraftAddress.differ(icao24, other.seen().icao24())));
      if (same != null) {
        reports.remove(same);
      }
      return same != null;
    }
    if (record instanceof HeightDeviation bust) {
      Held<HeightDeviations.Bust> same = heights.sameAs(bust);
      if (same != null) {
        windows.update(tally -> heights.remove(same, tally));
      }
      return same != null;
    }
    Held<Stray> same =
        deviations.nearest(
            ((Deviation) record).getCallsign(), timeMs, SAME_RECORD_MS, other -> true);
    if (same != null) {
      deviations.remove(same);
      windows.update(tally -> tallyDeviation(same, tally.reversed()));
    }
    return same != null;
  }

  /** Brings a callsign's passings into line with its reports, after a change at one time. */
  private void settlePassings(String callsign, long timeMs) {

    long fromMs = timeMs - REACH_MS;
    long toMs = timeMs + REACH_MS;
    List<Held<Passing>> before = passings.named(Passing.byCallsign(callsign), fromMs, toMs);
    List<Held<Passing>> now =
        rules.passingsAmong(
            reports.named(
                callsign,
                fromMs - PassingRules.SAME_FLIGHT_MS,
                toMs + PassingRules.SAME_FLIGHT_MS));
    now.removeIf(passing -> passing.timeMs() < fromMs || passing.timeMs() >= toMs);
    windows.update(
        tally -> {
          for (Held<Passing> passing : before) {
            if (!now.contains(passing)) {
              passings.remove(passing);
              List<Held<Passing>> near = neighbours(passing, true);
              tallyPassing(passing, near, tally.reversed());
              forProximate(passing, near, pairs::remove);
            }
          }
          for (Held<Passing> passing : now) {
            if (!before.contains(passing)) {
              List<Held<Passing>> near = neighbours(passing, true);
              tallyPassing(passing, near, tally);
              forProximate(passing, near, pairs::add);
              passings.add(passing);
            }
          }
        });
  }

  private void tallyDeviation(Held<Stray> deviation, Tally tally) {
    Stray stray = deviation.fact();
    boolean gross = StrictMath.abs(stray.distanceNm) >= corridor.monitoring().grossDeviationNm();
    if (gross) {
      tally.add(deviation.timeMs(), CorridorTotals.GROSS_DEVIATIONS, 1);
    }
    if (breaksDown && !(stray.callsign.equals(DeviationTotals.NIL) && stray.distanceNm == 0)) {
      DeviationTotals.tallyLateral(deviation.timeMs(), stray.category, gross, tally);
    }
  }

  private void tallyPassing(Held<Passing> held, List<Held<Passing>> neighbours, Tally tally) {
    Passing passing = held.fact();
    long timeMs = held.timeMs();
    tally.add(
        timeMs,
        CorridorTotals.PASSINGS,
        1,
        passing.speedMilliKt(),
        passing.direction() == 0 ? 1 : 0);
    tally.add(timeMs, CorridorTotals.fleetGroup(passing), 1);
    tally.add(timeMs, CorridorTotals.levelGroup(passing), 1, 0, 0);
    if (breaksDown) {
      tally.add(timeMs, CorridorTotals.hourGroup(timeMs), 1);
    }
    Double offsetNm = passing.offsetNm();
    if (offsetNm != null) {
      tally.add(timeMs, CorridorTotals.offsetGroup(offsetNm), 1, StrictMath.round(1000 * offsetNm));
    }
    neighbours.forEach(other -> tallyPair(held, other, tally));
  }

  /**
   * The passings of the next routes at the same level, and of the next levels on the same route,
   * that are near enough in time to matter.
   *
   * @param allPairs false in a sweep through time, where the earlier passing speaks for the pair
   */
  private List<Held<Passing>> neighbours(Held<Passing> held, boolean allPairs) {
    Passing passing = held.fact();
    long timeMs = held.timeMs();
    List<Held<Passing>> found = new ArrayList<>();
    long reachMs = StrictMath.max(Timing.HOUR_MS, corridor.proximity().withinMs());
    for (int route = passing.route() - 1; route <= passing.route() + 1; route += 2) {
      if (route >= 0 && route < corridor.routes().size()) {
        long fromMs = allPairs ? timeMs - reachMs : route > passing.route() ? timeMs : timeMs + 1;
        found.addAll(
            passings.named(Passing.byLane(route, passing.level()), fromMs, timeMs + reachMs + 1));
      }
    }
    long withinMs = corridor.proximity().withinMs();
    for (int level = passing.level() - 10; level <= passing.level() + 10; level += 20) {
      long fromMs = allPairs ? timeMs - withinMs : level > passing.level() ? timeMs : timeMs + 1;
      if (corridor.levels().hold(level)) {
        found.addAll(
            passings.named(Passing.byLane(passing.route(), level), fromMs, timeMs + withinMs + 1));
      }
    }
    return found;
  }

  private void forProximate(
      Held<Passing> one,
      List<Held<Passing>> neighbours,
      BiConsumer<Held<Passing>, Held<Passing>> visitor) {
    neighbours.stream()
        .filter(
            other ->
                other.fact().route() != one.fact().route()
                    && StrictMath.abs(one.timeMs() - other.timeMs())
                        <= corridor.proximity().withinMs())
        .forEach(other -> visitor.accept(one, other));
  }

  /** A pair counts at the time of its earlier passing, and so is in a window when both are. */
  private void tallyPair(Held<Passing> one, Held<Passing> other, Tally tally) {
    long earlierMs = StrictMath.min(one.timeMs(), other.timeMs());
    long apartMs = StrictMath.abs(one.timeMs() - other.timeMs());
    boolean sameWay = one.fact().fliesWith(other.fact());
    if (one.fact().route() == other.fact().route()) {
      tally.add(
          earlierMs,
          CorridorTotals.VERTICAL + (sameWay ? CorridorTotals.SAME : CorridorTotals.OPPOSITE),
          1);
      return;
    }
    long differenceMilliKt =
        StrictMath.abs(one.fact().speedMilliKt() - other.fact().speedMilliKt());
    if (apartMs <= corridor.proximity().withinMs()) {
      tally.add(
          earlierMs, sameWay ? CorridorTotals.SAME : CorridorTotals.OPPOSITE, 1, differenceMilliKt);
      tally.add(
          earlierMs, CorridorTotals.levelGroup(one.fact()), 0, sameWay ? 1 : 0, sameWay ? 0 : 1);
    }
    if (sameWay && apartMs <= Timing.HOUR_MS) {
      tally.add(earlierMs, CorridorTotals.SAME_WITHIN_HOUR, 1, differenceMilliKt);
    }
  }
}
