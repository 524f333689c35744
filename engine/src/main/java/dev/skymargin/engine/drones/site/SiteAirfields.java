package dev.skymargin.engine.drones.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The airfields that a site's missions are held against: the built-in ones, and its own. */
final class SiteAirfields {
  /** The name of the file, and the order of its columns, are a stored format. */
  private static final String FILE = "(built-in airfields)";

  private static final double LONGEST_RUNWAY_M = 6000;

  private SiteAirfields() {}

  /**
   * The built-in ones near some paths. They are taken from the table once, and go into the journal
   * as one of the site's files, so that a newer table changes no replay.
   *
   * @return null for a site that an earlier release stored without them
   */
  static @Nullable List<Vicinity> builtIn(List<List<GeoPoint>> paths, SiteSource source) {
    byte[] kept = source.derived(FILE, () -> extract(paths).getBytes(UTF_8));
    return kept == null
        ? null
        : new String(kept, UTF_8).lines().skip(1).map(SiteAirfields::vicinity).toList();
  }

  /** Those under the site's key {@code airfields}. */
  static List<Vicinity> own(Setting airfields) {
    List<Vicinity> own = new ArrayList<>();
    for (Setting item : airfields.items(0, 1000)) {
      item.only("name", "lat", "lon", "ends", "heliport");
      Setting ends = item.get("ends");
      if (ends.isPresent() == (item.get("lat").isPresent() || item.get("lon").isPresent())) {
        throw item.error(
            "give either lat and lon, or the ends of its runway as [[lat, lon], [lat, lon]]");
      }
      List<GeoPoint> line =
          ends.isPresent()
              ? ends.items(2, 2).stream().map(Setting::latLon).toList()
              : List.of(item.position(), item.position());
      if (line.get(0).distanceM(line.get(1)) > LONGEST_RUNWAY_M) {
        throw ends.error("are over 6 km apart; write each as [lat, lon], and check its digits");
      }
      String name = item.get("name").text();
      Airfield.Kind kind =
          item.get("heliport").flag() ? Airfield.Kind.HELIPORT : Airfield.Kind.SMALL_AIRPORT;
      own.add(new Vicinity(name, name, kind, List.of(line), 0));
    }
    return own;
  }

  private static String extract(List<List<GeoPoint>> paths) {
    return Stream.concat(
            Stream.of("# " + Airfields.credit()),
            paths.stream()
                .flatMap(path -> Vicinity.inTableAlong(path).stream())
                .map(SiteAirfields::row)
                .distinct()
                .sorted())
        .collect(joining("\n", "", "\n"));
  }

  private static String row(Vicinity airfield) {
    return String.join(
        "\t",
        airfield.code(),
        airfield.title(),
        airfield.kind().name(),
        Decimals.shortest(airfield.slackM()),
        airfield.lines().stream()
            .flatMap(List::stream)
            .map(end -> Decimals.shortest(end.lat()) + " " + Decimals.shortest(end.lon()))
            .collect(joining(" ")));
  }

  private static Vicinity vicinity(String row) {
    String[] cells = row.split("\t", -1);
    double[] degrees = Stream.of(cells[4].split(" ")).mapToDouble(Double::parseDouble).toArray();
    List<List<GeoPoint>> lines = new ArrayList<>();
    for (int i = 0; i < degrees.length; i += 4) {
      lines.add(
          List.of(
              new GeoPoint(degrees[i], degrees[i + 1]),
              new GeoPoint(degrees[i + 2], degrees[i + 3])));
    }
    return new Vicinity(
        cells[0], cells[1], Airfield.Kind.valueOf(cells[2]), lines, Double.parseDouble(cells[3]));
  }
}
