package dev.skymargin.engine.ledger;

import static dev.skymargin.engine.site.Timing.DAY_MS;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.schemas.DailyTraffic;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Operation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that a ledger lacks at one time, as the doubts of each window. */
public final class Shortfalls {
  private static final int DAYS_SHOWN = 91;

  /** Gaps of one kind that are closer make one doubt. */
  private static final long ONE_DOUBT_MS = 7 * DAY_MS;

  /** Of one kind. Older ones are joined. */
  private static final int MOST_DOUBTS = 4;

  private static final double BALANCE_MOVEMENTS = 20;
  private static final double BALANCE_SHARE = 0.02;

  /** A doubt, and for an outage how much of it has the mix of each week, by the week's start. */
  public record Missing(Doubt doubt, SortedMap<Long, Double> byStandInWeekMs) {}

  private final Ledger ledger;
  private final Reconciliation reconciliation;
  private final @Nullable String route;
  private final long testedToMs;
  private final long asOfMs;
  private final List<Gap> gaps;

  Shortfalls(
      Ledger ledger,
      Reconciliation reconciliation,
      @Nullable String route,
      long testedToMs,
      long asOfMs,
      long changedFromMs) {
    this.ledger = ledger;
    this.reconciliation = reconciliation;
    this.route = route;
    this.testedToMs = testedToMs;
    this.asOfMs = asOfMs;
    gaps = new ArrayList<>(reconciliation.gaps);
    reconciliation.addLosses(reconciliation.today, Long.MAX_VALUE, gaps);
    reconciliation.lastHours.addFalls(testedToMs, changedFromMs, gaps);
  }

  /** A route's doubts. */
  public List<Doubt> in(Timing.Window window, SlidingWindows windows) {
    return in(window, windows, 0, 0).stream().map(Missing::doubt).toList();
  }

  /** An airport's, which has had so many landings and take-offs in the window. */
  public List<Missing> in(
      Timing.Window window, SlidingWindows windows, double landings, double takeoffs) {
    long edgeMs = windows.edgeMs(window);
    List<Gap> inside = new ArrayList<>();
    for (Gap gap : gaps) {
      if (gap.toMs() > edgeMs) {
        inside.add(gap.from(edgeMs));
      }
    }
    if (isUneven(landings - takeoffs, landings + takeoffs)) {
      addBalance(inside, edgeMs, landings, takeoffs);
    }
    if (inside.isEmpty()) {
      return List.of();
    }
    inside.sort(Comparator.comparingLong(Gap::fromMs));

    Map<Gap, Long> uncoveredMs = new HashMap<>();
    Map<String, List<Gap>> byKind = new TreeMap<>();
    long filledToMs = edgeMs;
    for (Gap gap : inside) {
      if (gap.fillsTime() && gap.toMs() > filledToMs) {
        uncoveredMs.put(gap, windows.uncoveredMs(Math.max(filledToMs, gap.fromMs()), gap.toMs()));
        filledToMs = gap.toMs();
      }
    }
    for (Gap gap : inside) {
      if (gap.amount() > 1e-6) {
        byKind
            .computeIfAbsent(gap.kind().label() + " " + gap.operation(), first -> new ArrayList<>())
            .add(gap);
      }
    }
    List<Missing> missing = new ArrayList<>();
    byKind
        .values()
        .forEach(
            ofKind -> runs(ofKind).forEach(run -> missing.add(missing(window, run, uncoveredMs))));
    missing.removeIf(each -> requireNonNull(each.doubt.getAmount()) < 0.5);
    return missing;
  }

  public DailyTraffic days() {
    long firstDay = Math.max(reconciliation.firstDay, reconciliation.today - DAYS_SHOWN + 1);
    double[] doubted = new double[(int) (reconciliation.today - firstDay) + 1];
    long firstMs = ledger.days.startMs(firstDay);
    gaps.stream()
        .filter(gap -> gap.fromMs() >= firstMs)
        .forEach(
            gap ->
                doubted[
                        (int)
                            (Math.min(reconciliation.today, ledger.days.dayOf(gap.fromMs()))
                                - firstDay)] +=
                    gap.amount());
    List<Integer> seen = new ArrayList<>();
    List<@Nullable Integer> usual = new ArrayList<>();
    for (long day = firstDay; day <= reconciliation.today; day++) {
      double level = reconciliation.tests.usual((int) (day - reconciliation.firstDay));
      seen.add(rounded(ledger.seenOn(day)));
      usual.add(
          Double.isNaN(level)
              ? null
              : rounded(
                  day < reconciliation.today
                      ? level
                      : reconciliation.usualBetween(ledger.days.startMs(day), testedToMs)));
    }
    return DailyTraffic.newBuilder()
        .setSubject(route)
        .setFirstDay(LocalDate.ofEpochDay(firstDay).toString())
        .setSeen(seen)
        .setUsual(usual)
        .setDoubted(Arrays.stream(doubted).mapToObj(Shortfalls::rounded).toList())
        .build();
  }

