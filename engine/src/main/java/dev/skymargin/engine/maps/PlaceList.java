package dev.skymargin.engine.maps;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.SiteTable;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Lattice;
import dev.skymargin.models.geo.Patch;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads people by place, from a table or from GeoJSON. */
final class PlaceList {
  static final double USUAL_CELL_M = 100;

  /** What gave the size of the cells that have no {@code cell_m}. */
  enum Size {
    STATED,
    SPACING,
    ASSUMED
  }

  /** The share of the time that each kind is there (Romano). */
  private static final Map<String, Double> PRESENCE =
      Map.of("", 1.0, "resident", 1.0, "student", 0.66, "worker", 0.33);

  /** The titles of latitude, longitude and people, best first. */
  private static final List<List<String>> TITLES =
      List.of(
          List.of("lat", "latitude"),
          List.of("lon", "longitude", "lng", "long"),
          List.of("people", "population", "pop", "persons"));

  /** Those that GDAL, WorldPop, Meta and Eurostat add. */
  private static final List<List<String>> GIS_TITLES =
      List.of(
          List.of("y"),
          List.of("x"),
          List.of(
              "(pop|population|totp|[a-z]{3}general)\\d{4}|totp|inhabitants",
              "(people|pop|population|persons)?density(per)?(km2?|sqkm)?|(people|pop|population|persons)(per)?(km2?|sqkm|ha)",
              "z"));

  /** GDAL's XYZ has spaces between its numbers, and may have no header. */
  private static final Pattern BARE_XYZ =
      Pattern.compile("(?i)(X Y Z|-?[\\d.]+ -?[\\d.]+ [-+\\w.]+)\\R");

  /** The places as they are read. NaN stands for a size or a shelter that is not given. */
  private static final class Places {
    final Column lats = new Column();
    final Column lons = new Column();
    final Column widthsM = new Column();
    final Column heightsM = new Column();
    final Column values = new Column();
    final Column presences = new Column();
    final Column shelters = new Column();

    GeoPoint centre(int place) {
      return new GeoPoint(lats.get(place), lons.get(place));
    }

    boolean isSized(int place) {
      return !Double.isNaN(widthsM.get(place));
    }

    Tile.Cell cell(int place, Function<GeoPoint, List<Patch>> unsized) {
      double shelter = shelters.get(place);
      return new Tile.Cell(
          isSized(place)
              ? List.of(new Patch(centre(place), widthsM.get(place), heightsM.get(place)))
              : unsized.apply(centre(place)),
          values.get(place),
          new Tile.Dwellers(presences.get(place), Double.isNaN(shelter) ? null : shelter));
    }

    long trim() {
      return Stream.of(lats, lons, widthsM, heightsM, values, presences, shelters)
          .mapToLong(Column::trim)
          .sum();
    }
  }

  private final Setting file;
  private final Tile tile;
  private final boolean gis;
  private final Places places = new Places();

  /** Where in the file each place is, for errors: a word, and the number that follows it. */
  private String part = "line ";

  private final Column partNumbers = new Column();
  private long partNumber;

  private PlaceList(Setting file, Tile tile, Rules rules) {
    this.file = file;
    this.tile = tile;
    gis = !rules.old().readMapsPlainly();
  }

  /** {@code cellM} is the side that the site states for places that have none. */
  static Size read(
      Setting file, String text, SiteSource source, @Nullable Double cellM, Tile tile) {
    PlaceList list = new PlaceList(file, tile, source.rules());
    if (text.stripLeading().startsWith("{")) {
      list.readGeoJson(text);
    } else {
      list.readTable(text, source);
    }
    return list.fill(cellM);
  }

  private List<String> titles(int column) {
    return Stream.concat(
            TITLES.get(column).stream(), gis ? GIS_TITLES.get(column).stream() : Stream.of())
        .toList();
  }

  private void readTable(String text, SiteSource source) {
    String table = text;
    if (gis && BARE_XYZ.matcher(text).lookingAt()) {
      table = (Character.isLetter(text.charAt(0)) ? "" : "x,y,z\n") + text.replace(' ', ',');
    }
    SiteTable.Columns columns =
        new SiteTable(file, table, source)
            .columns(
                List.of(titles(0), titles(1), titles(2)),
                List.of(List.of("cellm"), List.of("kind"), List.of("shelter")));
    tile.titled(columns.title(2));
    columns.forEach(
        (line, cells) -> {
          partNumber = line;
          String where = part + line;
          if (cells.get(0).contains(",")) {
            tile.showsDecimalCommas(gis);
          }
          addPoint(
              tile.place(tile.number(cells.get(0), where), tile.number(cells.get(1), where), where),
              cells.subList(2, 6),
              where);
        });
  }

  /** {@code about} is people, cell_m, kind and shelter. */
  private void addPoint(GeoPoint centre, List<String> about, String where) {
    double sideM = about.get(1).isEmpty() ? Double.NaN : tile.number(about.get(1), where);
    add(
        new Patch(centre, sideM, sideM),
        tile.value(about.get(0), where),
        dwellers(about, where),
        where);
  }

