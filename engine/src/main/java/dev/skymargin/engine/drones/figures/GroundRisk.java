package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.Overflight;
import dev.skymargin.engine.drones.site.Overflight.Flyer;
import dev.skymargin.engine.drones.site.Overflight.Mission;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.drones.Cylinder;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Raster;
import dev.skymargin.models.sora.CriticalArea;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The risk to people under a region's drones and missions. All but the mid-air rate is settled when
 * the site is read.
 */
public final class GroundRisk {
  static final String CASUALTIES = "casualty-rate";

  static final String BY_CAUSE = "casualty-rate-by-cause";
  private static final String CRITICAL_AREA = "critical-area";
  private static final String PER_HOUR = "1/flight hour";
  private static final List<String> CAUSES = List.of("failure", "collision");
  private static final List<String> LAYERS = List.of("total", "failure", "collision");

  private final Graticule map;
  private final double failuresPerHour;
  private final List<Flyer> flyers;
  private final List<Mission> missions;
  private final Map<String, Raster> rasters = new ConcurrentHashMap<>();

  public GroundRisk(Overflight overflight) {
    map = overflight.map();
    failuresPerHour = overflight.failuresPerHour();
    flyers = overflight.flyers();
    missions = overflight.missions();
  }

  void addTo(FigureCatalog catalog) {
    List<String> drones = flyers.stream().map(flyer -> flyer.drone().name()).toList();
    List<String> flown = missions.stream().map(Mission::name).toList();
    List<String> all = Stream.concat(drones.stream(), flown.stream()).toList();
    catalog
        .add("impact-energy", "J", Pin.NEVER, drones)
        .add("lethal-area", "m²", Pin.NEVER, drones)
        .add(
            BY_CAUSE,
            PER_HOUR,
            Pin.NEVER,
            all.stream().flatMap(name -> CAUSES.stream().map(cause -> name + "/" + cause)).toList())
        .add(CASUALTIES, PER_HOUR, Pin.NEVER, all)
        .atMost(1, BY_CAUSE, CASUALTIES)
        .limitByDefault(CASUALTIES, 1e-6)
        .addAll(
            new FigureCatalog(Rules.Change.SORA_FOOTPRINT)
                .add(CRITICAL_AREA, "m²", Pin.NEVER, all));
    if (!missions.isEmpty()) {
      catalog
          .add("mission-density", "1/km²", Pin.NEVER, flown)
          .add("ground-risk-class", null, Pin.NEVER, flown)
          .add("sail", null, Pin.NEVER, flown)
          .atMost(10, "ground-risk-class")
          .atMost(6, "sail")
          .addAll(
              new FigureCatalog(Rules.Change.SORA_FOOTPRINT)
                  .add("contingency-width", "m", Pin.NEVER, flown)
                  .add("ground-buffer", "m", Pin.NEVER, flown)
                  .add("footprint-width", "m", Pin.NEVER, flown));
    }
  }

  /** {@code midAir} has the rate of each drone, and of the missions that are to be written. */
  void write(Sheet sheet, Map<String, DroneFigures.Rate> midAir) {
    flyers.forEach(
        flyer -> sheet.put("impact-energy", flyer.drone().name(), flyer.fall().energyJ()));
    flyers.forEach(
        flyer ->
            sheet.put(
                "lethal-area",
                flyer.drone().name(),
                flyer.fall().lethalAreaM2(flyer.drone().body().radiusM())));
    for (Flyer flyer : flyers) {
      Cylinder body = flyer.drone().body();
      sheet.put(
          CRITICAL_AREA,
          flyer.drone().name(),
          CriticalArea.squareMetres(
              2 * body.radiusM(), requireNonNull(flyer.drone().massKg()), body.speedMs()));
    }
    missions.forEach(mission -> sheet.put(CRITICAL_AREA, mission.name(), mission.criticalAreaM2()));
    flyers.forEach(
        flyer ->
            writeCasualties(
                sheet,
                flyer.drone().name(),
                flyer.worstDeaths(),
                requireNonNull(midAir.get(flyer.drone().name()))));
    for (Mission mission : missions) {
      DroneFigures.Rate rate = midAir.get(mission.name());
      if (rate == null) {
        continue;
      }
      writeCasualties(sheet, mission.name(), mission.deaths(), rate);
      Integer ground = mission.sora().finalGroundRisk();
      Integer sail = mission.hasAirRisk() ? mission.sora().sail() : null;
      sheet.put("contingency-width", mission.name(), mission.margins().contingencyM());
      sheet.put("ground-buffer", mission.name(), mission.margins().bufferM());
      sheet.put("footprint-width", mission.name(), mission.margins().widthM());
      sheet.put("mission-density", mission.name(), mission.densestPerKm2());
      sheet.result(
          "ground-risk-class",
          mission.name(),
          ground == null ? null : ground.doubleValue(),
          Map.of(),
          ground == null ? mission.sora().outside() : null);
      sheet.result(
          "sail",
          mission.name(),
          sail == null ? null : sail.doubleValue(),
          Map.of(),
          sail != null
              ? null
              : requireNonNullElse(mission.sora().outside(), "the mission has no airRisk"));
    }
  }

