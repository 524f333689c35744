package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Neighbours;
import dev.skymargin.engine.kind.CostlyFigures;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.SocietalRisk;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.Contour;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The contours over all runways, and who is inside them. */
final class PeopleFigures {
  private static final String AREA = "contour-area";
  static final String EXPOSED = "people-exposed";
  private static final String FATALITIES = "expected-fatalities";
  private static final String SOCIETAL = "societal-risk";

  /** The busiest airport in the densest town has a few. */
  private static final double MOST_DEATHS_A_YEAR = 99;

  private final Airport airport;
  private final CostlyFigures costly;
  private final List<String> levels;

  /** Null where that figure is not judged by default. */
  private final @Nullable InnerZone innerZone;

  /** Windows that hold all of a short record have the same traffic. */
  private List<Double> lastInputs = List.of();

  private final Map<Double, Contour> lastContours = new HashMap<>();

  PeopleFigures(Airport airport, CostlyFigures costly) {
    innerZone = InnerZone.isJudged(airport) ? new InnerZone(airport, costly, this::contour) : null;
    this.airport = airport;
    this.costly = costly;
    levels = airport.zoneLevels().stream().map(Decimals::scientific).toList();
  }

  static void addTo(FigureCatalog catalog, Airport airport) {
    List<String> subjects = airport.zoneLevels().stream().map(Decimals::scientific).toList();
    catalog.add(AREA, "km²", Pin.NEVER, subjects);
    if (airport.neighbours() != null) {
      catalog
          .add(EXPOSED, null, Pin.NEVER, subjects)
          .add(FATALITIES, "1/year", Pin.NEVER)
          .add(
              SOCIETAL,
              "1/year",
              Pin.NEVER,
              SocietalRisk.DEATHS.stream().map(String::valueOf).toList())
          .atMost(AirportFigures.MOST_CRASHES_A_YEAR, SOCIETAL)
          .atMost(MOST_DEATHS_A_YEAR, FATALITIES);
    }
    if (InnerZone.isJudged(airport)) {
      InnerZone.addTo(catalog, subjects);
    }
  }

  void write(Sheet sheet, @Nullable Crashes crashes, double unjudgedTolerance, Findings findings) {
    if (!findings.tracksAnyOf(AREA, EXPOSED, FATALITIES, SOCIETAL)) {
      return;
    }
    Neighbours people = airport.neighbours();
    List<Double> inputs = crashes == null ? null : crashes.inputs();

    List<String> exposed =
        people == null
            ? List.of()
            : levels.stream()
                .filter(level -> innerZone == null || !level.equals(InnerZone.SUBJECT))
                .toList();
    boolean judged =
        findings.hasLimitOn(AREA)
            || exposed.stream().anyMatch(level -> sheet.limit(EXPOSED, level) != null);
    List<Double> contours =
        levels.isEmpty()
            ? null
            : costly.of(
                sheet,
                findings,
                AREA,
                judged,
                judged ? CostlyFigures.tolerance(findings) : unjudgedTolerance,
                inputs,
                () -> contours(requireNonNull(crashes)));
    if (contours != null) {
      put(sheet, AREA, levels, contours, 0);
    }
    if (innerZone != null) {
      innerZone.write(sheet, crashes, findings);
    }
    for (String level : contours == null ? List.<String>of() : exposed) {
      put(
          sheet,
          EXPOSED,
          List.of(level),
          requireNonNull(contours),
          levels.size() + levels.indexOf(level));
    }
    if (people == null) {
      return;
    }
    List<Double> deaths =
        costly.of(
            sheet,
            findings,
            List.of(FATALITIES),
            inputs,
            () -> people.risks().fatalities(requireNonNull(crashes).field()));
    if (deaths != null) {
      Map<String, Double> parts = new LinkedHashMap<>();
      List<RiskField.Source> sources = crashes == null ? List.of() : crashes.field().sources();
      IntStream.range(0, deaths.size())
          .forEach(i -> parts.put(sources.get(i).label(), deaths.get(i)));
      sheet.sum(FATALITIES, null, crashes == null ? null : parts, null);
    }
    List<Double> curve =
        costly.of(
            sheet,
            findings,
            List.of(SOCIETAL),
            inputs,
            () ->
                airport.ownAreas()
                    ? Arrays.stream(people.risks().curve(requireNonNull(crashes).field()))
                        .boxed()
                        .toList()
                    : curveByClass(people, requireNonNull(crashes)));
    if (curve != null) {
      put(sheet, SOCIETAL, SocietalRisk.DEATHS.stream().map(String::valueOf).toList(), curve, 0);
    }
  }

  private static void put(
      Sheet sheet, String name, List<String> subjects, List<Double> values, int from) {
    IntStream.range(0, subjects.size())
        .forEach(
            i -> sheet.put(name, subjects.get(i), values.isEmpty() ? null : values.get(from + i)));
  }

  /** The areas, then the people. */
  private List<Double> contours(Crashes crashes) {
    Neighbours people = airport.neighbours();
    List<Contour> contours = contours(crashes, airport.zoneLevels());
    return Stream.concat(
            contours.stream().map(contour -> contour.areaM2() / 1e6),
            contours.stream()
                .map(contour -> people == null ? 0 : people.population().peopleInside(contour)))
        .toList();
  }

  private Contour contour(Crashes crashes, double level) {
    return contours(crashes, List.of(level)).get(0);
  }

  private List<Contour> contours(Crashes crashes, List<Double> wanted) {
    if (!crashes.inputs().equals(lastInputs)) {
      lastInputs = crashes.inputs();
      lastContours.clear();
    }
    crashes
        .field()
        .contours(wanted.stream().filter(level -> !lastContours.containsKey(level)).toList())
        .forEach(contour -> lastContours.put(contour.level(), contour));
    return wanted.stream().map(lastContours::get).toList();
  }

  /** With one mean area, each class still kills over its own mean on a path, which a pin scales. */
  private static List<Double> curveByClass(Neighbours people, Crashes crashes) {
    Double computedM2 = crashes.frequencies().destroyedAreaM2();
    double scale = computedM2 == null ? 1 : crashes.destroyedAreaM2() / computedM2;
    Map<String, List<CrashFrequencies.Part>> byClass = new TreeMap<>();
    crashes.frequencies().parts().stream()
        .filter(part -> part.crashesPerYear() > 0)
        .forEach(
            part ->
                byClass
                    .computeIfAbsent(
                        crashes.airways().of(part.group()).label()
                            + " "
                            + part.group().aircraftClass(),
                        first -> new ArrayList<>())
                    .add(part));
    double[] frequencies = new double[SocietalRisk.DEATHS.size()];
    for (List<CrashFrequencies.Part> parts : byClass.values()) {
      double perYear = 0;
      double destroyedM2 = 0;
      for (CrashFrequencies.Part part : parts) {
        perYear += part.crashesPerYear();
        destroyedM2 += part.crashesPerYear() * part.destroyedAreaM2();
      }
      TrafficGroup group = parts.get(0).group();
      RiskField.Source source =
          new RiskField.Source(crashes.airways().of(group), group.isLight(), perYear);
      for (int i = 0; i < frequencies.length; i++) {
        frequencies[i] +=
            people
                .risks()
                .societal()
                .frequency(source, destroyedM2 / perYear * (group.isLight() ? 1 : scale), i);
      }
    }
    return Arrays.stream(frequencies).boxed().toList();
  }
}
