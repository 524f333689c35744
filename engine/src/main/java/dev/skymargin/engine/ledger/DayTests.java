package dev.skymargin.engine.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds each of a run of whole days against what is usual. Days are numbered from 0. See
 * docs/doubt.md.
 */
final class DayTests {
  static final int WEEK = 7;
  private static final int REFERENCE_DAYS = 4;
  private static final double FALL_SHARE = 0.85;
  private static final double FALL_DEVIATIONS = 3;
  private static final double OUTAGE_SHARE = 0.1;

  /** From this many on, a fall to {@link #FALL_SHARE} is also {@link #FALL_DEVIATIONS}. */
  static final double ENOUGH_TO_TELL = 400;

  private final double[] seen;
  private final double[] counted;
  private final double[] usual;
  private final double[] shortfall;
  private final boolean[] trusted;
  private final boolean[] outage;

  /** Trusted days of a fall that a second source has confirmed for a week, and that goes on. */
  private final boolean[] lowered;

  /** For a day of an outage, the first day of the week that stands for it. */
  private final int[] standInWeek;

  /** An airport's movements come in pairs, so a week of them varies twice as much. */
  private final int perVisit;

  /**
   * Runs the tests.
   *
   * @param counted a day's traffic by a second source, or NaN
   * @param perVisit how many of the counted things one aircraft makes
   */
  DayTests(double[] seen, double[] counted, int perVisit) {
    this.perVisit = perVisit;
    this.seen = seen;
    this.counted = counted;
    usual = new double[seen.length];
    shortfall = new double[seen.length];
    trusted = new boolean[seen.length];
    lowered = new boolean[seen.length];
    standInWeek = new int[seen.length];
    double medianDay = medianDay();
    outage = outages(medianDay);
    for (int day = 0; day < seen.length; day++) {
      testDay(day);
      if (day >= WEEK) {
        testWeekUpTo(day);
      }
    }
    for (int day = 0; day < seen.length; day++) {
      if (outage[day] && !outage[day - 1]) {
        fillOutage(day, medianDay);
      }
    }
  }

  static boolean fell(double seen, double usual) {
    return seen < FALL_SHARE * usual && isFarBelow(seen, usual);
  }

  /** NaN before that weekday has been trusted. */
  double usual(int day) {
    return day < usual.length ? usual[day] : usualOf(references(day));
  }

  double shortfall(int day) {
    return shortfall[day];
  }

  boolean isOutage(int day) {
    return outage[day];
  }

  int standInWeek(int day) {
    return standInWeek[day];
  }

  /** A trusted day's traffic. */
  double level(int day) {
    return isCounted(day) ? counted[day] : seen[day];
  }

  /** The trusted days of that weekday that a day is held against, latest first. */
  List<Integer> references(int day) {
    List<Integer> references = lastTrusted(day, WEEK, REFERENCE_DAYS);
    return !references.isEmpty() && lowered[references.get(0)]
        ? references.stream().takeWhile(each -> lowered[each]).toList()
        : references;
  }

  List<Integer> lastTrusted(int day, int step, int most) {
    List<Integer> found = new ArrayList<>();
    for (int earlier = day - step; earlier >= 0 && found.size() < most; earlier -= step) {
      if (trusted[earlier]) {
        found.add(earlier);
      }
    }
    return found;
  }

  private void testDay(int day) {
    List<Integer> references = references(day);
    usual[day] = usualOf(references);
    if (!isCounted(day) && !outage[day] && fell(seen[day], usual[day])) {
      shortfall[day] = usual[day] - seen[day];
    }
    // The first day began at an unknown hour.
    trusted[day] = isCounted(day) || (day > 0 && !outage[day] && shortfall[day] == 0);
    lowered[day] =
        !references.isEmpty()
            && lowered[references.get(0)]
            && level(day) < FALL_SHARE * usualBeforeAnyFall(day);
  }

  private void testWeekUpTo(int lastDay) {
    double seenInWeek = 0;
    double usualWeek = 0;
    double shortfalls = 0;
    int worstDay = -1;
    double countedWeek = 0;
    double usualOfCounted = 0;
    for (int day = lastDay - WEEK + 1; day <= lastDay; day++) {
      countedWeek += counted[day];
      usualOfCounted += usual[day];
      if (isTestedByWeek(day)) {
        seenInWeek += seen[day];
        usualWeek += usual[day];
        shortfalls += Math.max(0, usual[day] - seen[day]);
        worstDay =
            worstDay < 0 || usual[day] - seen[day] > usual[worstDay] - seen[worstDay]
                ? day
                : worstDay;
      }
    }
    // NaN unless all seven were counted.
    if (fell(countedWeek, usualOfCounted)) {
      Arrays.fill(lowered, lastDay - WEEK + 1, lastDay + 1, true);
    }
    // One bad day, such as a holiday, is for the day's test.
    boolean fell =
        worstDay >= 0
            && fell(seenInWeek / perVisit, usualWeek / perVisit)
            && seenInWeek - seen[worstDay] < FALL_SHARE * (usualWeek - usual[worstDay]);
    for (int day = lastDay - WEEK + 1; day <= lastDay && fell; day++) {
      if (isTestedByWeek(day)) {
        trusted[day] = false;
        shortfall[day] =
            Math.max(
                shortfall[day], (usual[day] - seen[day]) * (usualWeek - seenInWeek) / shortfalls);
      }
    }
  }

