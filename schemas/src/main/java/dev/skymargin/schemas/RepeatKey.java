package dev.skymargin.schemas;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What makes an input record a repeat of another, which it then replaces. {@link InputTopic} says
 * how each type of record gets one.
 *
 * @param sameMs two of one name are the same within this time
 * @param apartMs from this far apart they may be two things all the same
 * @param traits so they may if one of these differs. There are up to three, null where not known
 * @param inCommon what two that are the same share, in words
 */
public record RepeatKey(
    String name,
    Instant time,
    long sameMs,
    long apartMs,
    List<@Nullable Object> traits,
    String inCommon) {
  private static final long MINUTE_MS = 60_000;
  private static final long HOUR_MS = 3_600_000;
  private static final long ANY_MS = Long.MAX_VALUE;

  /** Gives null for a record that repeats nothing. */
  @FunctionalInterface
  public interface Rule<R> {
    /** {@code aircraft} is the registration or address in the record's row. */
    @Nullable RepeatKey of(R record, @Nullable String aircraft);
  }

  public static @Nullable RepeatKey none(SpecificRecord record, @Nullable String aircraft) {
    return null;
  }

  static @Nullable RepeatKey ofMovement(Movement movement, @Nullable String aircraft) {
    if (movement.getCancelled()) {
      return null;
    }
    String flight = movement.getAirport() + movement.getOperation() + " " + movement.getCallsign();
    String id = movement.getId();
    if (id == null) {
      return new RepeatKey(
          flight,
          movement.getTime(),
          3 * MINUTE_MS,
          MINUTE_MS,
          traits(movement.getType(), movement.getRunway(), aircraft),
          "the same callsign and operation, under 3 minutes apart");
    }
    return id.startsWith("row:")
        ? new RepeatKey(
            id + flight, movement.getTime(), 12 * HOUR_MS, ANY_MS, traits(aircraft), "the same id")
        : new RepeatKey(
            movement.getAirport() + id,
            Instant.EPOCH,
            1,
            ANY_MS,
            traits(movement.getOperation(), movement.getCallsign(), aircraft),
            "the same id");
  }

  static RepeatKey ofReport(PositionReport report, @Nullable String aircraft) {
    return new RepeatKey(
        report.getCallsign() + " " + report.getFix(),
        report.getTime(),
        HOUR_MS,
        10 * MINUTE_MS,
        traits(report.getType(), report.getRoute()),
        "the same callsign and fix, under an hour apart");
  }

  static RepeatKey ofRegistration(Registration entry, @Nullable String aircraft) {
    return new RepeatKey(
        entry.getRegistration() + " " + entry.getAction(),
        entry.getTime(),
        1,
        ANY_MS,
        traits(entry.getCategory()),
        "the same registration and time");
  }

  static @Nullable RepeatKey ofDeviation(Deviation off, @Nullable String aircraft) {
    return ofFlight(off.getCallsign(), off.getTime(), traits(off.getDeviationNm(), off.getRoute()));
  }

  static @Nullable RepeatKey ofHeightDeviation(HeightDeviation bust, @Nullable String aircraft) {
    return ofFlight(
        bust.getCallsign(),
        bust.getTime(),
        traits(bust.getSeconds(), bust.getLevelsCrossed(), bust.getRoute()));
  }

  private static @Nullable RepeatKey ofFlight(
      String callsign, Instant time, List<@Nullable Object> traits) {
    return callsign.equalsIgnoreCase("NIL")
        ? null
        : new RepeatKey(
            callsign, time, HOUR_MS, MINUTE_MS, traits, "the same callsign, under an hour apart");
  }

  private static List<@Nullable Object> traits(@Nullable Object... values) {
    return Arrays.asList(values);
  }
}
