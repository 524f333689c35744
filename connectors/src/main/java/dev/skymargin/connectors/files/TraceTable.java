package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.connectors.surveillance.Emitters;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** readsb's trace files, one for each aircraft, as rows. Its README-json.md has their form. */
record TraceTable(TextFile file, String name) implements Table {
  private static final Pattern TRACE = Pattern.compile("\"trace\"\\s*:\\s*\\[");
  private static final List<String> TITLES =
      List.of(
          "time",
          "icao24",
          "latitude",
          "longitude",
          "altitude (ft)",
          "geoaltitude (ft)",
          "groundspeed (kt)",
          "track",
          "vertical_rate",
          "onground",
          "callsign",
          "type",
          "category");
  private static final int GEOMETRIC_ALTITUDE = 8;
  private static final int MOST_CHARS = 64 << 20;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxDocumentLength(MOST_CHARS)
                      .maxNestingDepth(64)
                      .build())
              .build());

  static boolean isTrace(String head) {
    return head.stripLeading().startsWith("{")
        && head.contains("\"icao\"")
        && TRACE.matcher(head).find();
  }

  @Override
  public void read(Predicate<Row> visitor) {
    try (Reader text = file.open();
        JsonParser json = JSON.createParser(text)) {
      boolean more = visitor.test(new Row(0, TITLES));
      long number = 0;
      while (more && json.nextToken() != null) {
        JsonNode aircraft = JSON.readTree(json);
        // Only some points have details. The first that has them speaks for those before it.
        String callsign = aircraft.findPath("flight").asText("");
        String category = aircraft.findPath("category").asText("");
        for (JsonNode point : aircraft.path("trace")) {
          callsign = point.path(8).path("flight").asText(callsign);
          more = more && visitor.test(row(++number, aircraft, point, callsign, category));
        }
      }
    } catch (StreamConstraintsException e) {
      throw new FileException(name, "a trace file is over 64 MB, or is nested over 64 deep");
    } catch (JsonProcessingException e) {
      throw new FileException(name, "the trace is cut short or damaged");
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }

  private static Row row(
      long number, JsonNode aircraft, JsonNode point, String callsign, String category) {
    double seconds =
        aircraft.path("timestamp").asDouble(Double.NaN) + point.path(0).asDouble(Double.NaN);
    if (!Double.isFinite(seconds) || point.size() < 4) {
      return new Row(number, List.of(point.toString()), "the point has no time or no place");
    }
    JsonNode altitude = point.path(3);
    boolean geometric = altitude.isNumber() && (point.path(6).asInt() & GEOMETRIC_ALTITUDE) != 0;
    return new Row(
        number,
        List.of(
            Long.toString(Math.round(1000 * seconds)),
            text(aircraft.path("icao")),
            text(point.path(1)),
            text(point.path(2)),
            geometric ? "" : text(altitude),
            text(geometric ? altitude : point.path(10)),
            text(point.path(4)),
            text(point.path(5)),
            text(point.path(7)),
            altitude.isNumber() ? "false" : "",
            callsign,
            text(aircraft.path("t")),
            Emitters.isCode(category) ? category : ""));
  }

  private static String text(JsonNode value) {
    return value.isNumber() && Double.isFinite(value.asDouble())
        ? Table.number(value.decimalValue())
        : value.asText("");
  }
}
