package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.TrafficGroup;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Days on which the crash rate or the crash-weighted area was over a quarter below the week before.
 * A logger that is stuck on one type looks like this, and so do freighters that lose their mark.
 */
record MixFall(Measure measure, long firstDay, long endDay, DayMix usual) implements Spell {
  private static final int WEEK = 7;
  private static final int USUAL_DAYS = 28;
  private static final int FEWEST_DAYS = 3;
  private static final double FALL_SHARE = 0.75;
  private static final double RECOVERED_SHARE = 0.875;

  /** More traffic of a safer kind lowers a mean too, but not the total. */
  private static final double TOTAL_SHARE = 0.9;

  /** The test runs every day, so that three would be crossed by chance each year. */
  private static final double DEVIATIONS = 4;

  /** Of a crash's area, over its mean: about that of a mix of business jets and wide bodies. */
  private static final double AREA_VARIATION = 0.5;

  /**
   * Sums over movements of a known class. Light aircraft have a law of their own, and are in the
   * first alone.
   */
  private record Sums(
      double all, double movements, double crashes, double crashesSquared, double destroyedM2) {
    static final Sums NONE = new Sums(0, 0, 0, 0, 0);

    static Sums of(DayMix mix, CrashRates rates) {
      Sums sums = NONE;
      for (int aircraft = 0; aircraft < DayMix.CLASSES.size(); aircraft++) {
        int ofClass = aircraft;
        AircraftClass aircraftClass = DayMix.CLASSES.get(aircraft);
        double movements = mix.sum(runway -> mix.of(runway, ofClass));
        if (aircraftClass == AircraftClass.LIGHT) {
          sums = sums.plus(new Sums(movements, 0, 0, 0, 0));
        } else if (aircraftClass != null) {
          double rate = rates.perMovement(aircraftClass);
          sums =
              sums.plus(
                  new Sums(
                      movements,
                      movements,
                      movements * rate,
                      movements * rate * rate,
                      rate * mix.sum(runway -> mix.areaM2(runway, ofClass))));
        }
      }
      return sums;
    }

    Sums plus(Sums other) {
      return new Sums(
          all + other.all,
          movements + other.movements,
          crashes + other.crashes,
          crashesSquared + other.crashesSquared,
          destroyedM2 + other.destroyedM2);
    }
  }

  /** What fell. Each is a mean: a total over a base. */
  enum Measure {
    RATE("the aircraft's crash rate"),
    AREA("the area that a crash destroys"),
    NOT_LIGHT("the share of aircraft that are not light");

    private final String words;

    Measure(String words) {
      this.words = words;
    }

    private double total(Sums sums) {
      return switch (this) {
        case RATE -> sums.crashes;
        case AREA -> sums.destroyedM2;
        case NOT_LIGHT -> sums.movements;
      };
    }

    private double base(Sums sums) {
      return switch (this) {
        case RATE -> sums.movements;
        case AREA -> sums.crashes;
        case NOT_LIGHT -> sums.all;
      };
    }

    private double mean(Sums sums) {
      return total(sums) / base(sums);
    }

    /**
     * Of the mean of some days, over that mean: by chance alone, where each aircraft makes two
     * movements, or as those days really vary, if that is more.
     */
    private double variance(Collection<Sums> days) {
      Sums all = sum(days);
      double perAircraft = all.crashesSquared / (all.crashes * all.crashes);
      double byChance =
          2
              * switch (this) {
                case RATE -> perAircraft - 1 / all.movements;
                case AREA -> AREA_VARIATION * AREA_VARIATION * perAircraft;
                case NOT_LIGHT -> 1 / all.movements - 1 / all.all;
              };
      double squares = 0;
      for (Sums day : days) {
        double off = (total(day) - mean(all) * base(day)) / total(all);
        squares += off * off;
      }
      return Math.max(byChance, squares);
    }

    /** {@code before} are the last trusted days of the weekdays in {@code after}. */
    private boolean fell(Sums before, Sums after, Collection<Sums> trusted) {
      if (!(mean(after) < FALL_SHARE * mean(before)
          && total(after) < TOTAL_SHARE * total(before))) {
        return false;
      }
      Sums usual = sum(trusted);
      double share = mean(after) / mean(usual);
      return share < FALL_SHARE
          && (1 - share) * (1 - share)
              > DEVIATIONS * DEVIATIONS * variance(trusted) * (1 + base(usual) / base(before));
    }
  }

