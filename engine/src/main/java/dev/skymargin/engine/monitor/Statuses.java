package dev.skymargin.engine.monitor;

import dev.skymargin.schemas.Status;
import java.util.Comparator;
import java.util.List;

/** The order of statuses, and the status that a value has against its limit. */
public final class Statuses {
  /** To step down, a figure must fall to this share of the threshold that it crossed. */
  private static final double RELEASE = 0.95;

  /** The reason of a figure that only hysteresis holds. */
  public static final String HELD = "it has not yet fallen 5% below the threshold that it crossed";

  private static final List<Status> BEST_FIRST =
      List.of(Status.OK, Status.WARNING, Status.UNKNOWN, Status.BREACH);

  public static final Comparator<Status> SEVERITY = Comparator.comparingInt(BEST_FIRST::indexOf);

  private Statuses() {}

  static boolean isOver(double value, double limit, boolean wasOver) {
    return value > (wasOver ? RELEASE * limit : limit);
  }

  /** OK, WARNING or BREACH. {@code before} is the same for the last value, or UNKNOWN. */
  static Status level(double value, double limit, double warnAt, Status before) {
    if (isOver(value, limit, before == Status.BREACH)) {
      return Status.BREACH;
    }
    boolean warned = before == Status.BREACH || before == Status.WARNING;
    boolean near = value >= warnAt * limit || (warned && value > RELEASE * warnAt * limit);
    // A limit of 0 asks for none at all, and none is no cause for a warning.
    return near && value > 0 ? Status.WARNING : Status.OK;
  }
}
