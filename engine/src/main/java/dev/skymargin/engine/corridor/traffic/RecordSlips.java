package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.corridor.site.CorridorDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.LevelUse;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The slips that one window's records show, and its figures do not. */
record RecordSlips(
    String window, long edgeMs, long asOfMs, CorridorTotals totals, CorridorTotals longest) {
  private static final double FALLEN_SHARE = 0.75;

  /** Fewer flights of a mixed fleet can be a quarter smaller by chance. */
  private static final int LEAST_FLIGHTS = 50;

  List<Doubt> doubts(Findings findings) {
    return Stream.of(
            smallerTypes(findings),
            totals.deviations().untimed(window, edgeMs, asOfMs, "the whole route"),
            offLevel())
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Flights pair at one level or ten apart, so one at FL349, or at 35, pairs with none. Metric
   * levels all end in 1, so the commonest last digit decides.
   */
  private @Nullable Doubt offLevel() {
    List<LevelUse> levels = totals.levels(window);
    long[] byLastDigit = new long[10];
    levels.stream()
        .filter(level -> level.getLevel() >= 100)
        .forEach(level -> byLastDigit[level.getLevel() % 10] += level.getFlights());
    int usual =
        IntStream.range(0, 10)
            .boxed()
            .min(Comparator.comparingLong(digit -> -byLastDigit[digit]))
            .orElseThrow();
    List<LevelUse> off = levels.stream().filter(level -> level.getLevel() % 10 != usual).toList();
    long flights = off.stream().mapToLong(LevelUse::getFlights).sum();
    return flights == 0
        ? null
        : CorridorDoubts.OFF_LEVEL.doubt(
            window,
            null,
            edgeMs,
            asOfMs,
            2 * flights > totals.count(CorridorTotals.PASSINGS)
                ? null
                : Double.valueOf((double) flights),
            new Suspicion(
                "off-level",
                "pairs may be missed for "
                    + Sentences.about((double) flights, "flight")
                    + " between the usual levels, as at "
                    + off.get(0).getLevel()
                    + ". Give each its cleared flight level, such as 350"));
  }

  /**
   * Holds each week's aircraft against those of the trusted weeks before it, as a feed may stick on
   * a default type. The amount is the flights of this window's mean size that would make up for it.
   */
  private @Nullable Doubt smallerTypes(Findings findings) {
    SortedMap<LocalDate, CorridorTotals.Sizes> inWindow = totals.sizesByWeek();
    CorridorTotals.Sizes all =
        inWindow.values().stream().reduce(CorridorTotals.Sizes.NONE, CorridorTotals.Sizes::plus);
    CorridorTotals.Sizes trusted = CorridorTotals.Sizes.NONE;
    LocalDate since = null;
    double lackingFt2 = 0;
    for (Map.Entry<LocalDate, CorridorTotals.Sizes> week : longest.sizesByWeek().entrySet()) {
      CorridorTotals.Sizes sizes = week.getValue();
      boolean fell =
          trusted.flights() >= LEAST_FLIGHTS
              && (since != null || sizes.flights() >= LEAST_FLIGHTS)
              && sizes.meanFt2() < FALLEN_SHARE * trusted.meanFt2();
      if (!fell) {
        trusted = trusted.plus(sizes);
      } else if (since == null && findings.isConfirmed(key(week.getKey()))) {
        trusted = sizes;
      } else {
        since = since == null ? week.getKey() : since;
        CorridorTotals.Sizes part = inWindow.getOrDefault(week.getKey(), CorridorTotals.Sizes.NONE);
        lackingFt2 += (double) part.flights() * trusted.meanFt2() - (double) part.sumFt2();
      }
    }
    return since == null || lackingFt2 <= 0
        ? null
        : DoubtKind.MIX_FALL.doubt(
            window,
            null,
            Math.max(edgeMs, since.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli()),
            asOfMs,
            lackingFt2 / all.meanFt2(),
            new Suspicion(
                key(since),
                "the aircraft became over a quarter smaller in the week of "
                    + since
                    + ". Check that the types are not stuck on a default"));
  }

  private static String key(LocalDate week) {
    return "smaller-types/" + week;
  }
}
