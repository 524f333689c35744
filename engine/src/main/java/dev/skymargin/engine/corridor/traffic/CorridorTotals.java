package dev.skymargin.engine.corridor.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.figures.CorridorFigures;
import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.deviations.DeviationTotals;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.deviations.LevelBusts;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.LevelUse;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The groups of a corridor's running totals, and one window's amounts in them. */
record CorridorTotals(SortedMap<String, long[]> byGroup) {
  /** Passings, the sum of their speeds in 0.001 kt, and those of unknown direction. */
  static final String PASSINGS = "passings";

  /** Proximate pairs, and the sum of their speed differences in 0.001 kt. */
  static final String SAME = Sample.SAME;

  static final String OPPOSITE = Sample.OPPOSITE;

  /** The same for same-direction pairs within an hour. */
  static final String SAME_WITHIN_HOUR = "same within an hour";

  /** Before {@link #SAME} or {@link #OPPOSITE}: the pairs on one route, 1,000 ft apart. */
  static final String VERTICAL = Sample.VERTICAL;

  static final String GROSS_DEVIATIONS = "gross deviations";

  private static final String FLEET = "fleet ";

  /** Passings, same-direction pairs and opposite ones. */
  private static final String LEVEL = "level ";

  /** Tracked passings, and the sum of their offsets in 0.001 NM, in bins 2% wide. */
  private static final String OFFSET = "offset ";

  /** Before an hour of the day in UTC: passings. */
  private static final String HOUR = "hour ";

  /** Before the epoch day of a Monday in UTC: a {@link Sizes}. */
  private static final String WEEK = "week ";

  /** Made once, as to make and hash a name costs more than to add to its group. */
  private static final List<String> LEVELS =
      IntStream.rangeClosed(0, 700).mapToObj(level -> LEVEL + level).toList();

  private static final List<String> HOURS =
      IntStream.range(0, 24).mapToObj(hour -> HOUR + hour).toList();

  /** Fewer tracked passings say little of how often two overlap. */
  private static final int LEAST_TRACKED = 100;

  /** Passings of a known size, and the sum of span times height, with which the risk grows. */
  record Sizes(long flights, long sumFt2) {
    static final Sizes NONE = new Sizes(0, 0);

    Sizes plus(Sizes other) {
      return new Sizes(flights + other.flights, sumFt2 + other.sumFt2);
    }

    double meanFt2() {
      return (double) sumFt2 / (double) flights;
    }
  }

  /** Passings of one type on one route. */
  record Fleet(int route, String type, long passings) {}

  static String fleetGroup(Passing passing) {
    return FLEET + passing.route() + " " + passing.type();
  }

  static String levelGroup(Passing passing) {
    return passing.level() >= 0 && passing.level() < LEVELS.size()
        ? LEVELS.get(passing.level())
        : LEVEL + passing.level();
  }

  static String hourGroup(long timeMs) {
    return HOURS.get(Math.floorMod(Math.floorDiv(timeMs, Timing.HOUR_MS), 24));
  }

  static String weekGroup(long timeMs) {
    long day = Math.floorDiv(timeMs, Timing.DAY_MS);
    // Day 0 was a Thursday.
    return WEEK + (day - Math.floorMod(day + 3, 7));
  }

  SortedMap<LocalDate, Sizes> sizesByWeek() {
    SortedMap<LocalDate, Sizes> weeks = new TreeMap<>();
    byGroup
        .subMap(WEEK, WEEK + "~")
        .forEach(
            (group, amounts) ->
                weeks.put(
                    LocalDate.ofEpochDay(Long.parseLong(group.substring(WEEK.length()))),
                    new Sizes(amounts[0], amounts[1])));
    return weeks;
  }

  static String offsetGroup(double offsetNm) {
    // All have four digits, so that they sort as numbers.
    return OFFSET + (1000 + StrictMath.round(50 * StrictMath.log1p(1000 * offsetNm)));
  }

  /** A quantile of the offsets, between the two that are nearest in rank. Null if there is none. */
  @Nullable Double offsetNm(double share) {
    Collection<long[]> bins = byGroup.subMap(OFFSET, OFFSET + "~").values();
    long count = bins.stream().mapToLong(bin -> bin[0]).sum();
    if (count == 0) {
      return null;
    }
    double rank = share * (count - 1);
    double belowNm = rankedNm(bins, (long) StrictMath.floor(rank));
    return belowNm
        + (rank - StrictMath.floor(rank))
            * (rankedNm(bins, (long) StrictMath.ceil(rank)) - belowNm);
  }