  /** The drone whose fall is the worst comes first. */
  public List<Layer.About> layers() {
    return flyers.stream()
        .sorted(Comparator.comparingDouble(Flyer::worstDeaths).reversed())
        .flatMap(
            flyer ->
                LAYERS.stream()
                    .map(
                        cause ->
                            new Layer.About(
                                flyer.drone().name() + "/" + cause,
                                "Casualties under "
                                    + flyer.drone().name()
                                    + (cause.equals("total") ? "" : ", after a " + cause),
                                PER_HOUR)))
        .toList();
  }

  public Layer layer(Layer.About about, Snapshot snapshot) {
    String[] parts = about.name().split("/", 2);
    Flyer flyer =
        flyers.stream()
            .filter(each -> each.drone().name().equals(parts[0]))
            .findFirst()
            .orElseThrow();
    Map<String, Double> falls = falls(snapshot.value("mid-air-rate", parts[0]));
    falls.keySet().removeIf(cause -> !parts[1].equals("total") && !parts[1].equals(cause));
    double perHour = Sheet.total(falls.values());
    return new Layer() {
      @Override
      public List<Double> inputs() {
        return List.of(perHour);
      }

      @Override
      public List<MapFeature> contours() {
        Raster raster = rasters.computeIfAbsent(parts[0], drone -> flyer.exposure().raster());
        double top = StrictMath.floor(StrictMath.log10(perHour * raster.greatest()));
        List<Contour> contours =
            IntStream.range(0, Double.isFinite(top) ? 3 : 0)
                .mapToDouble(below -> Double.parseDouble("1e" + (int) (top - below)))
                .mapToObj(level -> new Contour(level, raster.contour(level / perHour).rings()))
                .toList();
        return MapFeature.contours(contours, map, PER_HOUR);
      }

      @Override
      public List<MapFeature> ground() {
        return missions.stream()
            .filter(mission -> mission.flyer().equals(flyer))
            .flatMap(mission -> drawn(mission, snapshot))
            .toList();
      }

      @Override
      public Map<String, Double> partsAt(GeoPoint place) {
        Map<String, Double> rates =
            new LinkedHashMap<>(flyer.exposure().covers(map.spot(place)) ? falls : Map.of());
        rates.replaceAll((cause, rate) -> rate * flyer.exposure().above(map.spot(place)));
        return rates;
      }
    };
  }

  /** The widest part first, so that it lies underneath. */
  private Stream<MapFeature> drawn(Mission mission, Snapshot snapshot) {
    return Stream.of(
            MapFeature.around(
                "footprint", mission.name(), mission.path(), mission.margins().widthM(), map),
            MapFeature.around(
                "contingency",
                mission.name(),
                mission.path(),
                mission.margins().contingencyM(),
                map),
            MapFeature.of("mission", mission.name(), MapFeature.Shape.LINE, mission.path())
                .judged(snapshot.figure(CASUALTIES, mission.name())))
        .filter(feature -> !feature.polygons().isEmpty());
  }

  private void writeCasualties(
      Sheet sheet, String subject, double deaths, DroneFigures.Rate midAir) {
    Map<String, Double> parts = falls(midAir.perHour());
    parts.replaceAll((cause, rate) -> rate * deaths);
    CAUSES.forEach(
        cause ->
            sheet.result(
                BY_CAUSE,
                subject + "/" + cause,
                parts.get(cause),
                Map.of(),
                cause.equals("failure") ? null : midAir.shortfall()));
    sheet.sum(CASUALTIES, subject, parts, midAir.shortfall());
  }

  /** Falls a flight hour, by the causes that are known. */
  private Map<String, Double> falls(@Nullable Double collisionsPerHour) {
    Map<String, Double> falls = new LinkedHashMap<>(Map.of("failure", failuresPerHour));
    if (collisionsPerHour != null) {
      falls.put("collision", collisionsPerHour);
    }
    return falls;
  }
}