  private void add(Patch patch, double value, Tile.Dwellers dwellers, String where) {
    tile.requireRoom(partNumbers.size(), where);
    partNumbers.add((double) partNumber);
    places.lats.add(patch.centre().lat());
    places.lons.add(patch.centre().lon());
    places.widthsM.add(patch.widthM());
    places.heightsM.add(patch.heightM());
    places.values.add(value);
    places.presences.add(dwellers.presence());
    places.shelters.add(requireNonNullElse(dwellers.shelter(), Double.NaN));
  }

  private Tile.Dwellers dwellers(List<String> about, String where) {
    Double presence = PRESENCE.get(about.get(2).toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
    if (presence == null) {
      throw tile.error(
          where, "kind '" + about.get(2) + "' is none of resident, student and worker");
    }
    return new Tile.Dwellers(
        presence, about.get(3).isEmpty() ? null : tile.number(about.get(3), where));
  }

  private void readGeoJson(String text) {
    JsonNode root = AreaReader.parse(file, text.stripLeading());
    List<Pattern> names = titles(2).stream().map(Pattern::compile).toList();
    String title = null;
    part = "feature ";
    for (JsonNode feature : root.has("features") ? root.path("features") : List.of(root)) {
      String where = part + ++partNumber;
      Map<String, String> properties = new TreeMap<>();
      feature.path("properties").properties().stream()
          .filter(each -> !each.getValue().isNull())
          .forEach(
              each ->
                  properties.put(each.getKey().toLowerCase(Locale.ROOT), each.getValue().asText()));
      if (title == null || !gis || !properties.containsKey(title)) {
        List<String> keys = List.copyOf(properties.keySet());
        int place =
            SiteTable.find(file, gis ? keys.stream().map(SiteTable::plain).toList() : keys, names);
        if (place < 0) {
          throw tile.error(where, "it has no property people");
        }
        title = keys.get(place);
        tile.titled(title);
      }
      List<String> about =
          Stream.of(title, "cell_m", "kind", "shelter")
              .map(key -> properties.getOrDefault(key, ""))
              .toList();
      JsonNode geometry = feature.path("geometry");
      if (geometry.path("type").asText().equals("Point")) {
        addPoint(
            tile.place(
                geometry.at("/coordinates/1").asDouble(Double.NaN),
                geometry.at("/coordinates/0").asDouble(Double.NaN),
                where),
            about,
            where);
      } else {
        spread(AreaReader.of(file, geometry, false), about, where);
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
      throw tile.error(where, "its shape is too thin to hold people");
    }
    double value =
        tile.value(about.get(0), where) / (tile.unit() == PeopleUnit.PER_CELL ? inside.size() : 1);
    Tile.Dwellers dwellers = dwellers(about, where);
    for (GeoPoint centre : inside) {
      add(new Patch(centre, widthM / columns, heightM / rows), value, dwellers, where);
    }
  }

  private Size fill(@Nullable Double cellM) {
    Places all = places;
    long heapBytes = all.trim();
    int[] unsized =
        IntStream.range(0, partNumbers.size()).filter(place -> !all.isSized(place)).toArray();
    Function<GeoPoint, List<Patch>> bySpacing =
        gis && cellM == null && unsized.length > 0 ? bySpacing(all, unsized) : null;
    Function<GeoPoint, List<Patch>> cell =
        bySpacing != null
            ? bySpacing
            : centre -> square(centre, cellM == null ? USUAL_CELL_M : cellM);
    for (int place = 0; place < partNumbers.size(); place++) {
      String where = part + (long) partNumbers.get(place);
      // In a list of places, a blank is a school whose number was forgotten, and not the sea.
      if (Double.isNaN(all.values.get(place)) && bySpacing == null && !tile.listsEveryCell()) {
        throw tile.error(where, "it has no number of people; give one, or leave the place out");
      }
      tile.add(all.cell(place, cell), where);
    }
    tile.hold(partNumbers.size(), place -> all.cell(place, cell), heapBytes);
    return cellM != null || unsized.length == 0
        ? Size.STATED
        : bySpacing != null ? Size.SPACING : Size.ASSUMED;
  }

  /** The steps hold in degrees, so that a grid in degrees stays whole at every latitude. */
  private static @Nullable Function<GeoPoint, List<Patch>> bySpacing(Places all, int[] unsized) {
    Graticule map = new Graticule(all.centre(unsized[unsized.length / 2]));
    Lattice lattice =
        Lattice.through(
            IntStream.of(unsized).mapToObj(place -> map.spot(all.centre(place))).toList());
    if (lattice == null) {
      return null;
    }
    return centre -> {
      double scale = map.eastwardScale(centre.lat());
      return new Lattice(
              new Spot(lattice.one().eastM() / scale, lattice.one().northM()),
              new Spot(lattice.other().eastM() / scale, lattice.other().northM()))
          .cell(centre);
    };
  }

  private static List<Patch> square(GeoPoint centre, double sideM) {
    return List.of(new Patch(centre, sideM, sideM));
  }
}