  /**
   * The share of the pairs of tracked passings that are within a span of each other, or null with
   * too few. It errs high: offsets have no side, and those of one bin count as one.
   */
  private @Nullable Double overlap(double spanFt) {
    List<long[]> bins = List.copyOf(byGroup.subMap(OFFSET, OFFSET + "~").values());
    double spanNm = spanFt / Units.FEET_PER_NM;
    long count = 0;
    long near = 0;
    double pairs = 0;
    int first = 0;
    for (long[] bin : bins) {
      for (; meanNm(bin) - meanNm(bins.get(first)) >= spanNm; first++) {
        near -= bins.get(first)[0];
      }
      pairs += (double) bin[0] * (double) (2 * near + bin[0] - 1);
      near += bin[0];
      count += bin[0];
    }
    return count < LEAST_TRACKED ? null : pairs / ((double) count * (double) (count - 1));
  }

  private static double meanNm(long[] bin) {
    return bin[1] / 1000.0 / bin[0];
  }

  private static double rankedNm(Collection<long[]> bins, long rank) {
    long passed = 0;
    for (long[] bin : bins) {
      passed += bin[0];
      if (passed > rank) {
        return meanNm(bin);
      }
    }
    throw new IllegalArgumentException("there is no offset of rank " + rank);
  }

  /** From the lowest up. */
  List<LevelUse> levels(String window) {
    return byGroup.entrySet().stream()
        .filter(group -> group.getKey().startsWith(LEVEL))
        .map(
            group ->
                new LevelUse(
                    window,
                    Integer.valueOf(group.getKey().substring(LEVEL.length())),
                    group.getValue()[0],
                    group.getValue()[1],
                    group.getValue()[2]))
        .sorted(Comparator.comparingInt(LevelUse::getLevel))
        .toList();
  }

  DeviationTotals deviations() {
    return new DeviationTotals(byGroup);
  }

  Breakdown breakdown(String window, long asOfMs, LevelBustFigures.@Nullable Weights weights) {
    return deviations()
        .breakdown(
            window,
            IntStream.range(0, 24).mapToObj(hour -> count(HOUR + hour)).toList(),
            asOfMs,
            weights);
  }

  long count(String group) {
    return amount(group, 0);
  }

  /** The mean of a group's speeds, or null if it is empty. */
  @Nullable Double meanKt(String group) {
    return Sheet.ratio(amount(group, 1) / 1000.0, (double) count(group));
  }

  long unknownDirections() {
    return amount(PASSINGS, 2);
  }

  List<Fleet> fleets() {
    List<Fleet> fleets = new ArrayList<>();
    byGroup.forEach(
        (group, amounts) -> {
          if (group.startsWith(FLEET)) {
            String[] parts = group.split(" ", 3);
            fleets.add(new Fleet(Integer.parseInt(parts[1]), parts[2], amounts[0]));
          }
        });
    return fleets;
  }

  private long amount(String group, int index) {
    long[] amounts = byGroup.get(group);
    return amounts == null ? 0 : amounts[index];
  }

  /** What these totals come to. {@code longest} gives every window its record of gross errors. */
  Sample sample(
      Corridor corridor, CorridorTotals longest, boolean heightsReported, Findings findings) {
    boolean withOffsets =
        longest.offsetNm(0.5) != null || findings.hasLimitOn(CorridorFigures.OFFSET);
    Map<String, Double> pairs = new HashMap<>();
    Stream.of(SAME, OPPOSITE)
        .flatMap(way -> Stream.of(way, VERTICAL + way))
        .forEach(group -> pairs.put(group, (double) count(group)));
    List<Sample.Fleet> fleets =
        fleets().stream()
            .map(
                fleet ->
                    new Sample.Fleet(
                        corridor.routes().get(fleet.route()).name(),
                        fleet.type(),
                        (double) fleet.passings()))
            .toList();
    double spanFt =
        requireNonNullElse(
            findings.site().fixed().of("mean-span", null),
            Sample.meanSize(fleets, corridor.types()).spanFt());
    return new Sample(
        (double) count(PASSINGS),
        fleets,
        (double) unknownDirections(),
        pairs,
        meanKt(PASSINGS),
        Stream.of(meanKt(SAME), meanKt(SAME_WITHIN_HOUR))
            .filter(Objects::nonNull)
            .max(Double::compare)
            .orElse(null),
        requireNonNullElse(
            findings.site().fixed().of("flights", null), (double) longest.count(PASSINGS)),
        (double) longest.count(GROSS_DEVIATIONS),
        Sample.offsets(withOffsets, subject -> offsetNm(subject.equals("p50") ? 0.5 : 0.95)),
        longest.overlap(spanFt),
        new LevelBusts(heightsReported, deviations().causes()));
  }
}
