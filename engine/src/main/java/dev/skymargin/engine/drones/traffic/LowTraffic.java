package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.drones.site.DroneDoubts;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.OldDroneRules;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Tracked;
import dev.skymargin.schemas.Waypoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The presences over a region, and from them the mean number of aircraft below its ceiling. */
public final class LowTraffic implements SlidingWindows.Facts {
  /** A total that no category can be named like. Before a category, that one's part of it. */
  private static final String UNSURE = " unsure";

  private static final String ELLIPSOID = " ellipsoid";

  /** Less than this share of the low traffic is not worth a note. */
  private static final double NEGLIGIBLE = 0.05;

  /** A presence that came with no path, as under older rules. It counts at its end. */
  private record Spell(
      String icao24,
      long fromMs,
      long lowMs,
      @Nullable String type,
      @Nullable String category,
      long unsureMs)
      implements FactLog.Fact {
    static Spell unpack(Unpacker in) {
      return new Spell(
          in.text(),
          in.whole(),
          in.whole(),
          in.optionalText(),
          in.optionalText(),
          in.hasMore() ? in.whole() : 0);
    }

    @Override
    public Packer pack() {
      Packer out = Packer.of(icao24).whole(fromMs).whole(lowMs).text(type).text(category);
      return unsureMs == 0 ? out : out.whole(unsureMs);
    }

    @Override
    public List<String> names() {
      return List.of(icao24);
    }
  }

  private final Categories categories;
  private final OldDroneRules old;

  private final FactLog<Spell> spells;
  private final LowFlightLog flights;
  private final SlidingWindows windows;

  /** Null under rules that keep no paths. */
  private final @Nullable Survey survey;

  public LowTraffic(
      DroneRegion region,
      DroneRegion.Observation observation,
      Table table,
      Site site,
      long asOfMs) {
    old = region.old();
    categories =
        new Categories(
            region.categories().stream().map(TrafficCategory::name).toList(),
            observation.addresses());
    spells = new FactLog<>(table.part("spells"), Spell::unpack);
    flights = new LowFlightLog(table.part("low"));
    survey =
        observation.survey() == null
            ? null
            : new Survey(
                table.part("survey"),
                region,
                LowLegs.of(region),
                flights,
                categories,
                site.timing(),
                asOfMs);
    windows =
        new SlidingWindows(
            table.part("windows"),
            site.timing(),
            site.rules().number() + " " + categories.digest(),
            this,
            asOfMs);
  }

  /**
   * It replaces those of the same aircraft that it overlaps, so a recording may be loaded twice.
   */
  Traffic.Outcome add(Tracked tracked, long sequence) {
    Presence presence = (Presence) tracked.getEvent();
    EventTime span = EventTime.of(presence);
    if (!windows.keeps(span.toMs())) {
      return Traffic.Outcome.IGNORED;
    }
    boolean replaces = false;
    for (Held<Spell> other :
        spells.named(
            tracked.getIcao24(), span.fromMs() + 1, span.toMs() + LowFlightLog.LONGEST_SPELL_MS)) {
      if (other.fact().fromMs < span.toMs()) {
        replaces = true;
        spells.remove(other);
        windows.update(tally -> tallyOne(other, tally.reversed()));
      }
    }
    List<Waypoint> path = presence.getPath();
    if (survey != null) {
      LowFlight.Aircraft aircraft = LowFlight.Aircraft.of(tracked.getIcao24());
      for (LowFlight other : flights.remove(aircraft, span)) {
        replaces = true;
        survey.takeOut(other);
        windows.update(tally -> tallyOne(other, tally.reversed()));
      }
      LowFlight flight = path == null ? null : survey.take(aircraft, presence, path);
      if (flight != null) {
        windows.update(tally -> tallyOne(flight, tally));
      }
    }
    if (survey == null || path == null) {
      addSpell(tracked.getIcao24(), presence, span, sequence);
    }
    windows.cover(span.fromMs(), span.toMs());
    return replaces ? Traffic.Outcome.REPLACED : Traffic.Outcome.ADDED;
  }

  private void addSpell(String icao24, Presence presence, EventTime span, long sequence) {
    Held<Spell> held =
        new Held<>(
            span.toMs(),
            sequence,
            new Spell(
                icao24,
                span.fromMs(),
                presence.getLowMs(),
                presence.getType(),
                presence.getCategory(),
                presence.getUnsureMs() == null || old.trustEveryPressure()
                    ? 0
                    : presence.getUnsureMs()));
    spells.add(held);
    windows.update(tally -> tallyOne(held, tally));
  }

