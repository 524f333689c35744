package dev.skymargin.engine.input;

import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The input of the tracker, which no site claims. A position needs a time, a name and a place; any
 * other value that cannot be true is left out, as feeds are full of them and the rest is still of
 * use.
 */
public final class Positions extends Input {
  public static final Input INPUT = new Positions();

  private static final FieldRule LATITUDE = FieldRule.between(-90, 90, "");
  private static final FieldRule LONGITUDE = FieldRule.between(-180, 360, "");

  /** What some decoders write for an altitude that they do not know. */
  private static final double UNKNOWN_FT = -1000;

  private static final int LONGEST_NAME = 40;

  private Positions() {
    super(InputTopic.SURVEILLANCE, List.of(), Map.of());
  }

  /** A lost position is no lost flight: their share says how many may be. */
  @Override
  public Long amountIn(Fields row) {
    return 0L;
  }

  @Override
  public @Nullable String screen(SpecificRecord record, Instant now) {
    SurveillancePosition position = (SurveillancePosition) record;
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
    FieldRule[] rules = {FieldRule.USUAL, FieldRule.USUAL, LATITUDE, LONGITUDE};
    Object[] values = {
      position.getTime(), position.getIcao24(), position.getLatitude(), position.getLongitude()
    };
    for (int i = 0; i < fields.length; i++) {
      String problem = rules[i].problem(values[i], now);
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
