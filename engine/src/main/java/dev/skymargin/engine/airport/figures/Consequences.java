package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.consequences.LocalRisk;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.ContourTracer;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's local risk, from the physics of a crash. Safe to share between threads. */
public final class Consequences {
  static final String LOCAL_RISK = "local-risk";
  static final Layer.About LAYER =
      new Layer.About(LOCAL_RISK, "Local risk, from the physics of a crash", "1/year");

  private static final String BY_CAUSE = "local-risk-by-cause";
  private static final List<String> CAUSES = List.of("impact", "fire", "domino");
  private static final List<String> SCENARIOS = List.of("1", "2", "3", "4");

  /** The thresholds of Italian land-use planning. */
  private static final List<Double> FLUXES_KW_M2 = List.of(12.5, 7.0, 5.0, 3.0);

  private final LocalRisk model;
  private final Airways airways;
  private final Map<String, Double> fireDistancesM = new LinkedHashMap<>();
  private final Map<Phase, double[]> releaseChances = new EnumMap<>(Phase.class);
  private final Map<FlightPath, List<LocalRisk.Causes>> atPoints = new ConcurrentHashMap<>();

  public Consequences(LocalRisk model, Airways airways) {
    this.model = model;
    this.airways = airways;
    for (int scenario = 1; scenario <= SCENARIOS.size(); scenario++) {
      for (double flux : FLUXES_KW_M2) {
        fireDistancesM.put(
            scenario + "@" + Decimals.shortest(flux),
            scenario == 1
                ? 0
                : model
                    .physics()
                    .fuel()
                    .pool(model.physics().spillsKg().get(scenario - 2))
                    .distanceM(flux));
      }
    }
    Stream.of(Phase.values())
        .forEach(
            phase ->
                releaseChances.put(
                    phase,
                    IntStream.rangeClosed(1, SCENARIOS.size())
                        .mapToDouble(scenario -> model.releaseChance(phase, scenario))
                        .toArray()));
  }

  void addTo(FigureCatalog catalog, List<String> points) {
    catalog
        .add("consequence-coverage", null, Pin.NEVER)
        .add("release-frequency", "1/year", Pin.NEVER, SCENARIOS)
        .add("fire-distance", "m", Pin.NEVER, List.copyOf(fireDistancesM.keySet()))
        .add(
            BY_CAUSE,
            "1/year",
            Pin.NEVER,
            points.stream()
                .flatMap(point -> CAUSES.stream().map(cause -> point + "/" + cause))
                .toList())
        .add(LOCAL_RISK, "1/year", Pin.NEVER, points)
        .atMost(1, "consequence-coverage", LOCAL_RISK, BY_CAUSE)
        .atMost(AirportFigures.MOST_CRASHES_A_YEAR, "release-frequency");
  }

