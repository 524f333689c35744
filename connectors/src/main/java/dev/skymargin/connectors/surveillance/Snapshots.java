package dev.skymargin.connectors.surveillance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.skymargin.schemas.SurveillancePosition;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * JSON snapshots of the sky: the aircraft.json of readsb and dump1090, and OpenSky's state vectors.
 * Each repeats an aircraft's last position until there is a new one, which alone is passed on. A
 * line of readsb's JSON port is a snapshot of one aircraft, and a trace file is that aircraft's
 * day.
 */
public final class Snapshots {
  /** All the world's traffic takes a tenth of this. */
  public static final int MOST_BYTES = 64 << 20;

  private static final double FEET_PER_METRE = 1 / 0.3048;
  private static final double KNOTS_PER_MS = 3600 / 1852.0;

  /** {@code now} less {@code seen_pos}, both in tenths of a second, wavers by this much. */
  private static final long SAME_TIME_MS = 250;

  private static final Pattern LIST = Pattern.compile("\"(aircraft|ac)\"\\s*:\\s*\\[");
  private static final Pattern STATES =
      Pattern.compile("\"states\"\\s*:\\s*(null|\\[\\s*[\\[\\]])");
  private static final Pattern ONE_AIRCRAFT =
      Pattern.compile("(?m)^\\{(?=[^\\n]*\"hex\"\\s*:)(?=[^\\n]*\"now\"\\s*:\\s*\\d)");
  private static final Pattern TRACE =
      Pattern.compile("(?s)(?=.*\"icao\")\\s*\\{.*\"trace\"\\s*:\\s*\\[");
  private static final int GEOMETRIC_ALTITUDE = 8;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(64).build())
              .build());

  private Map<String, Instant> lastTimes = Map.of();

  /** Whether a text starts as one of these does. */
  public static boolean isSnapshot(String head) {
    // A recording of a port may start in the middle of a line.
    return TRACE.matcher(head).lookingAt()
        || ONE_AIRCRAFT.matcher(head).find()
        || (head.stripLeading().startsWith("{")
            && ((LIST.matcher(head).find()
                    && (head.contains("\"seen_pos\"")
                        || (head.contains("\"now\"") && head.contains("\"messages\""))))
                || STATES.matcher(head).find()));
  }

  /** Takes one snapshot or several in a row. False if any of the text is none. */
  public boolean decode(String text, Decoded out) {
    String problem = null;
    try (MappingIterator<JsonNode> snapshots =
        JSON.readerFor(JsonNode.class).readValues(JSON.createParser(text))) {
      do {
        snapshot(snapshots.nextValue(), out);
      } while (snapshots.hasNextValue());
    } catch (IOException | NoSuchElementException e) {
      problem = "the snapshot is cut short, or is not JSON";
    } catch (Garbled e) {
      problem = String.valueOf(e.getMessage());
    }
    if (problem != null) {
      out.undecodable(problem);
    }
    return problem == null;
  }

  private void snapshot(JsonNode snapshot, Decoded out) throws Garbled {
    if (snapshot.has("trace")) {
      trace(snapshot, out);
      return;
    }
    if (snapshot.has("hex")) {
      oneAircraft(snapshot, out);
      return;
    }
    boolean openSky = snapshot.has("states");
    JsonNode list = openSky ? snapshot.path("states") : first(snapshot, "aircraft", "ac");
    // OpenSky writes null for an empty sky.
    if (!(list.isArray() || (openSky && list.isNull()))
        || !(openSky || snapshot.path("now").isNumber())) {
      throw new Garbled("the JSON has neither now and aircraft, nor states");
    }
    Map<String, Instant> times = new HashMap<>();
    for (JsonNode entry : list) {
      try {
        SurveillancePosition position =
            openSky ? state(entry) : aircraft(entry, snapshot.path("now").asDouble());
        Instant last = position == null ? null : lastTimes.get(position.getIcao24());
        if (position == null) {
          out.skipped();
        } else if (last != null
            && Duration.between(last, position.getTime()).abs().toMillis() <= SAME_TIME_MS) {
          times.put(position.getIcao24(), last);
          out.skipped();
        } else {
          times.put(position.getIcao24(), position.getTime());
          out.position(position);
        }
      } catch (Garbled e) {
        out.undecodable(String.valueOf(e.getMessage()));
      }
    }
    lastTimes = times;
  }

  /** The port writes a line for each new position, so none is a repeat. */
  private static void oneAircraft(JsonNode line, Decoded out) throws Garbled {
    SurveillancePosition position = aircraft(line, line.path("now").asDouble());
    if (position == null) {
      out.skipped();
    } else {
      out.position(position);
    }
  }

  private static @Nullable SurveillancePosition aircraft(JsonNode entry, double now)
      throws Garbled {
    String emitter = entry.path("category").asText("");
    String address = address(entry.path("hex"));
    if (!entry.hasNonNull("lat") || !entry.hasNonNull("lon") || !Emitters.mayFly(emitter)) {
      return null;
    }
    JsonNode altitude = first(entry, "alt_baro", "altitude");
    boolean onGround = altitude.asText("").equals("ground");
    // Aggregators give their time in milliseconds.
    double seconds = (now > 1e11 ? now / 1000 : now) - first(entry, "seen_pos", "seen").asDouble();
    return new SurveillancePosition(
        time(seconds),
        address,
        degrees(entry.path("lat"), 90),
        degrees(entry.path("lon"), 180),
        number(altitude, 1),
        number(entry.path("alt_geom"), 1),
        number(first(entry, "gs", "speed"), 1),
        number(entry.path("track"), 1),
        number(first(entry, "baro_rate", "geom_rate", "vert_rate"), 1),
        (onGround || altitude.isNumber()) ? onGround : null,
        text(entry.path("flight")),
        text(entry.path("t")),
        Emitters.category(emitter));
  }

  /** readsb's README-json.md has the places in a point. */
  private static void trace(JsonNode aircraft, Decoded out) {
    // Only some points have details. The first that has them speaks for those before it.
    String callsign = text(aircraft.findPath("flight"));
    String emitter = aircraft.findPath("category").asText("");
    for (JsonNode point : aircraft.path("trace")) {
      callsign = point.path(8).has("flight") ? text(point.path(8).path("flight")) : callsign;
      JsonNode altitude = point.path(3);
      boolean onGround = altitude.isTextual() && altitude.asText().equals("ground");
      boolean geometric = altitude.isNumber() && (point.path(6).asInt() & GEOMETRIC_ALTITUDE) != 0;
      if (!Emitters.mayFly(emitter) || point.path(1).isNull()) {
        out.skipped();
        continue;
      }
      try {
        out.position(
            new SurveillancePosition(
                time(aircraft.path("timestamp").asDouble() + point.path(0).asDouble(Double.NaN)),
                address(aircraft.path("icao")),
                degrees(point.path(1), 90),
                degrees(point.path(2), 180),
                geometric ? null : number(altitude, 1),
                number(geometric ? altitude : point.path(10), 1),
                number(point.path(4), 1),
                number(point.path(5), 1),
                number(point.path(7), 1),
                (onGround || altitude.isNumber()) ? onGround : null,
                callsign,
                text(aircraft.path("t")),
                Emitters.category(emitter)));
      } catch (Garbled e) {
        out.undecodable(String.valueOf(e.getMessage()));
      }
    }
  }

  /** A state vector is a list, in metres, with the longitude first. */
  private static @Nullable SurveillancePosition state(JsonNode vector) throws Garbled {
    if (!vector.isArray() || vector.size() < 14) {
      throw new Garbled("a state vector is too short");
    }
    String emitter = Emitters.code(Emitters.OPENSKY, vector.path(17).asInt());
    if (!vector.hasNonNull(3)
        || !vector.hasNonNull(5)
        || !vector.hasNonNull(6)
        || !Emitters.mayFly(emitter)) {
      return null;
    }
    return new SurveillancePosition(
        time(vector.path(3).asDouble()),
        address(vector.path(0)),
        degrees(vector.path(6), 90),
        degrees(vector.path(5), 180),
        number(vector.path(7), FEET_PER_METRE),
        number(vector.path(13), FEET_PER_METRE),
        number(vector.path(9), KNOTS_PER_MS),
        number(vector.path(10), 1),
        number(vector.path(11), 60 * FEET_PER_METRE),
        vector.path(8).isBoolean() ? vector.path(8).asBoolean() : null,
        text(vector.path(1)),
        null,
        Emitters.category(emitter));
  }

  private static JsonNode first(JsonNode object, String... names) {
    return Stream.of(names)
        .filter(object::hasNonNull)
        .findFirst()
        .map(object::path)
        .orElse(MissingNode.getInstance());
  }

  private static Instant time(double seconds) throws Garbled {
    if (!(seconds > 1e8 && seconds < 1e11)) {
      throw new Garbled("an aircraft's time is not in seconds since 1970");
    }
    return Instant.ofEpochMilli(Math.round(seconds * 1000));
  }

  private static String address(JsonNode node) throws Garbled {
    String address = text(node);
    if (address == null) {
      throw new Garbled("an aircraft has no address");
    }
    return address.toLowerCase(Locale.ROOT);
  }

  private static double degrees(JsonNode node, double most) throws Garbled {
    if (!node.isNumber() || Math.abs(node.asDouble()) > most) {
      throw new Garbled("an aircraft's position is not on the Earth");
    }
    return node.asDouble();
  }

  private static @Nullable Double number(JsonNode node, double factor) {
    return node.isNumber() ? node.asDouble() * factor : null;
  }

  private static @Nullable String text(JsonNode node) {
    return node.isTextual() && !node.asText().isBlank() ? node.asText().strip() : null;
  }
}
