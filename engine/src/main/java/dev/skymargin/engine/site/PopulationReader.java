package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.people.Settlement;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the people that a site names: a table, an ESRI ASCII grid, a GeoTIFF or GeoJSON, less an
 * area that it excludes.
 */
public final class PopulationReader {
  private static final int MOST_CELLS = 2_000_000;
  private static final double USUAL_CELL_M = 100;

  /** The share of the time that each kind is there (Romano). */
  private static final Map<String, Double> PRESENCE =
      Map.of("", 1.0, "resident", 1.0, "student", 0.66, "worker", 0.33);

  private static final List<String> PEOPLE = List.of("people", "population", "pop", "persons");

  /** Groups of three, then decimals after another sign. Spaces need no decimals to be clear. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9]\\d{0,2}([,.\\h\\u202f'])\\d{3}(\\1\\d{3})*((?!\\1)[,.]\\d+|(?<![,.]\\d{3}))");

  private final Setting file;
  private final List<Settlement> settlements = new ArrayList<>();
  private boolean sizeAssumed;

  /** A latitude with a comma has shown that it is the decimal sign. */
  private boolean decimalCommas;

  private PopulationReader(Setting file) {
    this.file = file;
  }

  /**
   * Cells that hold nobody are kept only where a table lists them, as they show how far the map
   * goes. A large GeoTIFF is read only inside {@code around}.
   */
  public static List<Settlement> read(
      Setting population, SiteSource source, @Nullable Box around, Oddities oddities) {
    Setting file = population.isMap() ? population.only("file", "exclude").get("file") : population;
    PopulationReader reader = new PopulationReader(file);
    String text = MapFiles.text(file, source, around);
    if (text.startsWith("{")) {
      reader.readGeoJson(text);
    } else if (text.regionMatches(true, 0, "ncols", 0, 5)
        || text.regionMatches(true, 0, "nrows", 0, 5)) {
      reader.readGrid(new StringTokenizer(text));
    } else {
      reader.readTable(source);
    }
    if (population.isMap() && population.get("exclude").isPresent()) {
      Area excluded = AreaReader.read(population.get("exclude"), source);
      List<Settlement> before = List.copyOf(reader.settlements);
      reader.settlements.replaceAll(
          each ->
              excluded.holds(each.centre())
                  ? new Settlement(
                      each.centre(),
                      each.widthM(),
                      each.heightM(),
                      0,
                      each.presence(),
                      each.shelter())
                  : each);
      if (before.equals(reader.settlements)) {
        oddities.formerly(
            "the area that population excludes holds nobody; are its corners [longitude,"
                + " latitude]?");
      }
    }
    if (reader.settlements.stream().allMatch(each -> each.people() == 0)) {
      throw file.error(file.text() + " holds no people");
    }
    if (reader.sizeAssumed) {
      oddities.formerly(
          file.text() + " does not give every cell_m, so cells are taken to be 100 m wide");
    }
    return reader.settlements;
  }

  private void readTable(SiteSource source) {
    new SiteTable(file, source)
        .forEach(
            List.of(List.of("lat", "latitude"), List.of("lon", "longitude", "lng", "long"), PEOPLE),
            List.of(List.of("cellm"), List.of("kind"), List.of("shelter")),
            (line, cells) -> {
              String where = "line " + line;
              decimalCommas |= cells.get(0).contains(",");
              addSquare(
                  place(number(cells.get(0), where), number(cells.get(1), where), where),
                  cells.subList(2, 6),
                  where);
            });
  }

  /** {@code about} is people, cell_m, kind and shelter. */
  private void addSquare(GeoPoint centre, List<String> about, String where) {
    sizeAssumed |= about.get(1).isEmpty();
    double sideM = about.get(1).isEmpty() ? USUAL_CELL_M : number(about.get(1), where);
    add(centre, sideM, sideM, number(about.get(0), where), about, where);
  }

