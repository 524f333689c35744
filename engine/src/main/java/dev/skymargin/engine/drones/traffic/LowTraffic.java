package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.drones.site.DroneDoubts;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The presences over a region, and from them the mean number of aircraft below its ceiling. */
public final class LowTraffic implements SlidingWindows.Facts {
  /** A slice, and the step that ends it, is shorter. */
  private static final long LONGEST_SPELL_MS = 30 * 60_000;

  /** Most aircraft with a transponder are aeroplanes. */
  private static final String USUAL_CATEGORY = "fixed-wing";

  /** A total that no category can be named like. Before a category, that one's part of it. */
  private static final String UNSURE = " unsure";

  /** Less than this share of the low traffic is not worth a note. */
  private static final double NEGLIGIBLE = 0.05;

  /** It counts at its end. */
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

  private final List<String> categories;
  private final boolean storesUnsure;
  private final boolean doubtsPressure;
  private final AddressTable addresses;
  private final FactLog<Spell> spells;
  private final SlidingWindows windows;

  public LowTraffic(
      DroneRegion region, AddressTable addresses, Table table, Site site, long asOfMs) {
    this.addresses = addresses;
    storesUnsure = site.rules().has(Rules.Change.UNKNOWN_PRESSURE);
    doubtsPressure = site.rules().has(Rules.Change.SLIPS);
    categories = region.categories().stream().map(TrafficCategory::name).toList();
    spells = new FactLog<>(table.part("spells"), Spell::unpack);
    windows =
        new SlidingWindows(
            table.part("windows"),
            site.timing(),
            site.rules().number() + " " + categories + addresses.digest(),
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
        spells.named(tracked.getIcao24(), span.fromMs() + 1, span.toMs() + LONGEST_SPELL_MS)) {
      if (other.fact().fromMs < span.toMs()) {
        replaces = true;
        spells.remove(other);
        windows.update(tally -> tallyOne(other, tally.reversed()));
      }
    }
    Held<Spell> held =
        new Held<>(
            span.toMs(),
            sequence,
            new Spell(
                tracked.getIcao24(),
                span.fromMs(),
                presence.getLowMs(),
                presence.getType(),
                presence.getCategory(),
                storesUnsure && presence.getUnsureMs() != null ? presence.getUnsureMs() : 0));
    spells.add(held);
    windows.update(tally -> tallyOne(held, tally));
    windows.cover(span.fromMs(), span.toMs());
    return replaces ? Traffic.Outcome.REPLACED : Traffic.Outcome.ADDED;
  }

  void slideTo(long asOfMs) {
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
   * By category, the mean number of aircraft that an unknown pressure may have lifted over the
   * ceiling.
   */
  List<Doubt> unsure(Timing.Window window, long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    for (String category : categories) {
      long unsureMs = totalMs(window, UNSURE + category);
      Double mean = Sheet.ratio((double) unsureMs, (double) coveredMs(window));
      if (mean != null && mean > 0) {
        doubts.add(
            DroneDoubts.UNKNOWN_PRESSURE.doubt(
                window.label(),
                category,
                windows.edgeMs(window),
                asOfMs,
                mean,
                new Oddity.Suspicion("pressure", pressure(unsureMs, window, category))));
      }
    }
    return doubts;
  }

  void tellOfPressure(Findings findings) {
    Timing.Window window = findings.site().timing().longest();
    long unsureMs = totalMs(window, UNSURE);
    long lowMs = categories.stream().mapToLong(category -> totalMs(window, category)).sum();
    if (doubtsPressure && (double) unsureMs > NEGLIGIBLE * (double) lowMs) {
      String text = pressure(unsureMs, window, "aircraft");
      findings.note(
          Oddity.Harmless.IN_THE_BOUND, "the bounds take as low all that may be: " + text);
    }
  }

  private static String pressure(long unsureMs, Timing.Window window, String aircraft) {
    return "for "
        + Decimals.duration(unsureMs)
        + " in the last "
        + window.label()
        + ", "
        + aircraft
        + " read less than 1,000 ft above the ceiling, and nothing showed the day's pressure; give"
        + " the feed geometric altitudes";
  }

  private long totalMs(Timing.Window window, String group) {
    long[] total = windows.totals(window).get(group);
    return total == null ? 0 : total[0];
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    spells.forEach(fromMs, toMs, held -> tallyOne(held, tally));
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    spells.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, held -> activity.add(held.fact().fromMs, held.timeMs()));
  }

  @Override
  public void forget(long fromMs, long toMs) {
    spells.forget(fromMs, toMs);
  }

  private void tallyOne(Held<Spell> held, Tally tally) {
    tally.add(held.timeMs(), categoryOf(held.fact()), held.fact().lowMs);
    if (held.fact().unsureMs > 0) {
      tally.add(held.timeMs(), UNSURE, held.fact().unsureMs);
      if (doubtsPressure) {
        tally.add(held.timeMs(), UNSURE + categoryOf(held.fact()), held.fact().unsureMs);
      }
    }
  }

  private String categoryOf(Spell spell) {
    if (spell.category != null && categories.contains(spell.category)) {
      return spell.category;
    }
    String designator = addresses.typeOf(spell.icao24, spell.type);
    AircraftClass known = AircraftTypes.BUILT_IN.get(designator).aircraftClass();
    if (known == null) {
      return "DRON".equals(designator) ? "uas" : USUAL_CATEGORY;
    }
    return switch (known) {
      case HELICOPTER -> "rotorcraft";
      case GLIDER -> "glider";
      case BALLOON -> "balloon";
      default -> USUAL_CATEGORY;
    };
  }
}