  /** Among whole days. A fall that is confirmed is the new usual. */
  static List<Spell> among(
      NavigableMap<Long, DayMix> wholeDays, Airport airport, Predicate<String> isConfirmed) {
    NavigableMap<Long, Sums> days = new TreeMap<>();
    wholeDays.forEach((day, mix) -> days.put(day, Sums.of(mix, airport.crashRates())));
    days.values().removeIf(sums -> sums.all <= 0);
    List<Spell> spells = new ArrayList<>();
    NavigableMap<Long, Sums> trusted = new TreeMap<>();
    for (Long day = days.isEmpty() ? null : days.firstKey(); day != null; ) {
      Measure measure = fallAt(day, days, trusted);
      if (measure == null) {
        trusted.put(day, requireNonNull(days.get(day)));
        if (trusted.size() > USUAL_DAYS) {
          trusted.pollFirstEntry();
        }
        day = days.higherKey(day);
        continue;
      }
      double usualMean = measure.mean(sum(trusted.values()));
      long first =
          firstDay(
              days.tailMap(day, true), sums -> measure.mean(sums) < RECOVERED_SHARE * usualMean);
      long end = endDay(days.tailMap(first, true), measure, usualMean);
      DayMix usual = new DayMix(airport.ends());
      trusted.keySet().forEach(each -> usual.add(requireNonNull(wholeDays.get(each)), 1));
      MixFall fall = new MixFall(measure, first, end, usual);
      if (isConfirmed.test(fall.key())) {
        trusted.clear();
        day = first;
      } else {
        spells.add(fall);
        day = days.ceilingKey(end);
      }
    }
    return spells;
  }

  /**
   * Holds the week from a day against the last trusted days of those weekdays, and against all of
   * them.
   */
  private static @Nullable Measure fallAt(
      long day, NavigableMap<Long, Sums> days, NavigableMap<Long, Sums> trusted) {
    Sums[] byWeekday = new Sums[WEEK];
    trusted.forEach((each, sums) -> byWeekday[Math.floorMod(each, WEEK)] = sums);
    Sums before = Sums.NONE;
    Sums after = Sums.NONE;
    int pairs = 0;
    for (Map.Entry<Long, Sums> each : days.subMap(day, day + WEEK).entrySet()) {
      Sums earlier = byWeekday[Math.floorMod(each.getKey(), WEEK)];
      if (earlier != null) {
        before = before.plus(earlier);
        after = after.plus(each.getValue());
        pairs++;
      }
    }
    for (Measure measure : Measure.values()) {
      if (pairs >= FEWEST_DAYS
          && trusted.size() >= WEEK
          && measure.fell(before, after, trusted.values())) {
        return measure;
      }
    }
    return null;
  }

  /** The first day from which a week is back at the usual, and that is not itself low. */
  private static long endDay(NavigableMap<Long, Sums> days, Measure measure, double usualMean) {
    for (long day : days.tailMap(days.firstKey(), false).keySet()) {
      if (measure.mean(sum(days.subMap(day, day + WEEK).values())) >= RECOVERED_SHARE * usualMean
          && days.tailMap(day).size() >= FEWEST_DAYS
          && measure.mean(requireNonNull(days.get(day))) >= FALL_SHARE * usualMean) {
        return day;
      }
    }
    return Long.MAX_VALUE;
  }

  private static long firstDay(NavigableMap<Long, Sums> days, Predicate<Sums> test) {
    return days.entrySet().stream()
        .filter(day -> test.test(day.getValue()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(days.firstKey());
  }

  private static Sums sum(Collection<Sums> days) {
    return days.stream().reduce(Sums.NONE, Sums::plus);
  }

  @Override
  public DoubtKind kind() {
    return DoubtKind.MIX_FALL;
  }

  @Override
  public String key() {
    return "mix/" + LocalDate.ofEpochDay(firstDay);
  }

  /** Each runway's movements get its usual aircraft, or the site's if it had none. */
  @Override
  public List<TrafficGroup> changes(DayMix doubted) {
    List<TrafficGroup> changes = new ArrayList<>();
    int known = DayMix.CLASSES.size() - 1;
    for (int runway = 0; runway <= usual.runways(); runway++) {
      int own = runway;
      IntPredicate like = each -> each == own || usual.on(own) - usual.of(own, known) <= 0;
      double movements = doubted.on(runway) - doubted.of(runway, known);
      double usualMovements =
          usual.sum(each -> like.test(each) ? usual.on(each) - usual.of(each, known) : 0);
      for (int aircraft = 0; aircraft < known; aircraft++) {
        int ofClass = aircraft;
        double there = doubted.of(runway, aircraft);
        double usually = usual.sum(each -> like.test(each) ? usual.of(each, ofClass) : 0);
        changes.addAll(
            doubted.spread(runway, aircraft, -there, doubted.areaM2(runway, aircraft) / there));
        changes.addAll(
            doubted.spread(
                runway,
                aircraft,
                movements * usually / usualMovements,
                usual.sum(each -> like.test(each) ? usual.areaM2(each, ofClass) : 0) / usually));
      }
    }
    return changes;
  }

  @Override
  public String sentence(double movements, String period) {
    return measure.words
        + " has been over a quarter below the usual "
        + period
        + ", so "
        + Sentences.about(movements, "movement")
        + " may have the wrong type, mass or cargo mark. Load them with the right ones";
  }
}
