package dev.skymargin.engine.airspace.pages;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.site.Box;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterFlight;
import dev.skymargin.schemas.TrackPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Encounters as rows of a table, and as features of a map. */
final class EncounterForms {
  /** Along the longer side of the boundary. */
  private static final int SQUARES = 36;

  private static final Map<String, Function<Encounter, @Nullable Object>> COLUMNS = columns();

  private record Square(long north, long east) {}

  private EncounterForms() {}

  static List<List<@Nullable Object>> rows(List<Encounter> encounters) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(COLUMNS.keySet()));
    encounters.forEach(encounter -> rows.add(new ArrayList<>(cells(encounter).values())));
    return rows;
  }

  /** At its closest point. */
  static MapFeature point(Encounter encounter) {
    return new MapFeature(
        "encounter",
        name(encounter.getFirst()) + " and " + name(encounter.getSecond()),
        MapFeature.Shape.POINT,
        List.of(List.of(List.of(new GeoPoint(encounter.getLatitude(), encounter.getLongitude())))),
        cells(encounter));
  }

  static List<MapFeature> withTracks(Encounter encounter) {
    Stream<MapFeature> tracks =
        Stream.of(encounter.getFirst(), encounter.getSecond())
            .filter(flight -> flight.getTrack().size() > 1)
            .map(
                flight ->
                    MapFeature.of(
                            "track",
                            name(flight),
                            MapFeature.Shape.LINE,
                            flight.getTrack().stream()
                                .map(
                                    corner ->
                                        new GeoPoint(
                                            corner.getLatitude(),
                                            encounter.getLongitude()
                                                + Box.wrapped(
                                                    corner.getLongitude()
                                                        - encounter.getLongitude())))
                                .toList())
                        .with("times", flight.getTrack().stream().map(TrackPoint::getTime).toList())
                        .with(
                            "altitudesFt",
                            flight.getTrack().stream().map(TrackPoint::getAltitudeFt).toList()));
    return Stream.concat(Stream.of(point(encounter)), tracks).toList();
  }

  /** The squares of a grid over the boundary that hold any of the passings. */
  static List<MapFeature> squares(MapFeature boundary, List<Encounter> passings) {
    List<GeoPoint> corners =
        boundary.polygons().stream().flatMap(rings -> rings.get(0).stream()).toList();
    Box box = Box.around(corners, 0);
    double shrink = StrictMath.cos(StrictMath.toRadians((box.south() + box.north()) / 2));
    double tallDeg =
        Math.max(
                box.north() - box.south(),
                shrink * (box.east() - box.west() + (box.west() > box.east() ? 360 : 0)))
            / SQUARES;
    double wideDeg = tallDeg / shrink;
    Map<Square, Long> counts =
        new TreeMap<>(Comparator.comparingLong(Square::north).thenComparingLong(Square::east));
    double middleLon = box.west() + wideDeg * SQUARES / 2;
    passings.forEach(
        each ->
            counts.merge(
                new Square(
                    (long) Math.floor((each.getLatitude() - box.south()) / tallDeg),
                    (long) Math.floor(Box.wrapped(each.getLongitude() - middleLon) / wideDeg)),
                1L,
                Long::sum));
    return counts.entrySet().stream()
        .map(
            count -> {
              double south = box.south() + tallDeg * (double) count.getKey().north;
              double north = Math.min(90, south + tallDeg);
              double west = Box.wrapped(middleLon + wideDeg * (double) count.getKey().east);
              return MapFeature.of(
                      "square",
                      "",
                      MapFeature.Shape.POLYGON,
                      List.of(
                          new GeoPoint(south, west),
                          new GeoPoint(south, west + wideDeg),
                          new GeoPoint(north, west + wideDeg),
                          new GeoPoint(north, west)))
                  .with("passings", count.getValue());
            })
        .toList();
  }

  private static String name(EncounterFlight flight) {
    return requireNonNullElse(flight.getCallsign(), flight.getIcao24());
  }

  private static Map<String, @Nullable Object> cells(Encounter encounter) {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    COLUMNS.forEach((title, value) -> cells.put(title, value.apply(encounter)));
    return cells;
  }

  private static Map<String, Function<Encounter, @Nullable Object>> columns() {
    Map<String, Function<Encounter, @Nullable Object>> columns = new LinkedHashMap<>();
    Stream.of(
            "id",
            "kind",
            "standing",
            "time",
            "from",
            "to",
            "latitude",
            "longitude",
            "geometry",
            "severity",
            "kept",
            "horizontalNm",
            "verticalFt",
            "leastHorizontalNm",
            "leastVerticalFt",
            "overlap")
        .forEach(field -> columns.put(field, encounter -> encounter.get(field)));
    for (String flight : List.of("first", "second")) {
      for (String field : List.of("icao24", "callsign", "type", "altitudeFt")) {
        columns.put(
            flight + field.substring(0, 1).toUpperCase(Locale.ROOT) + field.substring(1),
            encounter -> ((EncounterFlight) encounter.get(flight)).get(field));
      }
    }
    Stream.of("reviewer", "reason", "reviewedAt")
        .forEach(
            field ->
                columns.put(
                    field,
                    encounter ->
                        encounter.getReview() == null ? null : encounter.getReview().get(field)));
    return columns;
  }
}
