package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.CostlyFigures;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayRisk;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From the traffic in a window to an airport's figures, in the order of the sum. */
public final class AirportFigures {

  static final String UNKNOWN = "unknown";

  /** A million light aircraft a year have three. */
  static final double MOST_CRASHES_A_YEAR = 9;

  private final AirportModels models;
  private final Airport airport;
  private final List<String> ends;
  private final ZoneFigures zones;
  private final PeopleFigures people;
  private final List<String> countSubjects;
  private final List<String> annualSubjects;

  /** {@code table} keeps the costly figures. */
  public AirportFigures(AirportModels models, Table table) {
    this.models = models;
    airport = models.airport();
    zones = new ZoneFigures(airport, airport.old().rules(), table.part("zones"));
    people = new PeopleFigures(airport, new CostlyFigures(table.part("costly")));
    ends = airport.ends();
    countSubjects = countSubjects(ends);
    annualSubjects = annualSubjects(ends);
  }

  static FigureCatalog catalog(List<String> ends, List<Airport.Point> points, List<Double> levels) {
    List<String> zones =
        ends.stream()
            .flatMap(end -> levels.stream().map(level -> ZoneFigures.subject(end, level)))
            .toList();
    return new FigureCatalog()
        .add("coverage", null, Pin.NEVER)
        .addWithTotal("movements", null, Pin.NEVER, countSubjects(ends))
        .add("unknown-type-share", null, Pin.NEVER)
        .add("unknown-runway-share", null, Pin.NEVER)
        .add("unknown-mass-share", null, Pin.NEVER)
        .add("unmodelled-movements", "1/year", Pin.NEVER)
        .addWithTotal("annual-movements", "1/year", Pin.AMOUNT, annualSubjects(ends))
        .add("crash-rate", "1/movement", Pin.CHANCE)
        .add("destroyed-area", "m²", Pin.POSITIVE)
        .add("crash-frequency", "1/year", Pin.AMOUNT)
        .add(
            "individual-risk",
            "1/year",
            Pin.NEVER,
            points.stream().map(Airport.Point::name).toList())
        .add("zone-length", "m", Pin.NEVER, zones)
        .add("zone-half-width", "m", Pin.NEVER, zones)
        .atMost(
            1,
            "coverage",
            "unknown-type-share",
            "unknown-runway-share",
            "unknown-mass-share",
            "individual-risk")
        .atMost(MOST_CRASHES_A_YEAR, "crash-frequency")
        .atMost(0.01, "crash-rate")
        .atMost(RiskField.REACH_M, "zone-length", "zone-half-width");
  }

  public Sheet write(
      Timing.Window window, List<TrafficGroup> all, long coveredMs, Findings findings) {
    Sheet sheet = findings.sheet(window, coveredMs);
    List<TrafficGroup> recorded = only(all, AirportFigures::isModelled);
    double movements =
        writeCounts(
            sheet,
            recorded,
            Sheet.ratio(sum(recorded, group -> group.end() == null), sum(recorded, group -> true)));
    Double perYear = Sheet.ratio((double) Timing.YEAR_MS, (double) coveredMs);
    sheet.put("unmodelled-movements", null, times(sum(all, group -> !isModelled(group)), perYear));
    // Traffic on a runway that the site has dropped is in no flow.
    List<TrafficGroup> placed =
        only(recorded, group -> group.end() == null || ends.contains(group.end()));
    writeRisks(window, sheet, airport.runwayUse().assign(placed), movements, perYear, findings);
    return sheet;
  }

  /**
   * The same from an assessment, whose {@code groups} are all on runway ends, and were {@code
   * recorded} so.
   */
  Sheet restate(
      Timing.Window window,
      Snapshot present,
      List<TrafficGroup> groups,
      List<TrafficGroup> recorded,
      Findings findings) {
    long coveredMs = present.coveredMs(window);
    Sheet sheet = findings.sheet(window, coveredMs);
    double movements = writeCounts(sheet, recorded, present.value("unknown-runway-share", null));
    sheet.put("unmodelled-movements", null, present.value("unmodelled-movements", null));
    writeRisks(
        window,
        sheet,
        groups,
        movements,
        Sheet.ratio((double) Timing.YEAR_MS, (double) coveredMs),
        findings);
    return sheet;
  }

