package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.corridor.figures.CorridorBounds;
import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.deviations.DeviationTotals;
import dev.skymargin.engine.deviations.HeightDeviations;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.ledger.Shortfalls;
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
import dev.skymargin.schemas.LevelUse;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.ProximatePair;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A corridor's flights and deviations, and their totals in each window. */
public final class CorridorTraffic implements Traffic, SlidingWindows.Facts {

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
  private final FlightLog flights;
  private final FactLog<Stray> deviations;
  private final HeightDeviations heights;

  private final SlidingWindows windows;

  /** Null under rules that know no doubt. */
  private final @Nullable CorridorEvidence evidence;

  public CorridorTraffic(Corridor corridor, Table table, Site site, long asOfMs) {
    this.corridor = corridor;
    timing = site.timing();

    deviations = new FactLog<>(table.part("deviations"), Stray::unpack);
    heights = new HeightDeviations(table.part("heights"));

    evidence =
        corridor.old().knowNoDoubt()
            ? null
            : new CorridorEvidence(corridor, table.part("evidence"), site);
    flights = new FlightLog(corridor, table, evidence);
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
    SpecificRecord record = Input.event(input);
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
      return flights.replace(new Held<>(timeMs, sequence, Report.of(input)), true, windows)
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
  public boolean hasRoomFor(SpecificRecord input) {
    return !(Input.event(input) instanceof PositionReport report
        && flights.isFullAt(report.getTime().toEpochMilli()));
  }

  @Override
  public void retract(SpecificRecord input) {
    SpecificRecord record = Input.event(input);
    long timeMs = EventTime.of(record).toMs();
    if (record instanceof PositionReport) {
      flights.replace(new Held<>(timeMs, 0, Report.of(input)), false, windows);
    } else {
      removeSame(record, timeMs);
    }
  }

  @Override
  public Outcome weigh(SpecificRecord count, long sequence) {
    return evidence == null ? Outcome.IGNORED : evidence.expect((ExpectedCount) count);
  }

  @Override
  public void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    if (evidence != null) {
      evidence.rejects().add(loss, origin, siteTimeMs, sequence);
    }
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    return Input.event(record) instanceof PositionReport;
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    CorridorTotals longest = new CorridorTotals(windows.totals(timing.longest()));
    List<Breakdown> breakdowns = new ArrayList<>();
    List<Shortfalls> routes = evidence == null ? List.of() : evidence.shortfalls(asOfMs);
    for (Timing.Window window : findings.windows()) {
      CorridorTotals totals = new CorridorTotals(windows.totals(window));
      List<Doubt> ofHeights =
          evidence == null
              ? List.of()
              : evidence.ofDeviations(
                  window.label(),
                  Topics.HEIGHT_DEVIATIONS,
                  windows.edgeMs(window),
                  asOfMs,
                  heights.latestMs());
      // Reports that were all rejected have still come.
      boolean reported =
          heights.latestMs() != null || (!ofHeights.isEmpty() && !corridor.old().knowNoSlips());
      Sample sample = totals.sample(corridor, longest, reported, findings);
      List<Doubt> doubts = new ArrayList<>();
      routes.forEach(route -> doubts.addAll(route.in(window, windows)));
      if (evidence != null) {
        doubts.addAll(evidence.silentRoutes(window, windows, sample, asOfMs));
        doubts.addAll(
            evidence.ofDeviations(
                window.label(), Topics.DEVIATIONS, windows.edgeMs(timing.longest()), asOfMs, null));
      }
      doubts.addAll(ofHeights);
      if (!corridor.old().knowNoSlips()) {
        doubts.addAll(
            new RecordSlips(window.label(), windows.edgeMs(window), asOfMs, totals, longest)
                .doubts(findings));
      }
      LevelBustFigures.Weights weights =
          new CorridorBounds(corridor, window, windows.coveredMs(window), asOfMs, findings)
              .write(sample, doubts);
      if (findings.isRead()) {
        breakdowns.add(totals.breakdown(window.label(), asOfMs, weights));
      }
    }
    if (!corridor.old().publishNoBreakdowns()) {
      findings.attach(assessment -> assessment.setBreakdowns(breakdowns));
    }
    if (findings.needsPicture() && findings.isRead()) {
      if (asOfMs > Timing.EARLIEST_MS) {
        routes.forEach(route -> findings.show(route.days()));
      }
      List<LevelUse> levels =
          timing.windows().stream()
              .flatMap(
                  window ->
                      new CorridorTotals(windows.totals(window)).levels(window.label()).stream())
              .toList();
      List<ProximatePair> pairs = flights.latestPairs(windows.edgeMs(timing.longest()), asOfMs);
      findings.attach(assessment -> assessment.setLevels(levels));
      findings.attach(assessment -> assessment.setPairs(pairs));
    }
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    flights.tally(fromMs, toMs, tally);
    deviations.forEach(fromMs, toMs, deviation -> tallyDeviation(deviation, tally));
    heights.tally(fromMs, toMs, tally);
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    flights.replayActivity(activity);
  }

  @Override
  public void forget(long fromMs, long toMs) {
    flights.forget(fromMs, toMs);
    deviations.forget(fromMs, toMs);
    heights.forget(fromMs, toMs);

    if (evidence != null) {
      evidence.forget(fromMs, toMs);
    }
  }

  @Override
  public long leastKeptMs() {
    return evidence == null ? 0 : Timing.LEAST_HISTORY_MS;
  }

  @Override
  public void rederive(long horizonMs) {
    flights.rederive(horizonMs);
    CorridorEvidence doubts = evidence;
    if (doubts != null) {
      deviations.forEach(
          Long.MIN_VALUE, Long.MAX_VALUE, deviation -> doubts.hear(deviation.timeMs()));
    }
  }

  private boolean removeSame(SpecificRecord record, long timeMs) {
    if (record instanceof HeightDeviation bust) {
      return heights.removeSame(bust, windows);
    }
    Held<Stray> same =
        deviations.nearest(
            ((Deviation) record).getCallsign(), timeMs, FlightLog.SAME_RECORD_MS, other -> true);
    if (same != null) {
      deviations.remove(same);
      windows.update(tally -> tallyDeviation(same, tally.reversed()));
    }
    return same != null;
  }

  private void tallyDeviation(Held<Stray> deviation, Tally tally) {
    Stray stray = deviation.fact();
    boolean gross = StrictMath.abs(stray.distanceNm) >= corridor.monitoring().grossDeviationNm();
    if (gross) {
      tally.add(deviation.timeMs(), CorridorTotals.GROSS_DEVIATIONS, 1);
    }
    if (!(stray.callsign.equals(DeviationTotals.NIL) && stray.distanceNm == 0)) {
      DeviationTotals.tallyLateral(deviation.timeMs(), stray.category, gross, tally);
    }
  }
}
