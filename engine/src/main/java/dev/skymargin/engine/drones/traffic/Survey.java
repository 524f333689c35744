package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.drones.figures.MissionSurvey;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.LowTrafficGrid;
import dev.skymargin.schemas.MissionTraffic;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Waypoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where in a region the low traffic is. Only what was measured under the present ceiling, ground
 * and boundary counts, over the time that it covers: under others, traffic may have gone unseen.
 */
final class Survey implements SlidingWindows.Facts {
  /** A silence at an airfield is an outage once it should have held so many flights. */
  private static final int FLIGHTS_AN_OUTAGE = 10;

  private static final Packer ALL = new Packer();

  private final List<MissionAir> missions;
  private final Timing timing;
  private final int survey;
  private final LowLegs legs;
  private final LowFlightLog log;
  private final Plots plots;

  /** They hold no totals, and only say what is covered. */
  private final SlidingWindows windows;

  /** When any aircraft was last heard in each hour of the day. */
  private final long[] heardAtMs = new long[MissionPlot.HOURS];

  private final Saver saver;

  /** It must be opened, and moved on, before anything is forgotten from the log. */
  Survey(
      Table table,
      DroneRegion region,
      LowLegs legs,
      LowFlightLog log,
      Categories categories,
      Timing timing,
      long asOfMs) {
    missions = region.missions();
    survey = legs.survey();
    this.timing = timing;
    this.log = log;
    this.legs = legs;
    windows = new SlidingWindows(table.part("windows"), timing, "" + survey, this, asOfMs);
    plots =
        new Plots(
            table.part("plots"),
            region,
            legs,
            log,
            categories,
            timing.edgeMs(timing.longest(), asOfMs));
    Table hours = table.part("hours");
    Unpacker stored = hours.get(ALL);
    Arrays.setAll(heardAtMs, hour -> stored == null ? Long.MIN_VALUE : stored.whole());
    saver =
        hours.saver(
            () -> {
              Packer all = new Packer();
              Arrays.stream(heardAtMs).forEach(all::whole);
              hours.put(ALL, all);
            });
  }

  /** Logs and counts what is low of an aircraft's path, and gives that. */
  @Nullable LowFlight take(LowFlight.Aircraft aircraft, Presence presence, List<Waypoint> path) {
    hear(EventTime.of(presence));
    LowFlight flight = legs.flight(aircraft, presence, path);
    if (flight != null) {
      log.add(flight);
      plots.add(flight, 1);
    }
    return flight;
  }

  private void hear(EventTime span) {
    log.hear(new LowFlightLog.Heard(survey, span.fromMs(), span.toMs()));
    windows.cover(span.fromMs(), span.toMs());
    for (long timeMs : new long[] {span.fromMs(), span.toMs() - 1}) {
      int hour = Math.floorMod(Hourly.hourOf(timeMs), MissionPlot.HOURS);
      heardAtMs[hour] = Math.max(heardAtMs[hour], timeMs);
    }
    saver.changed();
  }

  /** For one that has left the log. */
  void takeOut(LowFlight flight) {
    plots.add(flight, -1);
  }

  void slideTo(long asOfMs) {
    windows.slideTo(asOfMs);
    plots.slideTo(edgeMs());
  }

  /** Empty while nothing is covered. */
  List<LowTrafficGrid> map() {
    return coveredMs() == 0 ? List.of() : plots.picture(coveredMs());
  }

