package dev.skymargin.models.airspace;

import java.util.Arrays;
import java.util.List;

/**
 * Finds the altitudes that leave a track and come back at a rate that no aircraft has. The test is
 * ours.
 */
public final class WildAltitudes {
  /** What an altitude is taken for. */
  public enum Verdict {
    TRUE,
    WILD,
    /** It leaps, and the track ends before it could come back. */
    UNCONFIRMED
  }

  /**
   * 3,000 ft a minute. Aircraft do climb so fast, but none turns that into a descent between two
   * positions.
   */
  private static final double SUDDEN_FT_PER_MS = 0.05;

  /** Two steps of an old transponder. */
  private static final double LEAST_LEAP_FT = 200;

  /** Several in a row are wild if they leap twice as fast, and are back within this. */
  private static final double LONGEST_RUN_MS = 20_000;

  private final List<Position> track;
  private final double longestGapMs;
  private final Verdict[] verdicts;

  private WildAltitudes(List<Position> track, double longestGapMs) {
    this.track = track;
    this.longestGapMs = longestGapMs;
    verdicts = new Verdict[track.size()];
    Arrays.fill(verdicts, Verdict.TRUE);
  }

  /** One verdict for each position. They are in order, and no two have one time. */
  public static Verdict[] among(List<Position> track, double longestGapMs) {
    WildAltitudes test = new WildAltitudes(track, longestGapMs);
    int before = -1;
    int last = 0;
    for (int next = 1; next < track.size(); next++) {
      if (test.verdicts[next] != Verdict.TRUE) {
        continue;
      }
      boolean joined = test.joins(next);
      if (joined) {
        test.judge(before, last, next);
      }
      if (test.verdicts[next] == Verdict.TRUE) {
        before = joined && test.verdicts[last] == Verdict.TRUE ? last : -1;
        last = next;
      }
    }
    return test.verdicts;
  }

  /**
   * {@code before} and {@code last} are the two latest true ones. {@code before} is −1 at the start
   * of a track.
   */
  private void judge(int before, int last, int next) {
    double usual = before < 0 ? 0 : rate(before, last);
    double leap = rate(last, next);
    if (!leaps(last, next, 1) || Math.abs(leap - usual) < SUDDEN_FT_PER_MS) {
      return;
    }
    boolean mayRun = leaps(last, next, 2);
    for (int back = next + 1;
        back == next + 1 || (mayRun && sinceMs(next, back - 1) <= LONGEST_RUN_MS);
        back++) {
      if (!joins(back)) {
        Arrays.fill(verdicts, next, back, Verdict.UNCONFIRMED);
        return;
      }
      if (rate(back - 1, back) * leap < 0
          && leaps(back - 1, back, back == next + 1 ? 1 : 2)
          && Math.abs(rate(last, back) - usual) * sinceMs(last, back)
              < Math.abs(leap - usual) * sinceMs(last, next) / 2) {
        Arrays.fill(verdicts, next, back, Verdict.WILD);
        return;
      }
    }
    if (before < 0 && Math.abs(rate(next, next + 1) - leap) >= SUDDEN_FT_PER_MS) {
      verdicts[last] = Verdict.WILD;
    }
  }

  private boolean joins(int position) {
    return position < track.size() && sinceMs(position - 1, position) <= longestGapMs;
  }

  private boolean leaps(int from, int to, int times) {
    double rate = Math.abs(rate(from, to));
    return rate >= times * SUDDEN_FT_PER_MS && rate * sinceMs(from, to) >= LEAST_LEAP_FT;
  }

  private double rate(int from, int to) {
    return (track.get(to).altitudeFt() - track.get(from).altitudeFt()) / sinceMs(from, to);
  }

  private double sinceMs(int from, int to) {
    return track.get(to).timeMs() - track.get(from).timeMs();
  }
}
