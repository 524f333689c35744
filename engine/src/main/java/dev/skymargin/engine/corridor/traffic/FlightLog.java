package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.schemas.ProximatePair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A corridor's position reports, and the passings and pairs that follow from them. */
final class FlightLog {
  static final long SAME_RECORD_MS = Timing.HOUR_MS;

  /** A report, and the one that it replaces, can change passings this far from it. */
  private static final long REACH_MS = SAME_RECORD_MS + PassingRules.SAME_FLIGHT_MS;

  /** Each report is held against those of 18 hours. */
  static final int BLOCK_HOURS = 4;

  /** A block is in memory whole. The busiest corridors have a thousandth of this. */
  private static final int MOST_REPORTS_A_BLOCK = 200_000;

  private static final Comparator<Held<Report>> IN_ORDER =
      Comparator.<Held<Report>>comparingLong(Held::timeMs).thenComparingLong(Held::sequence);

  private final Corridor corridor;

  private final PassingRules rules;
  private final FactLog<Report> reports;

  private final FactLog<Passing> passings;
  private final Pairs pairs;
  private final @Nullable CorridorEvidence evidence;

  FlightLog(Corridor corridor, Table table, @Nullable CorridorEvidence evidence) {
    this.corridor = corridor;
    this.evidence = evidence;

    rules = new PassingRules(corridor);
    reports = new FactLog<>(table.part("reports"), BLOCK_HOURS, Report::unpack);
    passings = new FactLog<>(table.part("passings"), BLOCK_HOURS, Passing::unpack);
    pairs = new Pairs(corridor, passings);
    // Releases up to 0.2 stored every proximate pair.
    table.part("pairs").clear();
  }

  List<ProximatePair> latestPairs(long edgeMs, long asOfMs) {
    return pairs.latest(edgeMs, asOfMs);
  }

  boolean isFullAt(long timeMs) {
    return reports.sizeOfBlockAt(timeMs) >= MOST_REPORTS_A_BLOCK;
  }

  void tally(long fromMs, long toMs, Tally tally) {
    passings.forEach(
        fromMs,
        toMs,
        passing -> {
          tallyPassing(passing, tally);
          pairs.tallyLater(passing, tally);
        });
  }

  void replayActivity(SlidingWindows.Activity activity) {
    reports.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, report -> activity.add(report.timeMs(), report.timeMs()));
  }

  void forget(long fromMs, long toMs) {
    reports.forget(fromMs, toMs);
    passings.forget(fromMs, toMs);
    pairs.forgetBefore(toMs);
  }

  void rederive(long horizonMs) {
    passings.clear();
    forEachFlight(
        (report, flight) ->
            rules.passingsAmong(flight).stream()
                .filter(passing -> passing.sequence() == report.sequence())
                .forEach(passings::add));
    CorridorEvidence doubts = evidence;
    if (doubts != null) {

      doubts.rederive(
          horizonMs,
          () -> {
            passings.forEach(Long.MIN_VALUE, Long.MAX_VALUE, passing -> doubts.see(passing, 1));
            forEachFlight(
                (report, flight) ->
                    rules.missedAmong(flight).stream()
                        .filter(missed -> missed.sequence() == report.sequence())
                        .forEach(missed -> doubts.miss(missed, 1)));
          });
    }
  }

  /** Visits each report, with those of its callsign that may be of the same flight. */
  private void forEachFlight(BiConsumer<Held<Report>, List<Held<Report>>> visitor) {
    reports.forEach(
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        report ->
            visitor.accept(
                report,
                reports.named(
                    report.fact().callsign(),
                    report.timeMs() - PassingRules.SAME_FLIGHT_MS,
                    report.timeMs() + PassingRules.SAME_FLIGHT_MS)));
  }

  /** Takes out the report that is the same as this one, and says whether there was one. */
  boolean replace(Held<Report> replacement, boolean isKept, SlidingWindows windows) {
    Report report = replacement.fact();
    String callsign = report.callsign();
    long timeMs = replacement.timeMs();
    String icao24 =
        report.seen() == null || corridor.old().takeACallsignForOneAircraft()
            ? null
            : report.seen().icao24();
    long reachMs = REACH_MS + PassingRules.SAME_FLIGHT_MS;
    List<Held<Report>> before = reports.named(callsign, timeMs - reachMs, timeMs + reachMs);
    Held<Report> same =
        FactLog.nearest(
            before,
            timeMs,
            SAME_RECORD_MS,
            other ->
                other.fix().equals(report.fix())
                    && (other.seen() == null
                        || !AircraftAddress.differ(icao24, other.seen().icao24())));
    if (same == null && !isKept) {
      return false;
    }
    List<Held<Report>> near = new ArrayList<>(before);
    if (same != null) {
      reports.remove(same);
      near.remove(same);
    }
    if (isKept) {
      reports.add(replacement);
      near.add(replacement);
      near.sort(IN_ORDER);
    }
    // With no report there was no passing, and so none need be looked for.
    List<Held<Passing>> passed =
        before.isEmpty()
            ? List.of()
            : passings.named(callsign, timeMs - REACH_MS, timeMs + REACH_MS);
    settlePassings(timeMs, passed, near, windows);
    if (evidence != null && !before.isEmpty()) {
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
  private void settlePassings(
      long timeMs,
      List<Held<Passing>> before,
      List<Held<Report>> nearReports,
      SlidingWindows windows) {
    long fromMs = timeMs - REACH_MS;
    long toMs = timeMs + REACH_MS;

    List<Held<Passing>> now = rules.passingsAmong(nearReports);
    now.removeIf(passing -> passing.timeMs() < fromMs || passing.timeMs() >= toMs);
    windows.update(
        tally -> {
          for (Held<Passing> passing : before) {
            if (!now.contains(passing)) {
              pairs.remove(passing, windows, tally);
              tallyPassing(passing, tally.reversed());
              see(passing, -1);
            }
          }
          for (Held<Passing> passing : now) {
            if (!before.contains(passing)) {
              pairs.add(passing, windows, tally);
              tallyPassing(passing, tally);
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

  private void tallyPassing(Held<Passing> held, Tally tally) {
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
    tally.add(timeMs, CorridorTotals.hourGroup(timeMs), 1);
    AircraftSize size = corridor.types().get(passing.type()).size();
    if (size != null) {
      tally.add(
          timeMs,
          CorridorTotals.weekGroup(timeMs),
          1,
          StrictMath.round(size.spanFt() * size.heightFt()));
    }
    Double offsetNm = passing.offsetNm();
    if (offsetNm != null) {
      tally.add(timeMs, CorridorTotals.offsetGroup(offsetNm), 1, StrictMath.round(1000 * offsetNm));
    }
  }
}
