package dev.skymargin.engine.tracker;

import java.util.ArrayList;
import java.util.List;

/** What a simulated aircraft truly does, second by second, in the metres of {@link Flight}. */
final class Sortie {
  private static final double MS_PER_KT = 1852.0 / 3600;

  enum Fault {
    NONE,
    UNHEARD,
    FALSE_FLAG,
    CREEPING,
    FALSE_FLAG_AND_CREEPING
  }

  record Moment(
      double eastM, double northM, double heightFt, double speedKt, double climbFpm, Fault fault) {}

  final List<Moment> moments = new ArrayList<>();
  private Moment now;
  private Fault fault = Fault.NONE;

  Sortie(double eastM, double northM, double heightFt, double speedKt) {
    now = new Moment(eastM, northM, heightFt, speedKt, 0, fault);
  }

  /** From here on. */
  Sortie with(Fault next) {
    fault = next;
    return this;
  }

  /** In a straight line, at a steady acceleration. */
  Sortie to(double eastM, double northM, double heightFt, double speedKt) {
    Moment from = now;
    double lengthM = Math.hypot(eastM - from.eastM, northM - from.northM);
    long seconds = Math.max(1, Math.round(2 * lengthM / MS_PER_KT / (from.speedKt + speedKt)));
    for (int s = 1; s <= seconds; s++) {
      double nowKt = from.speedKt + (speedKt - from.speedKt) * s / seconds;
      double share = (from.speedKt + nowKt) / (from.speedKt + speedKt) * s / seconds;
      double nowFt = s == seconds ? heightFt : from.heightFt + share * (heightFt - from.heightFt);
      now =
          new Moment(
              from.eastM + share * (eastM - from.eastM),
              from.northM + share * (northM - from.northM),
              nowFt,
              nowKt,
              60 * (nowFt - now.heightFt),
              fault);
      Moment last =
          fault == Fault.CREEPING || fault == Fault.FALSE_FLAG_AND_CREEPING
              ? moments.get(moments.size() - 1)
              : null;
      moments.add(
          last == null
              ? now
              : new Moment(last.eastM + 1, last.northM, nowFt, nowKt, now.climbFpm, fault));
    }
    return this;
  }

  /** Off the runway or the strip that it is on, and back along it. */
  Sortie taxiIn() {
    return to(now.eastM + 60, now.northM + 120, 0, 12).to(now.eastM - 400, now.northM, 0, 12);
  }
}
