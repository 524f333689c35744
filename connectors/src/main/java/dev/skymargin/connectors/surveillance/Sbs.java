package dev.skymargin.connectors.surveillance;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.SurveillancePosition;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * SBS-1 (BaseStation) lines. A position comes without a callsign or a speed, so those of the
 * aircraft's earlier messages are kept for it.
 */
public final class Sbs {
  /** No message is a tenth as long. */
  public static final int LONGEST_LINE = 2000;

  private static final int FIELDS = 22;
  private static final int MOST_AIRCRAFT = 50_000;
  private static final Duration CALLSIGN_HOLDS = Duration.ofMinutes(10);
  private static final Duration VELOCITY_HOLDS = Duration.ofSeconds(15);
  private static final long QUARTER_HOUR_MS = 15 * 60_000;
  private static final long LONGEST_DELAY_MS = 30_000;
  private static final Pattern START = Pattern.compile("(?:MSG|MLAT),[1-8],");
  private static final Pattern OTHER_KIND = Pattern.compile("(?:[^,]*,)?(?:SEL|ID|AIR|STA|CLK),");
  private static final Pattern ADDRESS = Pattern.compile("~?\\p{XDigit}{6}");
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,6}(\\.\\d{1,20})?");

  private static final class Aircraft {
    @Nullable String callsign;
    Instant callsignAt = Instant.EPOCH;
    @Nullable Double speedKt;
    @Nullable Double trackDeg;
    @Nullable Double climbFpm;
    Instant velocityAt = Instant.EPOCH;
  }

  private final @Nullable ZoneId zone;
  private final BiFunction<String, ZoneId, Optional<Instant>> times;
  private final LinkedHashMap<String, Aircraft> aircraft = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * @param zone that of the receiver's clock, or null to go by each line's arrival
   * @param times reads a date and a time, in the zone given unless it names its own
   */
  public Sbs(@Nullable ZoneId zone, BiFunction<String, ZoneId, Optional<Instant>> times) {
    this.zone = zone;
    this.times = times;
  }

  public static boolean isMessage(String line) {
    return START.matcher(line).find() && line.chars().filter(c -> c == ',').count() >= FIELDS - 1;
  }

  /** {@code arrival} is null in a recording, where a line may have it as a first field. */
  public void decode(String line, @Nullable Instant arrival, Decoded out) {
    Matcher start = START.matcher(line);
    int from = -1;
    int starts = 0;
    for (; start.find(); starts++) {
      from = start.start();
    }
    if (from < 0) {
      if (line.isBlank() || OTHER_KIND.matcher(line).lookingAt()) {
        out.skipped();
      } else {
        out.undecodable("the line is no SBS-1 message");
      }
      return;
    }
    Instant received = from == 0 ? null : receipt(line.substring(0, from - 1));
    if (from > 0 && (received == null || starts > 1)) {
      out.undecodable("a message is cut short by the next");
    }
    try {
      message(
          line.substring(from).split(",", -1),
          received != null ? received : arrival,
          received != null,
          out);
    } catch (Garbled e) {
      out.undecodable(String.valueOf(e.getMessage()));
    }
  }

  private void message(String[] fields, @Nullable Instant arrival, boolean recorded, Decoded out)
      throws Garbled {
    if (fields.length < FIELDS) {
      throw new Garbled("the message has " + fields.length + " fields of " + FIELDS);
    }
    String address = fields[4].strip().toLowerCase(Locale.ROOT);
    if (!ADDRESS.matcher(address).matches()) {
      throw new Garbled("the message has no address");
    }
    Instant time = time(fields[6], fields[7], arrival, recorded ? null : zone);
    Double latitude = number(fields[14]);
    Double longitude = number(fields[15]);
    String altitude = fields[11].strip();
    boolean onGround =
        altitude.equalsIgnoreCase("ground")
            || fields[1].equals("2")
            || fields[21].strip().endsWith("1");
    // dump1090 marks a geometric altitude with an H.
    boolean geometric = altitude.endsWith("H");
    Double altitudeFt = altitude.equalsIgnoreCase("ground") ? null : number(withoutH(altitude));
    Aircraft known = remember(address, fields, time);
    if (latitude == null || longitude == null || (latitude == 0 && longitude == 0)) {
      out.skipped();
      return;
    }
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
      throw new Garbled("the position is not on the Earth");
    }
    boolean moves = holds(known.velocityAt, VELOCITY_HOLDS, time);
    out.position(
        new SurveillancePosition(
            time,
            address,
            latitude,
            longitude,
            geometric ? null : altitudeFt,
            geometric ? altitudeFt : null,
            moves ? known.speedKt : null,
            moves ? known.trackDeg : null,
            moves ? known.climbFpm : null,
            (onGround || !fields[21].isBlank()) ? onGround : null,
            holds(known.callsignAt, CALLSIGN_HOLDS, time) ? known.callsign : null,
            null,
            null));
  }

  private Aircraft remember(String address, String[] fields, Instant time) throws Garbled {
    Double speedKt = number(fields[12]);
    Double trackDeg = number(fields[13]);
    Double climbFpm = number(withoutH(fields[16]));
    Aircraft known = aircraft.computeIfAbsent(address, unheard -> new Aircraft());
    if (aircraft.size() > MOST_AIRCRAFT) {
      aircraft.remove(aircraft.keySet().iterator().next());
    }
    if (!fields[10].isBlank()) {
      known.callsign = fields[10].strip();
      known.callsignAt = time;
    }
    if (speedKt != null) {
      known.speedKt = speedKt;
      known.trackDeg = trackDeg;
      known.climbFpm = climbFpm;
      known.velocityAt = time;
    }
    return known;
  }

  private Instant time(String date, String clock, @Nullable Instant arrival, @Nullable ZoneId zone)
      throws Garbled {
    if (date.isBlank() || clock.isBlank()) {
      if (arrival == null) {
        throw new Garbled(
            "the message has no time; record each line with its time of arrival and a comma before"
                + " it");
      }
      return arrival;
    }
    LocalDateTime local =
        times
            .apply(date.strip() + " " + clock.strip(), ZoneOffset.UTC)
            .map(time -> LocalDateTime.ofInstant(time, ZoneOffset.UTC))
            .orElseThrow(() -> new Garbled("the message's time cannot be read"));
    if (zone != null || arrival == null) {
      ZonedDateTime zoned = local.atZone(requireNonNullElse(zone, ZoneOffset.UTC));
      // In autumn an hour comes twice.
      Instant later = zoned.withLaterOffsetAtOverlap().toInstant();
      return arrival != null && arrival.isAfter(later.minusMillis(QUARTER_HOUR_MS))
          ? later
          : zoned.toInstant();
    }
    // Every zone is whole quarter-hours from UTC. The rest is delay, unless the clock is simply
    // wrong.
    long behindMs = arrival.toEpochMilli() - local.toInstant(ZoneOffset.UTC).toEpochMilli();
    long delayMs =
        Math.floorMod(behindMs + QUARTER_HOUR_MS / 2, QUARTER_HOUR_MS) - QUARTER_HOUR_MS / 2;
    return Math.abs(delayMs) <= LONGEST_DELAY_MS
        ? Instant.ofEpochMilli(arrival.toEpochMilli() - delayMs)
        : arrival;
  }

  /** A time of arrival is the same in any zone, which the rest of a broken message is not. */
  private @Nullable Instant receipt(String text) {
    Optional<Instant> time = times.apply(text.strip(), ZoneOffset.UTC);
    return time.equals(times.apply(text.strip(), ZoneOffset.MAX)) ? time.orElse(null) : null;
  }

  private static boolean holds(Instant said, Duration length, Instant now) {
    return Duration.between(said, now).abs().compareTo(length) <= 0;
  }

  private static String withoutH(String field) {
    return field.endsWith("H") ? field.substring(0, field.length() - 1) : field;
  }

  private static @Nullable Double number(String field) throws Garbled {
    if (field.isBlank()) {
      return null;
    }
    if (!NUMBER.matcher(field.strip()).matches()) {
      throw new Garbled("a number in the message is garbled");
    }
    return Double.valueOf(field);
  }
}
