package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.airport.site.Neighbours;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.excursions.ExcursionLaw;
import dev.skymargin.models.excursions.RunwayExcursions;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.ContourTracer;
import dev.skymargin.models.geo.Spot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's undershoots, overruns and veer-offs. */
public final class Excursions {
  static final Layer.About LAYER =
      new Layer.About("excursions", "Where excursions come to rest", "1/year/hectare");

  private static final String EXPOSURE = "excursion-exposure";
  private static final List<Double> LEVELS = List.of(1e-4, 1e-5, 1e-6);
  private static final double HECTARE_M2 = 1e4;
  private static final List<Map.Entry<String, ToDoubleFunction<RunwayExcursions.Shares>>> KINDS =
      List.of(
          Map.entry("undershoot-frequency", RunwayExcursions.Shares::undershoot),
          Map.entry("overrun-frequency", RunwayExcursions.Shares::overrun),
          Map.entry("veer-off-frequency", RunwayExcursions.Shares::veerOff),
          Map.entry("beyond-safety-area-frequency", RunwayExcursions.Shares::beyondSafetyArea));

  private static final String[] NAMES =
      Stream.concat(
              KINDS.stream().map(Map.Entry::getKey), Stream.of(EXPOSURE, "accident-probability"))
          .toArray(String[]::new);

  // A group keeps only its mean destroyed area, to a thousandth of a square metre.
  private static final double LIGHTEST_M2 =
      CrashRates.destroyedAreaM2(ExcursionLaw.Size.LIGHTEST_KG) - 0.001;
  private static final double HEAVIEST_C_M2 =
      CrashRates.destroyedAreaM2(ExcursionLaw.Size.HEAVIEST_C_KG) + 0.001;

  private final Airways airways;
  private final @Nullable Double ratePerMovement;
  private final Map<String, RunwayExcursions> laws = new LinkedHashMap<>();

  Excursions(Airport.Safeguards safeguards, Airways airways) {
    this.airways = airways;
    ratePerMovement = safeguards.ratePerMovement();
    for (FlightPath path : airways.all().stream().filter(each -> each.route() == null).toList()) {
      for (ExcursionLaw.Size size : ExcursionLaw.Size.values()) {
        laws.put(
            path.label() + "/" + size,
            new RunwayExcursions(
                path,
                size,
                requireNonNull(safeguards.widthsM().get(path.flow().end())),
                safeguards.safetyAreaM()));
      }
    }
  }

  /** Null for an aircraft that is too light for this model. */
  public static ExcursionLaw.@Nullable Size sizeOf(double destroyedAreaM2) {
    return destroyedAreaM2 < LIGHTEST_M2
        ? null
        : destroyedAreaM2 <= HEAVIEST_C_M2 ? ExcursionLaw.Size.C : ExcursionLaw.Size.D;
  }

  static void addTo(FigureCatalog catalog, List<String> ends, boolean hasPeople) {
    KINDS.forEach(
        kind ->
            catalog
                .add(kind.getKey(), "1/year", Pin.NEVER, ends)
                .atMost(AirportFigures.MOST_CRASHES_A_YEAR, kind.getKey()));
    catalog
        .add("accident-probability", null, Pin.NEVER, List.of("1y", "10y"))
        .atMost(1, "accident-probability");
    if (hasPeople) {
      catalog.add(EXPOSURE, "1/year", Pin.NEVER);
    }
  }

  void write(Sheet sheet, Airport airport, @Nullable Crashes crashes, Findings findings) {
    if (!findings.needsAnyOf(NAMES)) {
      return;
    }
    Map<String, Double> accidents = crashes == null ? Map.of() : accidents(crashes);
    for (Map.Entry<String, ToDoubleFunction<RunwayExcursions.Shares>> kind : KINDS) {
      for (String end : airport.ends()) {
        sheet.sum(
            kind.getKey(),
            end,
            crashes == null
                ? null
                : parts(accidents, end + "/", law -> kind.getValue().applyAsDouble(law.shares())),
            null);
      }
    }
    Neighbours people = airport.neighbours();
    if (people != null && findings.needsAnyOf(EXPOSURE)) {
      sheet.sum(
          EXPOSURE,
          null,
          crashes == null ? null : parts(accidents, "", law -> law.exposure(people.population())),
          null);
    }
    for (int years : new int[] {1, 10}) {
      sheet.put(
          "accident-probability",
          years + "y",
          crashes == null ? null : -StrictMath.expm1(-years * crashes.frequencies().total()));
    }
  }

  /** By flow and size. */
  Map<String, Double> partsAt(Crashes crashes, Spot place) {
    return parts(accidents(crashes), "", law -> HECTARE_M2 * law.densityPerM2(place));
  }

  List<Contour> contours(Crashes crashes) {
    List<Map.Entry<RunwayExcursions, Double>> sources =
        accidents(crashes).entrySet().stream()
            .map(each -> Map.entry(law(each.getKey()), each.getValue()))
            .toList();
    ContourTracer tracer =
        new ContourTracer(
            place -> {
              double perM2 = 0;
              for (Map.Entry<RunwayExcursions, Double> source : sources) {
                perM2 += source.getValue() * source.getKey().densityPerM2(place);
              }
              return HECTARE_M2 * perM2;
            },
            10);
    List<List<Spot>> lines =
        airways.all().stream()
            .filter(path -> path.route() == null)
            .map(path -> path.line().stations(100_000))
            .toList();
    return LEVELS.stream()
        .map(
            level ->
                tracer.trace(
                    level,
                    lines.stream()
                        .flatMap(line -> tracer.probesAlong(line, level).stream())
                        .toList()))
        .toList();
  }

  /** A year, by flow and size. */
  private Map<String, Double> accidents(Crashes crashes) {
    Map<String, Double> accidents = new TreeMap<>();
    for (CrashFrequencies.Part part : crashes.frequencies().parts()) {
      TrafficGroup group = part.group();
      ExcursionLaw.Size size = group.isLight() ? null : sizeOf(part.destroyedAreaM2());
      if (size != null) {
        double perYear =
            ratePerMovement == null
                ? part.crashesPerYear()
                : ratePerMovement * part.movementsPerYear();
        accidents.merge(
            group.end() + "/" + group.phase().label() + "/" + size,
            RunwayExcursions.phaseFactor(group.phase()) * perYear,
            Double::sum);
      }
    }
    return accidents;
  }

  private Map<String, Double> parts(
      Map<String, Double> accidents, String prefix, ToDoubleFunction<RunwayExcursions> share) {
    Map<String, Double> parts = new LinkedHashMap<>();
    accidents.forEach(
        (key, perYear) -> {
          if (key.startsWith(prefix)) {
            parts.put(key, perYear * share.applyAsDouble(law(key)));
          }
        });
    return parts;
  }

  private RunwayExcursions law(String key) {
    return requireNonNull(laws.get(key));
  }
}
