package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.corridor.figures.CorridorBounds;
import dev.skymargin.engine.corridor.figures.LevelBustFigures;
import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.doubt.Ledger;
import dev.skymargin.engine.doubt.Shortfalls;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.EventTime;
import dev.skymargin.engine.journal.Origin;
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
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.Comparator;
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

  /** Null under rules that know no doubt. */
  private final @Nullable CorridorEvidence evidence;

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
    evidence =
        site.rules().has(Rules.Change.DOUBT)
            ? new CorridorEvidence(corridor, table.part("evidence"), site)
            : null;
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
    if (record instanceof Deviation && evidence != null) {
      evidence.hear(timeMs);
    }
    if (!windows.keeps(timeMs)) {
      return Outcome.IGNORED;
    }
    if (record instanceof PositionReport) {
      windows.cover(timeMs, timeMs);
      return replaceReport(new Held<>(timeMs, sequence, Report.of(input)), true)
          ? Outcome.REPLACED
          : Outcome.ADDED;
    }
    boolean replaced = removeSame(record, timeMs);
    if (record instanceof Deviation deviation) {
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
    if (record instanceof PositionReport) {
      replaceReport(new Held<>(timeMs, 0, Report.of(input)), false);
    } else {
      removeSame(record, timeMs);
    }
  }

  @Override
  public Outcome expect(ExpectedCount count) {
    return evidence == null ? Outcome.IGNORED : evidence.expect(count);
  }

  @Override
  public void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    if (evidence != null) {
      evidence.rejects().add(loss, origin, siteTimeMs, sequence);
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
    List<Shortfalls> routes = evidence == null ? List.of() : evidence.shortfalls(asOfMs);
    for (Timing.Window window : timing.windows()) {
      CorridorTotals totals = new CorridorTotals(windows.totals(window));
      Sample sample = totals.sample(corridor, longest, heights.latestMs() != null, findings);
      List<Doubt> doubts = new ArrayList<>();
      routes.forEach(route -> doubts.addAll(route.in(window, windows)));
      if (evidence != null) {
        doubts.addAll(evidence.silentRoutes(window, windows, sample, asOfMs));
        doubts.addAll(
            evidence.ofDeviations(
                window.label(), Topics.DEVIATIONS, windows.edgeMs(timing.longest()), asOfMs, null));
        doubts.addAll(
            evidence.ofDeviations(
                window.label(),
                Topics.HEIGHT_DEVIATIONS,
                windows.edgeMs(window),
                asOfMs,
                heights.latestMs()));
      }
      LevelBustFigures.Weights weights =
          new CorridorBounds(corridor, window, windows.coveredMs(window), findings)
              .write(sample, doubts);
      breakdowns.add(totals.breakdown(window.label(), asOfMs, weights));
    }
    if (breaksDown) {
      findings.breakDown(breakdowns);
    }
    longest.deviations().warnings().forEach(findings::warn);
    if (findings.needsPicture()) {
      if (asOfMs > Timing.EARLIEST_MS) {
        routes.forEach(route -> findings.show(route.days()));
      }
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
    if (evidence != null) {
      evidence.forget(fromMs, toMs);
    }
  }

  @Override
  public long leastKeptMs() {
    return evidence == null ? 0 : Ledger.LEAST_HISTORY_MS;
  }

  @Override
  public void rederive(long horizonMs) {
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
    CorridorEvidence doubts = evidence;
    if (doubts != null) {
      deviations.forEach(
          Long.MIN_VALUE, Long.MAX_VALUE, deviation -> doubts.hear(deviation.timeMs()));
      doubts.rederive(
          horizonMs,
          () -> {
            passings.forEach(Long.MIN_VALUE, Long.MAX_VALUE, passing -> doubts.see(passing, 1));
            callsigns.forEach(
                callsign ->
                    rules
                        .missedAmong(reports.named(callsign))
                        .forEach(flight -> doubts.miss(flight, 1)));
          });
    }
  }

  private boolean removeSame(SpecificRecord record, long timeMs) {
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

  /** Takes out the report that is the same as this one, and says whether there was one. */
  private boolean replaceReport(Held<Report> replacement, boolean isKept) {
    Report report = replacement.fact();
    String callsign = report.callsign();
    long timeMs = replacement.timeMs();
    String icao24 = sharedCallsigns && report.seen() != null ? report.seen().icao24() : null;
    Held<Report> same =
        reports.nearest(
            callsign,
            timeMs,
            SAME_RECORD_MS,
            other ->
                other.fix().equals(report.fix())
                    && (other.seen() == null
                        || !AircraftAddress.differ(icao24, other.seen().icao24())));
    if (same == null && !isKept) {
      return false;
    }
    if (same != null) {
      reports.remove(same);
    }
    if (isKept) {
      reports.add(replacement);
    }
    long reachMs = REACH_MS + PassingRules.SAME_FLIGHT_MS;
    List<Held<Report>> near = reports.named(callsign, timeMs - reachMs, timeMs + reachMs);
    settlePassings(callsign, timeMs, near);
    if (evidence != null) {
      List<Held<Report>> before = new ArrayList<>(near);
      before.remove(replacement);
      if (same != null) {
        before.add(same);
      }
      before.sort(
          Comparator.<Held<Report>>comparingLong(Held::timeMs).thenComparingLong(Held::sequence));
      for (PassingRules.Missed flight : rules.missedAmong(before)) {
        evidence.miss(flight, -1);
      }
      for (PassingRules.Missed flight : rules.missedAmong(near)) {
        evidence.miss(flight, 1);
      }
    }
    return same != null;
  }

  /** Brings a callsign's passings into line with its reports, after a change at one time. */
  private void settlePassings(String callsign, long timeMs, List<Held<Report>> nearReports) {
    long fromMs = timeMs - REACH_MS;
    long toMs = timeMs + REACH_MS;
    List<Held<Passing>> before = passings.named(Passing.byCallsign(callsign), fromMs, toMs);
    List<Held<Passing>> now = rules.passingsAmong(nearReports);
    now.removeIf(passing -> passing.timeMs() < fromMs || passing.timeMs() >= toMs);
    windows.update(
        tally -> {
          for (Held<Passing> passing : before) {
            if (!now.contains(passing)) {
              passings.remove(passing);
              see(passing, -1);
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
              see(passing, 1);
            }
          }
        });
  }

  private void see(Held<Passing> passing, long amount) {
    if (evidence != null) {
      evidence.see(passing, amount);
    }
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
