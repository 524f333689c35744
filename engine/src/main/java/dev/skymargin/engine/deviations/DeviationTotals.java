package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.deviations.LevelBustFigures.Weights;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.HeightDeviationGroup;
import dev.skymargin.schemas.LateralDeviationGroup;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The groups of a site's totals that sort its deviations by cause, place and month, and one
 * window's amounts in them.
 */
public record DeviationTotals(SortedMap<String, long[]> byGroup) {
  /** The callsign of a nil return. */
  public static final String NIL = "NIL";

  /**
   * Categories and fixes are a sender's text, of which there is no end, and an assessment must stay
   * small.
   */
  private static final int MOST_GROUPS = 20;

  /** Senders' text is in capitals, so none is this. */
  private static final String OTHERS = "others";

  /** Before a category: lateral deviations, and the gross ones among them. */
  private static final String LATERAL = "lateral:";

  /** Before a category and a fix, with a line feed between, which neither can hold. */
  private static final String CAUSE = "height cause:";

  private static final String MONTH = "height month:";

  // The amounts of both.
  private static final int REPORTS = 0;
  private static final int DURATION_MS = 1;
  private static final int LEVELS = 2;
  private static final int ASSUMED = 3;
  private static final int NIL_RETURNS = 4;
  private static final int WEIGHTLESS = 5;
  private static final int AMOUNTS = 6;

  public static void tallyLateral(
      long timeMs, @Nullable String category, boolean gross, Tally tally) {
    tally.add(timeMs, LATERAL + requireNonNullElse(category, ""), 1, gross ? 1 : 0);
  }

  static void tallyHeight(Held<HeightDeviations.Bust> held, Tally tally) {
    HeightDeviations.Bust bust = held.fact();
    long[] amounts = new long[AMOUNTS];
    if (bust.callsign().equals(NIL)) {
      amounts[NIL_RETURNS] = 1;
    } else {
      amounts[REPORTS] = 1;
      amounts[DURATION_MS] = bust.durationMs();
      amounts[LEVELS] = requireNonNullElse(bust.levelsCrossed(), 0L);
      amounts[ASSUMED] = bust.isAssumed() ? 1 : 0;
      amounts[WEIGHTLESS] =
          bust.seconds() == null && !bust.isAssumed() && amounts[LEVELS] == 0 ? 1 : 0;
      tally.add(
          held.timeMs(),
          CAUSE
              + requireNonNullElse(bust.category(), "")
              + "\n"
              + requireNonNullElse(bust.fix(), ""),
          amounts);
    }
    tally.add(held.timeMs(), MONTH + month(held.timeMs()), amounts);
  }

  public List<LevelBusts.Cause> causes() {
    return under(CAUSE, name -> name).entrySet().stream()
        .map(
            cause ->
                new LevelBusts.Cause(
                    named(category(cause.getKey())),
                    named(fix(cause.getKey())),
                    cause.getValue()[DURATION_MS] / 1000.0,
                    (double) cause.getValue()[LEVELS]))
        .toList();
  }

  /**
   * The doubt on the height deviations that give no time at a wrong level and cross no level, if
   * there are any.
   *
   * @param longest how long one may have lasted, such as "the whole route"
   */
  public @Nullable Doubt untimed(String window, long edgeMs, long asOfMs, String longest) {
    long[] all = under(MONTH, month -> "").getOrDefault("", new long[AMOUNTS]);
    double reports = (double) (all[ASSUMED] + all[WEIGHTLESS]);
    if (reports == 0) {
      return null;
    }
    String reason =
        "no time is known for "
            + Sentences.about(reports, "height deviation")
            + ", which may have lasted "
            + longest
            + ". Give the seconds, and load the reports again";
    return DeviationDoubts.NO_TIME.doubt(
        window, DeviationDoubts.HEIGHT, edgeMs, asOfMs, reports, reason);
  }

  /** {@code byHour} is the site's traffic in each hour of the day. */
  public Breakdown breakdown(
      String window, List<Long> byHour, long asOfMs, @Nullable Weights weights) {
    return Breakdown.newBuilder()
        .setWindow(window)
        .setFlightsByHour(byHour)
        .setLateralDeviationsByCategory(lateralByCategory())
        .setHeightDeviationsByMonth(heightByMonth(asOfMs, weights))
        .setHeightDeviationsByCategory(heightBy(DeviationTotals::category, weights))
        .setHeightDeviationsByFix(heightBy(DeviationTotals::fix, weights))
        .build();
  }

