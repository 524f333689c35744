package dev.skymargin.app.templates;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Table;
import dev.skymargin.connectors.files.Tables;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes an airport's site file from the runways table of OurAirports. */
public final class AirportTemplate {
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

  private final String code;
  private final List<String> lines = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> gaps = new ArrayList<>();
  private final DoubleSummaryStatistics elevationsFt = new DoubleSummaryStatistics();

  /** {@code code} is letters, digits and hyphens. */
  public AirportTemplate(String code, Path table) {
    this.code = code.toUpperCase(Locale.ROOT);
    List<Map<String, String>> runways = runwaysIn(table);
    if (runways.isEmpty()) {
      throw new Failure(
          table + " has no runway of " + this.code,
          "Give the airport's ident in OurAirports, which is its ICAO code if it has one.");
    }
    runways.forEach(this::add);
    if (lines.isEmpty()) {
      throw new Failure(
          this.code + " has no open runway: " + String.join("; ", notes),
          "Check the code, or write the site by hand.");
    }
    if (elevationsFt.getCount() == 0) {
      notes.add("the table has no elevation: fill in elevationFt, which the tracker needs");
    }
  }

  public String text() {
    return Templates.text("airport")
        .formatted(
            code,
            code.toLowerCase(Locale.ROOT),
            elevationsFt.getCount() == 0
                ? "# elevationFt: FILL-IN"
                : "elevationFt: " + Math.round(elevationsFt.getAverage()),
            String.join("\n", lines),
            notes.stream().map(note -> "# Note: " + note + ".\n").collect(Collectors.joining()));
  }

  /** What was left out, or looks wrong. */
  public List<String> notes() {
    return notes;
  }

  /** What must be filled in before the site can be used. */
  public List<String> gaps() {
    return gaps;
  }

  private List<Map<String, String>> runwaysIn(Path file) {
    try (Tables tables = Tables.in(file, file.toString())) {
      return runwaysIn(tables.all(), file);
    }
  }

  private List<Map<String, String>> runwaysIn(List<Table> tables, Path file) {
    FileException failure = null;
    for (Table table : tables) {
      List<String> titles = new ArrayList<>();
      List<Map<String, String>> runways = new ArrayList<>();
      try {
        table.read(
            row -> {
              if (!titles.containsAll(NEEDED)) {
                titles.clear();
                IntStream.range(0, row.cells().size())
                    .forEach(i -> titles.add(row.cell(i).toLowerCase(Locale.ROOT)));
                return titles.containsAll(NEEDED) || row.line() < 50;
              }
              if (row.cell(titles.indexOf("airport_ident")).equalsIgnoreCase(code)) {
                Map<String, String> runway = new HashMap<>();
                IntStream.range(0, titles.size())
                    .forEach(i -> runway.put(titles.get(i), row.cell(i)));
                runways.add(runway);
              }
              return true;
            });
      } catch (FileException e) {
        // Under the wrong separator, good quotes can look unclosed.
        if (titles.containsAll(NEEDED)) {
          throw e;
        }
        failure = failure == null ? e : failure;
      }
      if (titles.containsAll(NEEDED)) {
        return runways;
      }
    }
    throw failure != null
        ? failure
        : new FileException(
            file.toString(),
            "it is not the runways.csv of OurAirports, which has the columns "
                + String.join(", ", NEEDED));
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
