package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes an airport's site file from the runways table of OurAirports. */
final class AirportTemplate {
  private static final List<String> NEEDED =
      List.of(
          "airport_ident",
          "le_ident",
          "he_ident",
          "le_latitude_deg",
          "le_longitude_deg",
          "he_latitude_deg",
          "he_longitude_deg");

  /** Published lengths are rounded, and some leave out a stopway. */
  private static final double LENGTH_SLACK = 0.05;

  private static final double LEAST_SLACK_M = 30;

  private final String template;
  private final List<Pages.Place> points;
  private final List<String> lines = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> gaps = new ArrayList<>();
  private final DoubleSummaryStatistics elevationsFt = new DoubleSummaryStatistics();

  /** From the built-in table, by any code that it knows. */
  static Pages.NewSite write(String template, String code, List<Pages.Place> points) {
    Airfield field = Airfields.withCode(code).orElse(null);
    if (field == null || field.runways().isEmpty()) {
      List<String> near = Airfields.search(code, 3).stream().map(Airfield::title).toList();
      return new Pages.NewSite(
          "",
          List.of(),
          field != null
              ? "the built-in table has no runway of "
                  + field.title()
                  + "\nWrite the site by hand, from the AIP."
              : "the built-in table has no airport with the code "
                  + code
                  + "\n"
                  + (near.isEmpty()
                      ? "Give its ICAO or IATA code, or a newer table with --runways."
                      : "Did you mean " + String.join(", or ", near) + "?"));
    }
    AirportTemplate site = new AirportTemplate(template, points);
    return site.fill(
        field.code(), field.iata(), field.name(), field.elevationFt(), field.runways());
  }

  /** From the user's copy of runways.csv. {@code code} is letters, digits and hyphens. */
  static Pages.NewSite write(
      String template, String code, List<Pages.Place> points, Pages.Reference table) {
    String ident = code.toUpperCase(Locale.ROOT);
    List<Map<String, String>> rows = table.rows("the runways.csv of OurAirports", NEEDED, ident);
    if (rows.isEmpty()) {
      return new Pages.NewSite(
          "",
          List.of(),
          "the table has no runway of "
              + ident
              + "\nGive the airport's ident in OurAirports, which is its ICAO code if it has one.");
    }
    AirportTemplate site = new AirportTemplate(template, points);
    return site.fill(ident, null, ident, null, rows.stream().map(site::runway).toList());
  }

  private AirportTemplate(String template, List<Pages.Place> points) {
    this.template = template;
    this.points = points;
  }

  private Pages.NewSite fill(
      String code,
      @Nullable String iata,
      String title,
      @Nullable Double fieldFt,
      List<Airfield.Runway> runways) {
    runways.forEach(this::add);
    if (lines.isEmpty()) {
      return new Pages.NewSite(
          "", notes, code + " has no open runway\nCheck the code, or write the site by hand.");
    }
    if (elevationsFt.getCount() == 0 && fieldFt != null) {
      elevationsFt.accept(fieldFt);
    }
    if (elevationsFt.getCount() == 0) {
      notes.add("the table has no elevation: fill in elevationFt, which the tracker needs");
    }
    String text =
        template.formatted(
            iata == null || iata.equals(code)
                ? quoted(code)
                : "[" + quoted(code) + ", " + quoted(iata) + "]",
            code.toLowerCase(Locale.ROOT),
            elevationsFt.getCount() == 0
                ? "# elevationFt: FILL-IN"
                : "elevationFt: " + Math.round(elevationsFt.getAverage()),
            String.join("\n", lines),
            notes.stream().map(note -> "# Note: " + note + ".\n").collect(Collectors.joining()),
            quoted(title),
            pointLines());
    return new Pages.NewSite(
        text,
        notes,
        gaps.isEmpty()
            ? null
            : "the table lacks the "
                + String.join(", the ", gaps)
                + "\nFill them in from the AIP where the site says FILL-IN.");
  }

  private String pointLines() {
    return points.isEmpty()
        ? "# points:\n#   - {name: school, lat: LAT, lon: LON}"
        : points.stream()
            .map(
                point ->
                    "  - {name: " + quoted(point.name()) + ", " + latLon(point.position()) + "}")
            .collect(Collectors.joining("\n", "points:\n", ""));
  }

