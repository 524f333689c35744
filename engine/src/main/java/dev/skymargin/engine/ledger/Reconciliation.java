package dev.skymargin.engine.ledger;

import static dev.skymargin.engine.doubt.LocalDays.SLOT_MS;
import static dev.skymargin.engine.site.Timing.HOUR_MS;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;

/**
 * What a ledger's whole days lack, and what the next should have. It follows from the ledger alone,
 * and stands until one of those days changes.
 */
final class Reconciliation {
  /**
   * Before a weekday has been trusted, its hours are held against the quietest of this many other
   * days, or more.
   */
  private static final int FEWEST_OTHER_DAYS = 3;

  /** Less than this is rounding. */
  private static final double LEAST_DIFFERENCE = 0.5;

  private static final List<Operation> OPERATIONS = List.of(Operation.landing, Operation.takeoff);

  final long firstDay;
  final long today;
  final DayTests tests;
  final LastHours lastHours;
  final List<Gap> gaps = new ArrayList<>();

  /** The time for which a second source takes the place of our own tests. */
  final NavigableMap<Long, Long> counted;

  private final Ledger ledger;
  private final long keptFromDay;
  private final Map<Long, double[]> usualSlots = new HashMap<>();

  /** A count that has not ended is taken in proportion, up to this hour. */
  private final long hourMs;

  private final long nextCountEndsMs;
  private final long firstCountMs;
  private long closedToMs;

  Reconciliation(Ledger ledger, long keptFromDay, long testedToMs, long asOfMs) {
    this.ledger = ledger;
    this.keptFromDay = keptFromDay;
    today = ledger.days.dayOf(testedToMs);
    hourMs = asOfMs - Math.floorMod(asOfMs, HOUR_MS);
    NavigableSet<SecondSource.Count> unfinished = ledger.secondSource.endingAfter(asOfMs);
    nextCountEndsMs = unfinished.isEmpty() ? Long.MAX_VALUE : unfinished.first().toMs();
    closedToMs = startMs(today);
    counted = ledger.secondSource.stretches(startMs(keptFromDay), this::vouchesForAll);
    NavigableMap<Long, Long> all =
        ledger.secondSource.stretches(startMs(keptFromDay), count -> true);
    firstCountMs = all.isEmpty() ? Long.MAX_VALUE : all.firstKey();
    firstDay = firstDay();

    double[] seen = new double[(int) (today - firstDay)];
    Arrays.setAll(seen, day -> ledger.seenOn(firstDay + day));
    double[] levels = new double[seen.length];
    Arrays.fill(levels, Double.NaN);
    DayTests unaided = new DayTests(seen, levels.clone(), ledger.seen.size());
    if (!all.isEmpty()) {
      addDifferences(unaided, levels, asOfMs);
    }
    tests = counted.isEmpty() ? unaided : new DayTests(seen, levels, ledger.seen.size());
    for (int day = 0; day < seen.length; day++) {
      if (tests.shortfall(day) > 0) {
        gaps.add(
            shortfall(
                tests.isOutage(day) ? DoubtKind.OUTAGE : DoubtKind.FALL,
                startMs(firstDay + day),
                startMs(firstDay + day + 1),
                tests.shortfall(day)));
      }
    }
    addLosses(keptFromDay, today, gaps);
    lastHours = new LastHours(ledger, this);
  }

  boolean standsAt(long testedToMs, long asOfMs) {
    return ledger.days.dayOf(testedToMs) == today
        && ledger.days.dayOf(asOfMs) - ledger.keptDays == keptFromDay
        && (nextCountEndsMs == Long.MAX_VALUE
            || (asOfMs < nextCountEndsMs && asOfMs < hourMs + HOUR_MS));
  }

  /** A change from this time on leaves the reconciliation as it is. */
  long closedToMs() {
    return closedToMs;
  }

  /**
   * A test's finding, less what a second source speaks of and what is known to have been lost: they
   * are the same traffic.
   */
  Gap shortfall(DoubtKind kind, long fromMs, long toMs, double amount) {
    double lost = 0;
    for (Ledger.Loss loss : ledger.losses) {
      lost += loss.timeline().between(fromMs, toMs);
    }
    double unexplained =
        Math.max(0, amount - lost) * (1 - SecondSource.share(counted, fromMs, toMs));
    long day = ledger.days.dayOf(fromMs);
    return new Gap(
        kind,
        null,
        fromMs,
        toMs,
        unexplained,
        true,
        edgeMs -> unexplained * shareFrom(edgeMs, fromMs, toMs),
        kind == DoubtKind.OUTAGE
            ? startMs(firstDay + tests.standInWeek((int) (day - firstDay)))
            : 0);
  }

