package dev.skymargin.schemas;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts how many of a stretch of surveillance messages were lost. */
public final class PositionLoss {
  /** A live source tells of its losses this often. */
  public static final Duration STRETCH = Duration.ofMinutes(5);

  private long sound;
  private long lost;
  private double unasked;
  private @Nullable Instant first;
  private @Nullable Instant last;

  public void position(Instant time) {
    sound++;
    first = first == null || time.isBefore(first) ? time : first;
    last = last == null || time.isAfter(last) ? time : last;
  }

  /** A sound message with no new position. */
  public void skipped() {
    sound++;
  }

  public void lost() {
    lost++;
  }

  /** Takes it that only this share of what was needed has been asked for. */
  public void askedFor(double share) {
    unasked = Math.max(unasked, 1 - share);
  }

  public double share() {
    return Math.max(unasked, lost == 0 ? 0 : (double) lost / (double) (lost + sound));
  }

  /**
   * Ends the stretch, and gives the fields of its {@link LostRow}. Null if nothing was lost, or if
   * no position dates it: that is an outage, which a monitor sees by itself.
   */
  public @Nullable Map<String, Object> end() {
    Map<String, Object> fields =
        share() == 0 || first == null || last == null
            ? null
            : Map.of("from", first, "to", last, LostRow.SHARE, share());
    sound = 0;
    lost = 0;
    unasked = 0;
    first = null;
    last = null;
    return fields;
  }
}