  private static String quoted(String text) {
    return new TextNode(text).toString();
  }

  private static String latLon(@Nullable GeoPoint place) {
    return place == null
        ? "lat: FILL-IN, lon: FILL-IN"
        : "lat: "
            + BigDecimal.valueOf(place.lat()).toPlainString()
            + ", lon: "
            + BigDecimal.valueOf(place.lon()).toPlainString();
  }

  private Airfield.Runway runway(Map<String, String> row) {
    return new Airfield.Runway(
        end(row, "le_"),
        end(row, "he_"),
        number(row, "length_ft"),
        row.getOrDefault("closed", "").matches("(?i)1|1[.,]0+|true|yes"));
  }

  private Airfield.End end(Map<String, String> row, String end) {
    Double lat = number(row, end + "latitude_deg");
    Double lon = number(row, end + "longitude_deg");
    return new Airfield.End(
        name(row, end),
        lat == null || lon == null ? null : new GeoPoint(lat, lon),
        number(row, end + "elevation_ft"),
        requireNonNullElse(number(row, end + "displaced_threshold_ft"), 0.0));
  }

  private void add(Airfield.Runway runway) {
    List<Airfield.End> ends = List.of(runway.low(), runway.high());
    String name =
        ends.stream()
            .map(Airfield.End::name)
            .filter(end -> !end.isEmpty())
            .collect(Collectors.joining("/"));
    if (runway.closed()) {
      notes.add("runway " + name + " is closed, and is left out");
      return;
    }
    if (name.matches("H(\\d.*|/H|[A-Z]?)|\\d\\dH(/.*)?")) {
      notes.add(name + " is a helipad, and is left out");
      return;
    }
    lines.add("  - ends:");
    for (Airfield.End end : ends) {
      if (end.place() == null) {
        gaps.add(
            "lat and lon of "
                + (end.name().isEmpty() ? "the other end of " + name : "end " + end.name()));
      }
      lines.add(
          "      - {name: "
              + (end.name().isEmpty() ? "" : quoted(end.name()))
              + ", "
              + latLon(end.place())
              + (end.displacedFt() > 0
                  ? ", displacedM: " + Math.round(end.displacedFt() * Units.METRES_PER_FOOT)
                  : "")
              + "}");
      Optional.ofNullable(end.elevationFt()).ifPresent(elevationsFt::accept);
    }
    GeoPoint low = runway.low().place();
    GeoPoint high = runway.high().place();
    Double lengthFt = runway.lengthFt();
    if (low != null && high != null && lengthFt != null) {
      checkLength(name, low.distanceM(high), lengthFt * Units.METRES_PER_FOOT);
    }
  }

  private void checkLength(String name, double apartM, double statedM) {
    if (Math.abs(apartM - statedM) > Math.max(LEAST_SLACK_M, LENGTH_SLACK * statedM)) {
      notes.add(
          "the ends of "
              + name
              + " are "
              + Math.round(apartM)
              + " m apart, but its stated length is "
              + Math.round(statedM)
              + " m: fill in the lat and lon of both ends from the AIP");
    }
  }

  /** Only what is safe in YAML and in a subject. */
  private static String name(Map<String, String> runway, String end) {
    return runway
        .getOrDefault(end + "ident", "")
        .toUpperCase(Locale.ROOT)
        // A spreadsheet takes 27 for a number, and may save it as 27.0.
        .replaceFirst("[.,]0+$", "")
        .replaceAll("[^A-Z0-9-]", "");
  }

  private @Nullable Double number(Map<String, String> runway, String column) {
    String cell = runway.getOrDefault(column, "");
    // The table's feet are whole, so there three digits after a separator are thousands.
    String text =
        column.endsWith("_ft") && cell.matches("[1-9]\\d?[,. ]\\d{3}")
            ? cell.replaceAll("\\D", "")
            : cell.replace(',', '.');
    if (text.matches("[-+]?\\d{1,6}(\\.\\d*)?([eE][-+]?0?\\d)?")) {
      return Double.valueOf(text);
    }
    if (!cell.isEmpty()) {
      notes.add(column + " of runway " + name(runway, "le_") + " is not a number, and is left out");
    }
    return null;
  }
}