  private List<LateralDeviationGroup> lateralByCategory() {
    return largestFirst(under(LATERAL, name -> name), amounts -> (double) amounts[1]).stream()
        .map(
            group ->
                LateralDeviationGroup.newBuilder()
                    .setName(named(group.getKey()))
                    .setReports(group.getValue()[0])
                    .setGross(group.getValue()[1])
                    .build())
        .toList();
  }

  /**
   * Every month from the first with a record to the present one, so that a month with no return
   * shows.
   */
  private List<HeightDeviationGroup> heightByMonth(long asOfMs, @Nullable Weights weights) {
    SortedMap<String, long[]> months = under(MONTH, name -> name);
    if (!months.isEmpty()) {
      for (YearMonth month = YearMonth.parse(months.firstKey());
          !month.isAfter(month(asOfMs));
          month = month.plusMonths(1)) {
        months.putIfAbsent(month.toString(), new long[AMOUNTS]);
      }
    }
    return months.entrySet().stream().map(month -> group(month, weights)).toList();
  }

  private List<HeightDeviationGroup> heightBy(
      Function<String, String> part, @Nullable Weights weights) {
    return largestFirst(under(CAUSE, part), amounts -> weights == null ? 0 : risk(amounts, weights))
        .stream()
        .map(each -> group(each, weights))
        .toList();
  }

  private static HeightDeviationGroup group(
      Map.Entry<String, long[]> group, @Nullable Weights weights) {
    long[] amounts = group.getValue();
    return HeightDeviationGroup.newBuilder()
        .setName(named(group.getKey()))
        .setReports(amounts[REPORTS])
        .setNilReturns(amounts[NIL_RETURNS])
        .setSeconds(amounts[DURATION_MS] / 1000.0)
        .setLevelsCrossed(amounts[LEVELS])
        .setRisk(weights == null ? null : risk(amounts, weights))
        .build();
  }

  private static double risk(long[] amounts, Weights weights) {
    return weights.risk(amounts[DURATION_MS] / 1000.0, (double) amounts[LEVELS]);
  }

  /** The groups with a prefix, summed by a part of the rest of their names. */
  private SortedMap<String, long[]> under(String prefix, Function<String, String> part) {
    SortedMap<String, long[]> sums = new TreeMap<>();
    // A semicolon follows the prefix's colon.
    byGroup
        .subMap(prefix, prefix.replace(':', ';'))
        .forEach(
            (group, amounts) ->
                sums.merge(
                    part.apply(group.substring(prefix.length())), amounts, DeviationTotals::sum));
    return sums;
  }

  /** By a size, then by their reports. The smallest are put together. */
  private static List<Map.Entry<String, long[]>> largestFirst(
      SortedMap<String, long[]> groups, ToDoubleFunction<long[]> size) {
    List<Map.Entry<String, long[]>> sorted = new ArrayList<>(groups.entrySet());
    sorted.sort(
        Map.Entry.comparingByValue(
            Comparator.comparingDouble(size)
                .thenComparingLong(amounts -> amounts[REPORTS])
                .reversed()));
    if (sorted.size() > MOST_GROUPS) {
      List<Map.Entry<String, long[]>> rest = sorted.subList(MOST_GROUPS - 1, sorted.size());
      long[] others =
          rest.stream().map(Map.Entry::getValue).reduce(DeviationTotals::sum).orElseThrow();
      rest.clear();
      sorted.add(Map.entry(OTHERS, others));
    }
    return sorted;
  }

  private static long[] sum(long[] one, long[] other) {
    long[] sum = new long[one.length];
    Arrays.setAll(sum, i -> one[i] + other[i]);
    return sum;
  }

  private static YearMonth month(long timeMs) {
    return YearMonth.from(Instant.ofEpochMilli(timeMs).atOffset(ZoneOffset.UTC));
  }

  private static String category(String cause) {
    return cause.substring(0, cause.indexOf('\n'));
  }

  private static String fix(String cause) {
    return cause.substring(cause.indexOf('\n') + 1);
  }

  private static @Nullable String named(String text) {
    return text.isEmpty() ? null : text;
  }
}