  /**
   * Aircraft that leave have come. What other tests miss on an uneven day is the same loss, and so
   * is taken out of them.
   */
  private void addBalance(List<Gap> inside, long edgeMs, double landings, double takeoffs) {
    Operation lacking = landings < takeoffs ? Operation.landing : Operation.takeoff;
    Timeline fewer = ledger.seen.get(landings < takeoffs ? 0 : 1);
    Timeline more = ledger.seen.get(landings < takeoffs ? 1 : 0);
    NavigableMap<Long, Long> counted =
        ledger.secondSource.stretches(edgeMs, count -> count.operation() == lacking);
    double difference = Math.abs(landings - takeoffs);
    for (Map.Entry<Long, Long> stretch : counted.entrySet()) {
      long fromMs = Math.max(edgeMs, stretch.getKey());
      difference -=
          more.between(fromMs, stretch.getValue()) - fewer.between(fromMs, stretch.getValue());
    }
    if (difference <= 0 || !isUneven(difference, landings + takeoffs)) {
      return;
    }
    Map<Long, Double> explained = new HashMap<>();
    inside.replaceAll(
        gap -> {
          if ((gap.operation() != null && gap.operation() != lacking)
              || SecondSource.share(counted, gap.fromMs(), gap.toMs()) > 0) {
            return gap;
          }
          long day = ledger.days.dayOf(gap.fromMs());
          double uneven =
              more.between(gap.fromMs(), gap.toMs()) - fewer.between(gap.fromMs(), gap.toMs());
          double same =
              Math.max(0, Math.min(gap.amount(), uneven - explained.getOrDefault(day, 0.0)));
          explained.merge(day, same, Double::sum);
          return gap.less(same);
        });
    long firstMs = edgeMs;
    double soFar = 0;
    for (long day : more.daysFrom(ledger.days.dayOf(edgeMs))) {
      firstMs = Math.min(asOfMs, Math.max(edgeMs, ledger.days.startMs(day)));
      soFar += more.onDay(day) - fewer.onDay(day);
      if (soFar > BALANCE_SHARE * difference) {
        break;
      }
    }
    inside.add(
        new Gap(DoubtKind.BALANCE, lacking, firstMs, asOfMs, difference, false, timeMs -> 0, 0));
  }

  private static boolean isUneven(double difference, double movements) {
    return Math.abs(difference) > BALANCE_MOVEMENTS
        && Math.abs(difference) > BALANCE_SHARE * movements;
  }

  private static List<List<Gap>> runs(List<Gap> ofKind) {
    List<List<Gap>> runs = new ArrayList<>();
    int end = ofKind.size();
    for (int i = end - 1; i >= 0; i--) {
      if (i == 0
          || (runs.size() < MOST_DOUBTS - 1
              && ofKind.get(i).fromMs() - ofKind.get(i - 1).toMs() >= ONE_DOUBT_MS)) {
        runs.add(ofKind.subList(i, end));
        end = i;
      }
    }
    return runs;
  }

  private Missing missing(Timing.Window window, List<Gap> run, Map<Gap, Long> uncoveredByGapMs) {
    Gap first = run.get(0);
    long toMs = first.toMs();
    double amount = 0;
    long uncoveredMs = 0;
    SortedMap<Long, Double> byWeek = new TreeMap<>();
    for (Gap gap : run) {
      toMs = Math.max(toMs, gap.toMs());
      amount += gap.amount();
      uncoveredMs += uncoveredByGapMs.getOrDefault(gap, 0L);
      if (gap.kind() == DoubtKind.OUTAGE) {
        byWeek.merge(gap.standInWeekMs(), gap.amount(), Double::sum);
      }
    }
    long fromMs = Math.min(first.fromMs(), asOfMs);
    toMs = Math.min(toMs, asOfMs);
    Operation operation = first.operation();
    Doubt doubt =
        first
            .kind()
            .doubt(
                window.label(),
                operation == null ? route : operation.name(),
                fromMs,
                toMs,
                amount,
                MissingTraffic.of(
                    first.kind(),
                    amount,
                    operation,
                    route,
                    ledger.noun,
                    ledger.days.period(fromMs, toMs, testedToMs)));
    doubt.setUncoveredMs(uncoveredMs);
    if (first.kind() == DoubtKind.FALL || first.kind() == DoubtKind.OUTAGE) {
      doubt.setSeen(ledger.seenBetween(fromMs, toMs, null));
    }
    return new Missing(doubt, byWeek);
  }

  private static int rounded(double amount) {
    return (int) StrictMath.rint(amount);
  }
}