  void write(
      Sheet sheet, List<Airport.Point> points, @Nullable Crashes crashes, Findings findings) {
    Map<FlightPath, Double> covered = crashes == null ? Map.of() : covered(crashes);
    double all =
        crashes == null
            ? 0
            : Sheet.total(
                crashes.frequencies().parts().stream()
                    .map(CrashFrequencies.Part::movementsPerYear)
                    .toList());
    sheet.put("consequence-coverage", null, Sheet.ratio(Sheet.total(covered.values()), all));
    for (int i = 0; i < SCENARIOS.size() && findings.needsAnyOf("release-frequency"); i++) {
      double perYear = 0;
      for (Map.Entry<FlightPath, Double> path : covered.entrySet()) {
        perYear +=
            path.getValue() * requireNonNull(releaseChances.get(path.getKey().flow().phase()))[i];
      }
      sheet.put("release-frequency", SCENARIOS.get(i), crashes == null ? null : perYear);
    }
    if (findings.needsAnyOf("fire-distance")) {
      fireDistancesM.forEach(
          (subject, distanceM) -> sheet.put("fire-distance", subject, distanceM));
    }
    List<Map<String, Double>> byPoint = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      int index = i;
      byPoint.add(
          byCause(
              covered,
              path ->
                  atPoints
                      .computeIfAbsent(
                          path,
                          flown ->
                              points.stream()
                                  .map(
                                      point ->
                                          model.perMovement(
                                              flown, airways.plane().spot(point.position())))
                                  .toList())
                      .get(index)));
      if (findings.needsAnyOf(BY_CAUSE)) {
        byPoint
            .get(i)
            .forEach(
                (cause, perYear) ->
                    sheet.put(
                        BY_CAUSE,
                        points.get(index).name() + "/" + cause,
                        crashes == null ? null : perYear));
      }
    }
    for (int i = 0; i < points.size(); i++) {
      sheet.result(
          LOCAL_RISK,
          points.get(i).name(),
          crashes == null ? null : -StrictMath.expm1(-Sheet.total(byPoint.get(i).values())),
          byPoint.get(i),
          all > 0 && covered.isEmpty()
              ? "this model covers jet-2-4 movements alone, and there is none"
              : null);
    }
  }

  Map<String, Double> partsAt(Crashes crashes, Spot place) {
    return byCause(covered(crashes), path -> model.perMovement(path, place));
  }

  List<Contour> contours(Crashes crashes, List<Double> levels) {
    Map<FlightPath, Double> covered = covered(crashes);
    ContourTracer tracer =
        new ContourTracer(
            place -> Sheet.total(byCause(covered, path -> model.perMovement(path, place)).values()),
            25);
    List<List<Spot>> lines = new ArrayList<>();
    for (FlightPath path : covered.keySet()) {
      List<Spot> ridge = model.ridge(path);
      Spot before =
          ridge
              .get(0)
              .moved(
                  path.line().wayAt(0), path.flow().phase() == Phase.LANDING ? 20_000 : -20_000, 0);
      lines.add(
          Stream.concat(
                  Stream.of(before),
                  IntStream.range(0, ridge.size()).filter(i -> i % 8 == 0).mapToObj(ridge::get))
              .toList());
    }
    model
        .tanks()
        .forEach(
            tank ->
                lines.add(
                    List.of(
                        new Spot(tank.place().eastM(), tank.place().northM() - 1), tank.place())));
    return levels.stream()
        .map(
            level ->
                tracer.trace(
                    level,
                    lines.stream()
                        .flatMap(line -> tracer.probesAlong(line, level).stream())
                        .toList()))
        .toList();
  }

  List<MapFeature> tanks() {
    return model.tanks().stream()
        .map(
            tank ->
                MapFeature.of(
                    "tank",
                    tank.name(),
                    MapFeature.Shape.POINT,
                    List.of(airways.plane().place(tank.place()))))
        .toList();
  }

  /** The movements a year for which the A320 stands. */
  private Map<FlightPath, Double> covered(Crashes crashes) {
    Map<FlightPath, Double> movements = new LinkedHashMap<>();
    for (CrashFrequencies.Part part : crashes.frequencies().parts()) {
      AircraftClass aircraftClass = part.group().aircraftClass();
      if ((aircraftClass == AircraftClass.JET_2_4 || aircraftClass == AircraftClass.JET_2_4_CARGO)
          && part.movementsPerYear() > 0) {
        movements.merge(airways.of(part.group()), part.movementsPerYear(), Double::sum);
      }
    }
    return movements;
  }

  private static Map<String, Double> byCause(
      Map<FlightPath, Double> movements, Function<FlightPath, LocalRisk.Causes> perMovement) {
    LocalRisk.Causes sum = LocalRisk.Causes.NONE;
    for (Map.Entry<FlightPath, Double> path : movements.entrySet()) {
      sum = sum.plus(perMovement.apply(path.getKey()), path.getValue());
    }
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put(CAUSES.get(0), sum.impact());
    parts.put(CAUSES.get(1), sum.fire());
    parts.put(CAUSES.get(2), sum.domino());
    return parts;
  }
}