  /** The known losses of the days in {@code [fromDay, endDay)}. */
  void addLosses(long fromDay, long endDay, List<Gap> found) {
    for (Ledger.Loss loss : ledger.losses) {
      if (loss.timeline().isEmpty()) {
        continue;
      }
      for (long day : loss.timeline().daysFrom(fromDay).headSet(endDay)) {
        long toMs = startMs(day + 1);
        LongToDoubleFunction from = timeMs -> uncounted(loss.timeline(), timeMs, toMs);
        found.add(
            new Gap(
                loss.kind(),
                loss.operation(),
                startMs(day),
                toMs,
                from.applyAsDouble(startMs(day)),
                false,
                from,
                0));
      }
    }
  }

  /** What each quarter of an hour of a day usually has. All 0 if that is not known. */
  double[] usualSlots(long day) {
    return usualSlots.computeIfAbsent(day, this::findUsualSlots);
  }

  private double[] findUsualSlots(long day) {
    double[] slots = new double[(int) ((startMs(day + 1) - startMs(day)) / SLOT_MS)];
    if (day < firstDay || day > today) {
      return slots;
    }
    int index = (int) (day - firstDay);
    List<Integer> references = tests.references(index);
    double usual = tests.usual(index);
    if (references.size() < FEWEST_OTHER_DAYS) {
      // The hours of one or two days are too uneven to go by.
      List<Integer> others = tests.lastTrusted(index, 1, DayTests.WEEK);
      references =
          others.size() < FEWEST_OTHER_DAYS
              ? List.of()
              : Stream.concat(references.stream(), others.stream()).distinct().toList();
      usual =
          Double.isNaN(usual) ? others.stream().mapToDouble(tests::level).min().orElse(0) : usual;
    }
    double all = 0;
    for (int reference : references) {
      all += ledger.seenOn(firstDay + reference);
    }
    for (int reference : all > 0 ? references : List.<Integer>of()) {
      for (Timeline timeline : ledger.seen) {
        timeline.addSlots(firstDay + reference, usual / all, slots);
      }
    }
    return slots;
  }

  /** The share of a gap that lies after a time: where the hours show it, or else by time. */
  private double shareFrom(long edgeMs, long fromMs, long toMs) {
    double whole = usualBetween(fromMs, toMs) - ledger.seenBetween(fromMs, toMs, null);
    return whole > 0
        ? (usualBetween(edgeMs, toMs) - ledger.seenBetween(edgeMs, toMs, null)) / whole
        : (double) (toMs - edgeMs) / (double) (toMs - fromMs);
  }

  /** Inside one day. */
  double usualBetween(long fromMs, long toMs) {
    long day = ledger.days.dayOf(fromMs);
    long slotMs = startMs(day);
    double usual = 0;
    for (double slot : usualSlots(day)) {
      usual +=
          slot
              * (double) Math.max(0, Math.min(toMs, slotMs + SLOT_MS) - Math.max(fromMs, slotMs))
              / SLOT_MS;
      slotMs += SLOT_MS;
    }
    return usual;
  }

  private double uncounted(Timeline lost, long fromMs, long toMs) {
    double amount = lost.between(fromMs, toMs);
    for (Map.Entry<Long, Long> stretch :
        counted.subMap(requireNonNullElse(counted.floorKey(fromMs), fromMs), toMs).entrySet()) {
      amount -=
          lost.between(Math.max(fromMs, stretch.getKey()), Math.min(toMs, stretch.getValue()));
    }
    return amount;
  }

  /**
   * A count of one operation does, as the balance guards the other. But that none took off says
   * nothing of the landings.
   */
  private boolean vouchesForAll(SecondSource.Count count) {
    Operation other =
        count.operation() == Operation.landing ? Operation.takeoff : Operation.landing;
    return count.operation() == null
        || (double) count.expected()
            >= ledger.seenBetween(count.fromMs(), Math.min(count.toMs(), startMs(today)), other)
                / 2;
  }

