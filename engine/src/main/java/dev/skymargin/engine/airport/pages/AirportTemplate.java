package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Pages;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
  private static final List<String> ENDS = List.of("le_", "he_");

  /** Published lengths are rounded, and some leave out a stopway. */
  private static final double LENGTH_SLACK = 0.05;

  private static final double LEAST_SLACK_M = 30;

  private final List<String> lines = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> gaps = new ArrayList<>();
  private final DoubleSummaryStatistics elevationsFt = new DoubleSummaryStatistics();

  /** {@code code} is letters, digits and hyphens. */
  static Pages.NewSite write(String template, String code, Pages.Reference table) {
    return new AirportTemplate().fill(template, code.toUpperCase(Locale.ROOT), table);
  }

  private Pages.NewSite fill(String template, String code, Pages.Reference table) {
    List<Map<String, String>> runways = table.rows("the runways.csv of OurAirports", NEEDED, code);
    if (runways.isEmpty()) {
      return new Pages.NewSite(
          "",
          List.of(),
          "the table has no runway of "
              + code
              + "\nGive the airport's ident in OurAirports, which is its ICAO code if it has one.");
    }
    runways.forEach(this::add);
    if (lines.isEmpty()) {
      return new Pages.NewSite(
          "", notes, code + " has no open runway\nCheck the code, or write the site by hand.");
    }
    if (elevationsFt.getCount() == 0) {
      notes.add("the table has no elevation: fill in elevationFt, which the tracker needs");
    }
    String text =
        template.formatted(
            code,
            code.toLowerCase(Locale.ROOT),
            elevationsFt.getCount() == 0
                ? "# elevationFt: FILL-IN"
                : "elevationFt: " + Math.round(elevationsFt.getAverage()),
            String.join("\n", lines),
            notes.stream().map(note -> "# Note: " + note + ".\n").collect(Collectors.joining()));
    return new Pages.NewSite(
        text,
        notes,
        gaps.isEmpty()
            ? null
            : "the table lacks the "
                + String.join(", the ", gaps)
                + "\nFill them in from the AIP where the site says FILL-IN.");
  }

  private void add(Map<String, String> runway) {
    String name =
        ENDS.stream()
            .map(end -> name(runway, end))
            .filter(end -> !end.isEmpty())
            .collect(Collectors.joining("/"));
    if (runway.getOrDefault("closed", "").matches("(?i)1|1[.,]0+|true|yes")) {
      notes.add("runway " + name + " is closed, and is left out");
      return;
    }
    if (name.matches("H(\\d.*|/H|[A-Z]?)|\\d\\dH(/.*)?")) {
      notes.add(name + " is a helipad, and is left out");
      return;
    }
    lines.add("  - ends:");
    List<GeoPoint> places = new ArrayList<>();
    for (String end : ENDS) {
      Double lat = number(runway, end + "latitude_deg");
      Double lon = number(runway, end + "longitude_deg");
      if (lat != null && lon != null) {
        places.add(new GeoPoint(lat, lon));
      } else {
        gaps.add(
            "lat and lon of "
                + (name(runway, end).isEmpty()
                    ? "the other end of " + name
                    : "end " + name(runway, end)));
      }
      double displacedFt = requireNonNullElse(number(runway, end + "displaced_threshold_ft"), 0.0);
      lines.add(
          "      - {name: "
              + (name(runway, end).isEmpty() ? "" : '"' + name(runway, end) + '"')
              + ", lat: "
              + (lat == null ? "FILL-IN" : BigDecimal.valueOf(lat).toPlainString())
              + ", lon: "
              + (lon == null ? "FILL-IN" : BigDecimal.valueOf(lon).toPlainString())
              + (displacedFt > 0
                  ? ", displacedM: " + Math.round(displacedFt * Units.METRES_PER_FOOT)
                  : "")
              + "}");
      Double elevationFt = number(runway, end + "elevation_ft");
      if (elevationFt != null) {
        elevationsFt.accept(elevationFt);
      }
    }
    Double lengthFt = number(runway, "length_ft");
    if (places.size() == 2 && lengthFt != null) {
      checkLength(name, places.get(0).distanceM(places.get(1)), lengthFt * Units.METRES_PER_FOOT);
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