  @Nullable Survey survey() {
    return survey;
  }

  void slideTo(long asOfMs) {
    if (survey != null) {
      survey.slideTo(asOfMs);
    }
    windows.slideTo(asOfMs);
  }

  long coveredMs(Timing.Window window) {
    return windows.coveredMs(window);
  }

  /** Null when no surveillance covers the window. */
  @Nullable Double meanAircraft(Timing.Window window, String category) {
    return Sheet.ratio((double) totalMs(window, category), (double) coveredMs(window));
  }

  /**
   * By category, the mean number of aircraft that an unknown pressure, or the ellipsoid, may have
   * lifted over the ceiling.
   */
  List<Doubt> unsure(Timing.Window window, long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    for (String category : categories.names()) {
      for (String cause : List.of(UNSURE, ELLIPSOID)) {
        long unsureMs = totalMs(window, cause + category);
        Double mean = Sheet.ratio((double) unsureMs, (double) coveredMs(window));
        if (mean != null && mean > 0) {
          String aircraft = forHowLong(unsureMs, window) + category;
          boolean pressure = cause.equals(UNSURE);
          doubts.add(
              (pressure ? DroneDoubts.UNKNOWN_PRESSURE : DroneDoubts.ELLIPSOID)
                  .doubt(
                      window.label(),
                      category,
                      windows.edgeMs(window),
                      asOfMs,
                      mean,
                      pressure ? DroneDoubts.pressure(aircraft) : DroneDoubts.ellipsoid(aircraft)));
        }
      }
    }
    return doubts;
  }

  void tellOfPressure(Findings findings) {
    Timing.Window window = findings.site().timing().longest();
    long unsureMs = totalMs(window, UNSURE);
    long lowMs = categories.names().stream().mapToLong(category -> totalMs(window, category)).sum();
    if ((double) unsureMs > NEGLIGIBLE * (double) lowMs && !old.knowNoSlips()) {
      String text = DroneDoubts.pressure(forHowLong(unsureMs, window) + "aircraft").text();
      findings.note(
          Oddity.Harmless.IN_THE_BOUND, "the bounds take as low all that may be: " + text);
    }
  }

  private static String forHowLong(long timeMs, Timing.Window window) {
    return "for " + Decimals.duration(timeMs) + " in the last " + window.label() + ", ";
  }

  private long totalMs(Timing.Window window, String group) {
    long[] total = windows.totals(window).get(group);
    return total == null ? 0 : total[0];
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    spells.forEach(fromMs, toMs, held -> tallyOne(held, tally));
    flights.forEach(fromMs, toMs, flight -> tallyOne(flight, tally));
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    spells.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, held -> activity.add(held.fact().fromMs, held.timeMs()));
    flights.forEachHeard(span -> activity.add(span.fromMs(), span.toMs()));
  }

  @Override
  public void forget(long fromMs, long toMs) {
    spells.forget(fromMs, toMs);
    flights.forget(fromMs, toMs);
  }

  private void tallyOne(Held<Spell> held, Tally tally) {
    tally.add(held.timeMs(), categoryOf(held.fact()), held.fact().lowMs);
    if (held.fact().unsureMs > 0) {
      tally.add(held.timeMs(), UNSURE, held.fact().unsureMs);
      if (!old.knowNoSlips()) {
        tally.add(held.timeMs(), UNSURE + categoryOf(held.fact()), held.fact().unsureMs);
      }
    }
  }

  private void tallyOne(LowFlight flight, Tally tally) {
    String category = categories.of(flight.kind.category(), categories.typeOf(flight));
    tally.add(flight.endMs(), category, flight.timeMs(LowFlight.LOW));
    long byPressureMs = flight.timeMs(LowFlight.BY_PRESSURE);
    if (byPressureMs > 0) {
      tally.add(flight.endMs(), UNSURE, byPressureMs);
      tally.add(flight.endMs(), UNSURE + category, byPressureMs);
    }
    long byEllipsoidMs = flight.timeMs(LowFlight.BY_ELLIPSOID);
    if (byEllipsoidMs > 0) {
      tally.add(flight.endMs(), ELLIPSOID + category, byEllipsoidMs);
    }
  }

  private String categoryOf(Spell spell) {
    return categories.of(spell.category, categories.addresses().typeOf(spell.icao24, spell.type));
  }
}