  private boolean isTestedByWeek(int day) {
    return !isCounted(day) && !outage[day] && usual[day] < ENOUGH_TO_TELL;
  }

  /** Of one or two days the lower, as one busy day must not put all later ones in doubt. */
  private double usualOf(List<Integer> references) {
    double[] levels = new double[references.size()];
    Arrays.setAll(levels, i -> level(references.get(i)));
    Arrays.sort(levels);
    int n = levels.length;
    return n == 0 ? Double.NaN : n <= 2 ? levels[0] : (levels[(n - 1) / 2] + levels[n / 2]) / 2;
  }

  private double usualBeforeAnyFall(int day) {
    return usualOf(lastTrusted(day, WEEK, REFERENCE_DAYS));
  }

  /** The day that the median movement is on. */
  private double medianDay() {
    double[] sorted = seen.clone();
    Arrays.sort(sorted);
    double left = 0;
    for (double day : sorted) {
      left += day / 2;
    }
    for (double day : sorted) {
      left -= day;
      if (left <= 0) {
        return day;
      }
    }
    return 0;
  }

  /**
   * A weekday that is mostly empty in weeks that are not is a habit of the place, and no outage.
   */
  private boolean[] outages(double medianDay) {
    boolean[] empty = new boolean[seen.length];
    for (int day = 1; day < seen.length; day++) {
      empty[day] =
          !isCounted(day)
              && seen[day] < OUTAGE_SHARE * medianDay
              && isFarBelow(seen[day], medianDay);
    }
    boolean[] brief = new boolean[seen.length];
    int[] emptyLessFull = new int[WEEK];
    for (int day = 0; day < seen.length; day++) {
      if (empty[day] && !empty[day - 1]) {
        int end = endOfRun(empty, day);
        Arrays.fill(brief, day, end, end - day < WEEK);
      }
      emptyLessFull[day % WEEK] += brief[day] ? 1 : empty[day] ? 0 : -1;
    }
    for (int day = 0; day < seen.length; day++) {
      empty[day] &= !brief[day] || emptyLessFull[day % WEEK] < 2;
    }
    return empty;
  }

  private void fillOutage(int first, double medianDay) {
    int end = endOfRun(outage, first);
    double[] before = trustedWeek(first - 1, -1);
    double[] after = trustedWeek(end, 1);
    boolean busierAfter = before == null || (after != null && total(after) > total(before));
    double[] week = busierAfter ? after : before;
    for (int day = first; day < end; day++) {
      usual[day] = week == null ? medianDay : week[day % WEEK];
      shortfall[day] = Math.max(0, usual[day] - seen[day]);
      standInWeek[day] = busierAfter ? end : first - WEEK;
    }
  }

  /**
   * The nearest trusted day of each weekday, going one way. One that is lacking takes the mean.
   * Null if all are.
   */
  private double @Nullable [] trustedWeek(int start, int step) {
    double[] week = new double[WEEK];
    Arrays.fill(week, Double.NaN);
    int found = 0;
    double sum = 0;
    for (int day = start; day >= 0 && day < seen.length && found < WEEK; day += step) {
      if (trusted[day] && Double.isNaN(week[day % WEEK])) {
        week[day % WEEK] = level(day);
        sum += level(day);
        found++;
      }
    }
    double mean = sum / found;
    Arrays.setAll(week, weekday -> Double.isNaN(week[weekday]) ? mean : week[weekday]);
    return found == 0 ? null : week;
  }

  private boolean isCounted(int day) {
    return !Double.isNaN(counted[day]);
  }

  private static boolean isFarBelow(double seen, double usual) {
    return usual - seen > FALL_DEVIATIONS * Math.sqrt(usual);
  }

  private static int endOfRun(boolean[] flags, int first) {
    int end = first;
    while (end < flags.length && flags[end]) {
      end++;
    }
    return end;
  }

  private static double total(double[] week) {
    double total = 0;
    for (double day : week) {
      total += day;
    }
    return total;
  }
}