  /** {@code regionCoveredMs} is the time that surveillance covered, under any settings. */
  List<MissionSurvey> missions(long asOfMs, long regionCoveredMs, boolean pictured) {
    long coveredMs = coveredMs();
    boolean lapsed =
        regionCoveredMs - coveredMs > Timing.HOUR_MS
            || (coveredMs == 0
                && (regionCoveredMs > 0
                    || Arrays.stream(heardAtMs).anyMatch(at -> at > Long.MIN_VALUE)));
    boolean detailed = pictured && coveredMs > 0 && !missions.isEmpty();
    long[] coveredByHourMs = detailed ? coveredByHourMs(asOfMs) : new long[0];
    List<MissionSurvey> surveys = new ArrayList<>();
    for (int i = 0; i < missions.size(); i++) {
      MissionPlot plot = plots.mission(i);
      long heardMs =
          missions.get(i).airfields().isEmpty() ? coveredMs : heardMs(plot.heardByDay(), asOfMs);
      MissionTraffic traffic =
          new MissionTraffic(
              missions.get(i).name(), coveredMs, heardMs, lapsed, plot.traffic(coveredMs), null);
      surveys.add(
          new MissionSurvey(traffic, detailed ? detail(plot, coveredMs, coveredByHourMs) : null));
    }
    return surveys;
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {}

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    log.forEachHeard(
        span -> {
          if (span.survey() == survey) {
            activity.add(span.fromMs(), span.toMs());
          }
        });
  }

  /** The log is the region's to forget. */
  @Override
  public void forget(long fromMs, long toMs) {}

  private MissionSurvey.Detail detail(MissionPlot plot, long coveredMs, long[] coveredByHourMs) {
    return new MissionSurvey.Detail(
        plot.trafficAlong(coveredMs),
        IntStream.range(0, MissionPlot.HOURS)
            .mapToObj(
                hour ->
                    new MissionSurvey.Hour(
                        plot.trafficIn(hour, coveredByHourMs[hour]),
                        coveredByHourMs[hour],
                        heardAtMs[hour] < edgeMs()))
            .toList());
  }

  /**
   * Receivers lose aircraft near the ground, so those that hear the region need not hear an
   * airfield. This is the covered time less that before its first low flight, and less its long
   * silences.
   */
  private long heardMs(SortedMap<Long, Long> flightsByDay, long asOfMs) {
    if (flightsByDay.isEmpty()) {
      return 0;
    }
    long flights = flightsByDay.values().stream().mapToLong(count -> count).sum();
    long spanMs = (flightsByDay.lastKey() - flightsByDay.firstKey() + 1) * Timing.DAY_MS;
    long outageMs = Math.max(timing.outageAfterMs(), FLIGHTS_AN_OUTAGE * spanMs / flights);
    long heardMs = coveredMs();
    long silentFromMs = edgeMs();
    for (long day : flightsByDay.keySet()) {
      heardMs -=
          lostMs(
              silentFromMs,
              day * Timing.DAY_MS,
              day == flightsByDay.firstKey() ? timing.outageAfterMs() : outageMs);
      silentFromMs = (day + 1) * Timing.DAY_MS;
    }
    return heardMs - lostMs(silentFromMs, asOfMs, outageMs);
  }

  private long lostMs(long fromMs, long toMs, long outageMs) {
    long coveredMs = toMs <= fromMs ? 0 : toMs - fromMs - windows.uncoveredMs(fromMs, toMs);
    return coveredMs > outageMs ? coveredMs : 0;
  }

  private long[] coveredByHourMs(long asOfMs) {
    long[] coveredMs = new long[MissionPlot.HOURS];
    for (long fromMs = edgeMs(); fromMs < asOfMs; ) {
      // Most days are covered whole, or not at all.
      long dayEndMs = Math.min(asOfMs, fromMs + Timing.DAY_MS);
      long uncoveredMs = windows.uncoveredMs(fromMs, dayEndMs);
      for (long atMs = fromMs; atMs < dayEndMs && uncoveredMs < dayEndMs - fromMs; ) {
        long nextMs = Math.min(dayEndMs, (Hourly.hourOf(atMs) + 1) * Timing.HOUR_MS);
        coveredMs[Math.floorMod(Hourly.hourOf(atMs), MissionPlot.HOURS)] +=
            nextMs - atMs - (uncoveredMs == 0 ? 0 : windows.uncoveredMs(atMs, nextMs));
        atMs = nextMs;
      }
      fromMs = dayEndMs;
    }
    return coveredMs;
  }

  private long coveredMs() {
    return windows.coveredMs(timing.longest());
  }

  private long edgeMs() {
    return windows.edgeMs(timing.longest());
  }
}