  private long firstDay() {
    long first = today;
    for (Timeline timeline : ledger.seen) {
      first =
          Math.min(
              first,
              requireNonNullElse(timeline.daysFrom(keptFromDay).ceiling(keptFromDay), today));
    }
    Long sinceMs = ledger.timing.sinceMs();
    first = sinceMs == null ? first : Math.min(first, ledger.days.dayOf(sinceMs));
    first = Math.min(first, ledger.days.dayOf(Math.min(firstCountMs, startMs(today))));
    return Math.min(today, Math.max(first, keptFromDay));
  }

  /**
   * Adds what a second source counted and we did not see, and sets the level of each day that it
   * speaks of.
   */
  private void addDifferences(DayTests unaided, double[] levels, long asOfMs) {
    // For all traffic, then for each operation.
    double[][] missing =
        new double[1 + OPERATIONS.size()][(int) (ledger.days.dayOf(asOfMs) - firstDay) + 1];
    for (SecondSource.Count count : ledger.secondSource.endingAfter(startMs(firstDay))) {
      Operation operation = count.operation();
      spread(
          count,
          count.toMs() <= asOfMs ? count.toMs() : hourMs,
          unaided,
          missing[operation == null ? 0 : 1 + OPERATIONS.indexOf(operation)]);
    }
    for (int day = 0; day < missing[0].length; day++) {
      long fromMs = startMs(firstDay + day);
      long toMs = startMs(firstDay + day + 1);
      missing[0][day] = Math.max(0, missing[0][day] - missing[1][day] - missing[2][day]);
      double level = ledger.seenOn(firstDay + day);
      for (int part = 0; part < missing.length; part++) {
        double amount = missing[part][day];
        level += amount;
        if (amount > 0) {
          long startMs = Math.max(fromMs, firstCountMs);
          long endMs = Math.min(toMs, closedToMs);
          gaps.add(
              new Gap(
                  DoubtKind.SECOND_SOURCE,
                  part == 0 ? null : OPERATIONS.get(part - 1),
                  startMs,
                  endMs,
                  amount,
                  SecondSource.share(counted, startMs, endMs) == 1,
                  edgeMs -> amount * (double) (endMs - edgeMs) / (double) (endMs - startMs),
                  0));
        }
      }
      if (day < levels.length && SecondSource.share(counted, fromMs, toMs) >= 0.5) {
        levels[day] = level;
      }
    }
  }

  /**
   * A difference goes first to the days that look short, so that a short window gets its part. The
   * rest is spread evenly.
   */
  private void spread(SecondSource.Count count, long toMs, DayTests unaided, double[] missing) {
    long fromMs = Math.max(count.fromMs(), startMs(firstDay));
    if (toMs <= fromMs) {
      return;
    }
    closedToMs = Math.max(closedToMs, toMs + Math.floorMod(-toMs, SLOT_MS));
    double expected =
        (double) count.expected()
            * (double) (toMs - fromMs)
            / (double) (count.toMs() - count.fromMs());
    // A count that ends inside a slot is held against all of it, as a slot's own times are not
    // kept.
    double difference =
        expected
            - ledger.seenBetween(fromMs, toMs + Math.floorMod(-toMs, SLOT_MS), count.operation());
    int first = (int) (ledger.days.dayOf(fromMs) - firstDay);
    int last = (int) (ledger.days.dayOf(toMs - 1) - firstDay);
    IntToDoubleFunction shortfall = day -> day < today - firstDay ? unaided.shortfall(day) : 0;
    double shortfalls = 0;
    for (int day = first; day <= last; day++) {
      shortfalls += shortfall.applyAsDouble(day);
    }
    double located = Math.min(difference, shortfalls);
    for (int day = first; day <= last && difference >= LEAST_DIFFERENCE; day++) {
      long insideMs =
          Math.min(toMs, startMs(firstDay + day + 1)) - Math.max(fromMs, startMs(firstDay + day));
      missing[day] =
          Math.max(
              missing[day],
              (located > 0 ? located * shortfall.applyAsDouble(day) / shortfalls : 0)
                  + (difference - located) * (double) insideMs / (double) (toMs - fromMs));
    }
  }

  private long startMs(long day) {
    return ledger.days.startMs(day);
  }
}
