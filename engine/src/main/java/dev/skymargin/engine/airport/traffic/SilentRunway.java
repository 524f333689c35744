package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.TrafficGroup;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Days on which a runway had next to nothing, at either end, while the total held. A logger that is
 * stuck on one runway looks like this, and so does a closure.
 *
 * @param usual the traffic of the days before, which are in {@code usualDays}
 */
record SilentRunway(
    int runway,
    String name,
    long firstDay,
    long endDay,
    DayMix usual,
    NavigableMap<Long, DayMix> usualDays)
    implements Spell {
  private static final int USUAL_DAYS = 28;
  private static final int FEWEST_USUAL_DAYS = 3;
  private static final double SILENT_SHARE = 0.05;

  /** Fewer than this can be missing by chance. */
  private static final double FEWEST_MOVEMENTS = 20;

  /** A longer silence does not count towards the usual share. */
  private static final int LONGEST_USUAL_DAYS = 7;

  /**
   * A runway that has fallen silent so often, and come back, does so by habit, for up to so many
   * times as long.
   */
  private static final int HABIT = 3;

  /** Below this, the test for a fall puts the day's traffic back. */
  private static final double HOLDS_SHARE = 0.85;

  /** Among whole days. */
  static List<Spell> among(NavigableMap<Long, DayMix> wholeDays, Airport airport) {
    List<Map.Entry<Long, DayMix>> days =
        wholeDays.entrySet().stream().filter(day -> day.getValue().named() > 0).toList();
    List<Spell> spells = new ArrayList<>();
    for (int runway = 0;
        runway < airport.runways().size() && airport.runways().size() > 1;
        runway++) {
      spells.addAll(on(runway, days, airport));
    }
    return spells;
  }

  private static List<SilentRunway> on(
      int runway, List<Map.Entry<Long, DayMix>> days, Airport airport) {
    record Run(SilentRunway spell, int days, double expected) {}
    List<Run> runs = new ArrayList<>();
    NavigableMap<Long, DayMix> usualDays = new TreeMap<>();
    double own = 0;
    double named = 0;
    for (int first = 0; first < days.size(); ) {
      double share = usualDays.size() < FEWEST_USUAL_DAYS ? 0 : own / named;
      int end = first;
      double expected = 0;
      while (end < days.size()
          && days.get(end).getValue().on(runway)
              < SILENT_SHARE * share * days.get(end).getValue().named()) {
        expected += share * days.get(end++).getValue().named();
      }
      if (end > first) {
        DayMix usual = new DayMix(airport.ends());
        usualDays.values().forEach(day -> usual.add(day, 1));
        Runway silent = airport.runways().get(runway);
        runs.add(
            new Run(
                new SilentRunway(
                    runway,
                    silent.first().name() + "/" + silent.second().name(),
                    days.get(first).getKey(),
                    end < days.size() ? days.get(end - 1).getKey() + 1 : Long.MAX_VALUE,
                    usual,
                    new TreeMap<>(usualDays)),
                end - first,
                expected));
      }
      end = Math.max(end, first + 1);
      for (Map.Entry<Long, DayMix> day :
          days.subList(first, end - first > LONGEST_USUAL_DAYS ? first : end)) {
        usualDays.put(day.getKey(), day.getValue());
        own += day.getValue().on(runway);
        named += day.getValue().named();
        if (usualDays.size() > USUAL_DAYS) {
          DayMix oldest = usualDays.pollFirstEntry().getValue();
          own -= oldest.on(runway);
          named -= oldest.named();
        }
      }
      first = end;
    }
    int habitDays =
        runs.stream()
            .filter(run -> run.spell.endDay < Long.MAX_VALUE)
            .map(Run::days)
            .sorted(Comparator.reverseOrder())
            .skip(HABIT - 1)
            .findFirst()
            .orElse(0);
    return runs.stream()
        .filter(run -> run.expected >= FEWEST_MOVEMENTS && run.days > HABIT * habitDays)
        .map(Run::spell)
        .toList();
  }

  @Override
  public DoubtKind kind() {
    return AirportDoubts.SILENT_RUNWAY;
  }

  @Override
  public String key() {
    return "silent/" + name + "/" + LocalDate.ofEpochDay(firstDay);
  }

  /** On a day that fell, only what the other runways have above their usual has moved. */
  @Override
  public double share(long day, DayMix mix) {
    double usualShare = usual.on(runway) / usual.named();
    if (mix.on(runway) >= SILENT_SHARE * usualShare * mix.named()) {
      return 0;
    }
    double usualDay =
        usualDays.entrySet().stream()
            .filter(each -> Math.floorMod(day - each.getKey(), 7) == 0)
            .mapToDouble(each -> each.getValue().named())
            .min()
            .orElse(usual.named() / usualDays.size());
    return mix.named() >= HOLDS_SHARE * usualDay
        ? 1
        : Math.max(
            0,
            Math.min(1, (mix.named() - (1 - usualShare) * usualDay) / (usualShare * mix.named())));
  }

  /** Each class gets the runway's usual share of it. */
  @Override
  public List<TrafficGroup> changes(DayMix doubted) {
    List<TrafficGroup> changes = new ArrayList<>();
    for (int aircraft = 0; aircraft < DayMix.CLASSES.size(); aircraft++) {
      int ofClass = aircraft;
      double usualOfClass = usual.sum(each -> each < usual.runways() ? usual.of(each, ofClass) : 0);
      double share =
          usualOfClass > 0
              ? usual.of(runway, aircraft) / usualOfClass
              : usual.on(runway) / usual.named();
      double moved = 0;
      double movedM2 = 0;
      for (int other = 0; other < usual.runways(); other++) {
        double there = doubted.of(other, aircraft);
        if (other != runway && there > 0) {
          changes.addAll(
              doubted.spread(
                  other, aircraft, -share * there, doubted.areaM2(other, aircraft) / there));
          moved += share * there;
          movedM2 += share * doubted.areaM2(other, aircraft);
        }
      }
      double usualM2 =
          usual.of(runway, aircraft) > 0
              ? usual.areaM2(runway, aircraft) / usual.of(runway, aircraft)
              : 0;
      changes.addAll(usual.spread(runway, aircraft, moved, Math.max(usualM2, movedM2 / moved)));
    }
    return changes;
  }

  @Override
  public String sentence(double movements, String period) {
    return "runway "
        + name
        + " has had next to nothing "
        + period
        + " while the total held, so "
        + Sentences.about(movements, "movement")
        + " may name the wrong runway. Load them with the right one";
  }
}
