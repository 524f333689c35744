package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.connectors.surveillance.Emitters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** readsb's trace files, one for each aircraft, as rows. Its README-json.md has their form. */
record TraceRows(FileBytes file) implements Table.Source {
  private static final String TITLES =
      "time,icao24,latitude,longitude,altitude (ft),geoaltitude (ft),groundspeed"
          + " (kt),track,vertical_rate,onground,callsign,type,category";
  private static final int GEOMETRIC_ALTITUDE = 8;
  private static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder().maxDocumentLength(64 << 20).maxNestingDepth(64).build();
  private static final ObjectMapper JSON =
      new ObjectMapper(JsonFactory.builder().streamReadConstraints(LIMITS).build());

  @Override
  public void rows(Consumer<Row> out) throws IOException {
    out.accept(new Row(0, List.of(TITLES.split(","))));
    long number = 0;
    try (JsonParser json = JSON.createParser(file.text())) {
      while (json.nextToken() != null) {
        JsonNode aircraft = JSON.readTree(json);
        // Only some points have details. The first that has them speaks for those before it.
        String callsign = aircraft.findPath("flight").asText("");
        String category = aircraft.findPath("category").asText("");
        for (JsonNode point : aircraft.path("trace")) {
          callsign = point.path(8).path("flight").asText(callsign);
          out.accept(row(++number, aircraft, point, callsign, category));
        }
      }
    } catch (StreamConstraintsException e) {
      throw new Refusal("a trace file is over 64 MB, or is nested over 64 deep");
    }
  }

  private static Row row(
      long number, JsonNode aircraft, JsonNode point, String callsign, String category) {
    double seconds =
        aircraft.path("timestamp").asDouble(Double.NaN) + point.path(0).asDouble(Double.NaN);
    if (!Double.isFinite(seconds) || point.size() < 4) {
      return new Row(number, List.of(point.toString()), "the point has no time or no place");
    }
    boolean airborne = point.path(3).isNumber();
    boolean geometric = airborne && (point.path(6).asInt() & GEOMETRIC_ALTITUDE) != 0;
    List<String> cells = new ArrayList<>(List.of(Long.toString(Math.round(1000 * seconds))));
    cells.add(text(aircraft.path("icao")));
    // The places in a point of the titles from latitude to vertical_rate.
    IntStream.of(1, 2, geometric ? -1 : 3, geometric ? 3 : 10, 4, 5, 7)
        .forEach(place -> cells.add(text(point.path(place))));
    cells.addAll(List.of(airborne ? "false" : "", callsign, text(aircraft.path("t"))));
    cells.add(Emitters.isCode(category) ? category : "");
    return new Row(number, cells);
  }

  private static String text(JsonNode value) {
    boolean number = value.isNumber() && Double.isFinite(value.asDouble());
    return number ? Table.number(value.decimalValue()) : value.asText("");
  }
}