  private void add(
      GeoPoint centre,
      double widthM,
      double heightM,
      double people,
      List<String> about,
      String where) {
    Double presence = PRESENCE.get(about.get(2).toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
    Double shelter = about.get(3).isEmpty() ? null : number(about.get(3), where);
    if (presence == null) {
      throw error(where, "kind '" + about.get(2) + "' is none of resident, student and worker");
    }
    if (people < 0
        || people > 20 * widthM * heightM
        || heightM < 1
        || heightM > 20_000
        || (shelter != null && (shelter < 0 || shelter > 10))) {
      throw error(
          where,
          "a cell must be 1 m to 20 km wide, hold 0 to 20 people a square metre, and have a shelter"
              + " of 0 to 10");
    }
    if (settlements.size() == MOST_CELLS) {
      throw error(where, "there are over 2 million cells; cut the map to the site");
    }
    settlements.add(new Settlement(centre, widthM, heightM, people, presence, shelter));
  }

  private void readGrid(StringTokenizer words) {
    Map<String, Double> header = new HashMap<>();
    String word = words.nextToken();
    while (word.matches("(?i)ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value")
        && words.hasMoreTokens()) {
      String value = words.nextToken();
      header.put(
          word.toLowerCase(Locale.ROOT),
          value.equalsIgnoreCase("nan") ? Double.NaN : number(value, word));
      word = words.hasMoreTokens() ? words.nextToken() : "";
    }
    Function<String, Double> given =
        key ->
            Optional.ofNullable(header.get(key))
                .orElseThrow(() -> error("the header", "it has no " + key));
    double widthDeg = given.apply(header.containsKey("dx") ? "dx" : "cellsize");
    double heightDeg = given.apply(header.containsKey("dy") ? "dy" : "cellsize");
    double westDeg =
        header.containsKey("xllcenter")
            ? given.apply("xllcenter")
            : given.apply("xllcorner") + widthDeg / 2;
    double southDeg =
        header.containsKey("yllcenter")
            ? given.apply("yllcenter")
            : given.apply("yllcorner") + heightDeg / 2;
    double noData = header.getOrDefault("nodata_value", -9999.0);
    int columns = given.apply("ncols").intValue();
    int rows = given.apply("nrows").intValue();
    place(southDeg + heightDeg * (rows - 1), westDeg + widthDeg * (columns - 1), "the header");
    for (int row = rows - 1; row >= 0 && columns > 0; row--) {
      String where = "row " + (rows - row);
      double lat = southDeg + heightDeg * row;
      double widthM = widthDeg * Graticule.metresPerDegreeEast(lat);
      double heightM = heightDeg * Graticule.metresPerDegreeNorth(lat);
      for (int column = 0; column < columns; column++) {
        if (word.isEmpty()) {
          throw error(where, "the grid ends before ncols by nrows values");
        }
        double people = word.equalsIgnoreCase("nan") ? noData : number(word, where);
        boolean corner = (row == 0 || row == rows - 1) && (column == 0 || column == columns - 1);
        people = Double.compare(people, noData) == 0 ? 0 : people;
        if (corner || people != 0) {
          add(
              place(lat, westDeg + widthDeg * column, where),
              widthM,
              heightM,
              people,
              List.of("", "", "", ""),
              where);
        }
        word = words.hasMoreTokens() ? words.nextToken() : "";
      }
    }
    if (!word.isEmpty()) {
      throw error("its end", "the grid has more than ncols by nrows values");
    }
  }

  private void readGeoJson(String text) {
    JsonNode root = AreaReader.parse(file, text);
    int number = 0;
    for (JsonNode feature : root.has("features") ? root.path("features") : List.of(root)) {
      String where = "feature " + ++number;
      Map<String, String> properties = new HashMap<>();
      feature.path("properties").properties().stream()
          .filter(each -> !each.getValue().isNull())
          .forEach(
              each ->
                  properties.put(each.getKey().toLowerCase(Locale.ROOT), each.getValue().asText()));
      String people =
          PEOPLE.stream()
              .map(properties::get)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow(() -> error(where, "it has no property people"));
      List<String> about =
          Stream.concat(
                  Stream.of(people),
                  Stream.of("cell_m", "kind", "shelter")
                      .map(key -> properties.getOrDefault(key, "")))
              .toList();
      JsonNode geometry = feature.path("geometry");
      if (geometry.path("type").asText().equals("Point")) {
        addSquare(
            place(
                geometry.at("/coordinates/1").asDouble(Double.NaN),
                geometry.at("/coordinates/0").asDouble(Double.NaN),
                where),
            about,
            where);
      } else {
        spread(AreaReader.of(file, geometry), about, where);
      }
    }
  }

  /** A box with its sides to north and east is one cell. Any other shape is cut into about 200. */
  private void spread(Area area, List<String> about, String where) {
    DoubleSummaryStatistics lats =
        area.corners().stream().mapToDouble(GeoPoint::lat).summaryStatistics();
    DoubleSummaryStatistics lons =
        area.corners().stream().mapToDouble(GeoPoint::lon).summaryStatistics();
    double midLat = (lats.getMin() + lats.getMax()) / 2;
    double widthM = (lons.getMax() - lons.getMin()) * Graticule.metresPerDegreeEast(midLat);
    double heightM = (lats.getMax() - lats.getMin()) * Graticule.metresPerDegreeNorth(midLat);
    double areaM2 = area.areaM2();
    double sideM =
        areaM2 > 0.98 * widthM * heightM
            ? 20_000
            : StrictMath.max(
                StrictMath.max(2, StrictMath.max(widthM, heightM) / 500),
                StrictMath.sqrt(areaM2 / 200));
    int columns = (int) StrictMath.ceil(widthM / sideM);
    int rows = (int) StrictMath.ceil(heightM / sideM);
    List<GeoPoint> inside = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        inside.add(
            new GeoPoint(
                lats.getMin() + (lats.getMax() - lats.getMin()) * (row + 0.5) / rows,
                lons.getMin() + (lons.getMax() - lons.getMin()) * (column + 0.5) / columns));
      }
    }
    inside.removeIf(centre -> !area.holds(centre));
    if (inside.isEmpty()) {
      throw error(where, "its shape is too thin to hold people");
    }
    inside.forEach(
        centre ->
            add(
                centre,
                widthM / columns,
                heightM / rows,
                number(about.get(0), where) / inside.size(),
                about,
                where));
  }

  private GeoPoint place(double lat, double lon, String where) {
    if (!(StrictMath.abs(lat) <= 89 && StrictMath.abs(lon) <= 360)) {
      throw error(
          where,
          StrictMath.abs(lat) <= 180 && StrictMath.abs(lon) <= 90
              ? "latitude and longitude look swapped"
              : "places must be in degrees on WGS 84; if the file is in projected metres, convert"
                  + " it to EPSG:4326");
    }
    return new GeoPoint(lat, lon);
  }

  private double number(String text, String where) {
    if (!decimalCommas && text.contains(",") && text.matches("[1-9]\\d{0,2},\\d{3}")) {
      throw error(
          where,
          "'"
              + text
              + "' may have decimals or thousands; write it with a point, or with no separator");
    }
    try {
      return new BigDecimal(ungrouped(text).replace(',', '.')).doubleValue();
    } catch (NumberFormatException e) {
      throw error(
          where, "'" + text.substring(0, StrictMath.min(40, text.length())) + "' is not a number");
    }
  }

  /** Without the separators that can only stand for thousands. */
  private static String ungrouped(String text) {
    Matcher grouped = GROUPED.matcher(text);
    return grouped.matches() ? text.replace(grouped.group(1), "") : text;
  }

  private SiteException error(String where, String problem) {
    return file.error(file.text() + ", " + where + ": " + problem);
  }
}
