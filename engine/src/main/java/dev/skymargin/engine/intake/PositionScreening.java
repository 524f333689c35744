package dev.skymargin.engine.intake;

import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Screens a position. It needs a time, a name and a place; any other value that cannot be true is
 * left out, as feeds are full of them and the rest is still of use.
 */
final class PositionScreening {
  /** What some decoders write for an altitude that they do not know. */
  private static final double UNKNOWN_FT = -1000;

  private static final int LONGEST_NAME = 40;

  private PositionScreening() {}

  static @Nullable String screen(SurveillancePosition position, Instant now) {
    position.setIcao24(AircraftAddress.normal(position.getIcao24()));
    position.setAltitude(altitude(position.getAltitude()));
    position.setGeoaltitude(altitude(position.getGeoaltitude()));
    position.setGroundspeed(within(position.getGroundspeed(), 0, 2000));
    position.setTrack(within(position.getTrack(), 0, 360));
    position.setVerticalRate(within(position.getVerticalRate(), -30_000, 30_000));
    position.setCallsign(code(position.getCallsign()));
    position.setType(code(position.getType()));
    String category = code(position.getCategory());
    position.setCategory(category == null ? null : category.toLowerCase(Locale.ROOT));
    if (position.getIcao24().isEmpty()) {
      return "icao24 is empty";
    }
    String[] fields = {"time", "icao24", "latitude", "longitude"};
    Object[] values = {
      position.getTime(), position.getIcao24(), position.getLatitude(), position.getLongitude()
    };
    for (int i = 0; i < fields.length; i++) {
      String problem = Screening.problem(fields[i], values[i], now);
      if (problem != null) {
        return fields[i] + " " + problem;
      }
    }
    if (position.getLongitude() > 180) {
      position.setLongitude(position.getLongitude() - 360);
    }
    return null;
  }

  private static @Nullable Double altitude(@Nullable Double feet) {
    return feet == null || feet == UNKNOWN_FT ? null : within(feet, -3000, 130_000);
  }

  private static @Nullable Double within(@Nullable Double value, double least, double most) {
    return value != null && value >= least && value <= most ? value : null;
  }

  /** Null for what a transponder sends when nothing was entered, or a decoder when it failed. */
  private static @Nullable String code(@Nullable String text) {
    String code = text == null ? "" : text.replace('@', ' ').replace('_', ' ').strip();
    boolean blank = true;
    for (int i = 0; i < code.length(); i++) {
      char letter = code.charAt(i);
      if (letter == '?' || letter == '#' || Character.isISOControl(letter)) {
        return null;
      }
      blank &= letter == '0';
    }
    return blank || code.length() > LONGEST_NAME ? null : code.toUpperCase(Locale.ROOT);
  }
}