  private void writeRisks(
      Timing.Window window,
      Sheet sheet,
      List<TrafficGroup> groups,
      double movements,
      @Nullable Double coveredPerYear,
      Findings findings) {
    Double annual = sheet.term("annual-movements", null, times(movements, coveredPerYear));
    Double perYear =
        annual != null && sheet.pin("annual-movements", null) != null
            ? Sheet.ratio(annual, movements)
            : coveredPerYear;
    if (sheet.takes("annual-movements")) {
      writeMix(sheet, groups, perYear);
    }
    Crashes crashes = writeCrashTerms(sheet, airport.airways().share(groups), perYear);
    if (crashes != null && crashes.ownAreas()) {
      writePoints(sheet, crashes);
    } else {
      writePointsByMeanArea(sheet, crashes);
    }
    zones.write(window, sheet, crashes, findings);
    people.write(sheet, crashes, findings);
    Optional.ofNullable(models.excursions())
        .ifPresent(model -> model.write(sheet, airport, crashes, findings));
    Optional.ofNullable(models.consequences())
        .ifPresent(model -> model.write(sheet, airport.points(), crashes, findings));
  }

  private double writeCounts(
      Sheet sheet, List<TrafficGroup> recorded, @Nullable Double unknownRunwayShare) {
    double movements = sum(recorded, group -> true);
    if (sheet.takes("movements")) {
      writeMovements(sheet, recorded, movements);
    }
    sheet.put(
        "unknown-type-share",
        null,
        Sheet.ratio(sum(recorded, group -> group.aircraftClass() == null), movements));
    sheet.put("unknown-runway-share", null, unknownRunwayShare);
    sheet.put(
        "unknown-mass-share",
        null,
        Sheet.ratio(
            sum(
                recorded,
                group ->
                    group.destroyedAreaM2() == null
                        && group.aircraftClass() != AircraftClass.LIGHT),
            movements));
    return movements;
  }

  private void writeMovements(Sheet sheet, List<TrafficGroup> recorded, double movements) {
    Map<String, Double> bySubject = new HashMap<>();
    for (TrafficGroup group : recorded) {
      bySubject.merge(group.phase().label(), group.movements(), Double::sum);
      if (group.end() != null) {
        bySubject.merge(
            new Flow(group.end(), group.phase()).label(), group.movements(), Double::sum);
      }
    }
    sheet.put("movements", null, movements);
    countSubjects.forEach(
        subject -> sheet.put("movements", subject, bySubject.getOrDefault(subject, 0.0)));
  }

  private void writeMix(Sheet sheet, List<TrafficGroup> groups, @Nullable Double perYear) {
    Map<String, Double> bySubject = new HashMap<>();
    for (TrafficGroup group : groups) {
      String end = requireNonNull(group.end());
      AircraftClass aircraftClass = group.aircraftClass();
      String label = aircraftClass == null ? UNKNOWN : aircraftClass.label();
      bySubject.merge(end, group.movements(), Double::sum);
      bySubject.merge(label, group.movements(), Double::sum);
      sheet.mix(
          new Flow(end, group.phase()).label(),
          label,
          group.movements(),
          group.destroyedAreaM2(),
          group.route());
    }
    annualSubjects.forEach(
        subject ->
            sheet.put(
                "annual-movements", subject, times(bySubject.getOrDefault(subject, 0.0), perYear)));
  }

  /** Null when no time is covered. */
  @Nullable Crashes writeCrashTerms(
      Sheet sheet, List<TrafficGroup> groups, @Nullable Double perYear) {
    Double pinnedRate = sheet.pin("crash-rate", null);
    CrashRates rates =
        pinnedRate == null ? airport.crashRates() : airport.crashRates().withNonLightAt(pinnedRate);
    double scale = requireNonNullElse(perYear, 0.0);
    CrashFrequencies frequencies = new CrashFrequencies(groups, rates, scale);
    sheet.put("crash-rate", null, frequencies.crashRate());
    Double areaM2 = sheet.term("destroyed-area", null, frequencies.destroyedAreaM2());
    Double crashes =
        sheet.term("crash-frequency", null, perYear == null ? null : frequencies.total());
    if (perYear == null || crashes == null) {
      return null;
    }
    if (crashes != frequencies.total()) {
      if (frequencies.total() == 0) {
        return null;
      }
      frequencies = new CrashFrequencies(groups, rates, scale * crashes / frequencies.total());
    }
    return new Crashes(
        airport.airways(),
        frequencies,
        requireNonNullElse(areaM2, 0.0),
        airport.ownAreas() && sheet.pin("destroyed-area", null) == null);
  }

  private void writePoints(Sheet sheet, Crashes crashes) {
    List<Map<String, Double>> parts = new ArrayList<>();
    airport.points().forEach(point -> parts.add(new LinkedHashMap<>()));
    for (RiskField.Source source :
        parts.isEmpty() ? List.<RiskField.Source>of() : crashes.field().sources()) {
      if (source.crashesPerYear() > 0) {
        double[] risks = models.pointRisks().from(source);
        for (int point = 0; point < risks.length; point++) {
          parts.get(point).put(source.label(), risks[point]);
        }
      }
    }
    for (int point = 0; point < parts.size(); point++) {
      sheet.sum("individual-risk", airport.points().get(point).name(), parts.get(point), null);
    }
  }

  /** The study's way, which is also that of a pinned area and of older rules. */
  private void writePointsByMeanArea(Sheet sheet, @Nullable Crashes crashes) {
    List<RunwayRisk> straight =
        crashes == null
            ? null
            : airport.runways().stream()
                .map(
                    runway ->
                        RunwayRisk.of(runway, crashes.frequencies(), crashes.destroyedAreaM2()))
                .toList();
    RiskField curved =
        crashes == null || airport.airways().features().isEmpty() ? null : crashes.field();
    for (Airport.Point point : airport.points()) {
      if (curved == null) {
        writeRisk(sheet, point, straight);
      } else {
        sheet.sum(
            "individual-risk",
            point.name(),
            curved.partsAt(airport.airways().plane().spot(point.position())),
            null);
      }
    }
  }

  private static void writeRisk(
      Sheet sheet, Airport.Point point, @Nullable List<RunwayRisk> risks) {
    if (risks == null) {
      sheet.put("individual-risk", point.name(), null);
      return;
    }
    Map<String, Double> parts = new LinkedHashMap<>();
    double total = 0;
    for (int i = 0; i < risks.size(); i++) {
      for (Runway.End end : risks.get(i).runway().ends()) {
        RunwayRisk.Parts risk = risks.get(i).partsAt(end, point.offsets().get(i));
        parts.put(new Flow(end.name(), Phase.TAKEOFF).label(), risk.takeoff());
        parts.put(new Flow(end.name(), Phase.LANDING).label(), risk.landing());
        parts.put(end.name() + "/light", risk.light());
        total += risk.total();
      }
    }
    sheet.result("individual-risk", point.name(), total, parts, null);
  }

  private static List<String> countSubjects(List<String> ends) {
    List<String> subjects = new ArrayList<>(List.of(Phase.TAKEOFF.label(), Phase.LANDING.label()));
    for (String end : ends) {
      subjects.add(new Flow(end, Phase.TAKEOFF).label());
      subjects.add(new Flow(end, Phase.LANDING).label());
    }
    return subjects;
  }

  private static List<String> annualSubjects(List<String> ends) {
    return Stream.of(Airport.MODELLED_CLASSES, List.of(UNKNOWN), ends)
        .flatMap(List::stream)
        .toList();
  }

  public static boolean isModelled(TrafficGroup group) {
    AircraftClass aircraftClass = group.aircraftClass();
    return aircraftClass == null || aircraftClass.isModelled();
  }

  /** The same list if all pass, as they mostly do. */
  public static List<TrafficGroup> only(List<TrafficGroup> groups, Predicate<TrafficGroup> test) {
    for (TrafficGroup group : groups) {
      if (!test.test(group)) {
        return groups.stream().filter(test).toList();
      }
    }
    return groups;
  }

  public static double sum(List<TrafficGroup> groups, Predicate<TrafficGroup> test) {
    double movements = 0;
    for (TrafficGroup group : groups) {
      movements += test.test(group) ? group.movements() : 0;
    }
    return movements;
  }

  private static @Nullable Double times(double movements, @Nullable Double perYear) {
    return perYear == null ? null : movements * perYear;
  }
}
