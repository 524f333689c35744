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

  /** With less traffic than this, every night and every few flights move a flow by 0.5%. */
  private static final long STEADY_FROM_MS = 60 * Timing.DAY_MS;

  private static final double UNSTEADY_TOLERANCE = 0.02;

  private final AirportModels models;
  private final Airport airport;

  private final ZoneFigures zones;
  private final PeopleFigures people;
  private final List<String> countSubjects;
  private final List<String> annualSubjects;

  /** The last groups that were asked for, as if they were a year's. */
  private @Nullable Crashes unscaled;

  private List<TrafficGroup> unscaledGroups = List.of();

  /** {@code table} keeps the costly figures. */
  public AirportFigures(AirportModels models, Table table) {
    this.models = models;
    airport = models.airport();
    zones = new ZoneFigures(airport, airport.old().rules(), table.part("zones"));
    people = new PeopleFigures(airport, new CostlyFigures(table.part("costly")));
    List<String> ends = airport.ends();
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

  public Sheet write(Timing.Window window, Census traffic, long coveredMs, Findings findings) {
    Sheet sheet = findings.sheet(window, coveredMs);
    writeCounts(sheet, traffic, Sheet.ratio(traffic.noRunway(), traffic.movements()));
    sheet.put("unmodelled-movements", null, times(traffic.unmodelled(), perYear(coveredMs)));
    writeRisks(window, sheet, traffic.onRunways(), traffic.movements(), coveredMs, findings);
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
    Census traffic = new Census(airport, recorded);
    writeCounts(sheet, traffic, present.value("unknown-runway-share", null));
    sheet.put("unmodelled-movements", null, present.value("unmodelled-movements", null));
    writeRisks(window, sheet, groups, traffic.movements(), coveredMs, findings);
    return sheet;
  }

  private void writeRisks(
      Timing.Window window,
      Sheet sheet,
      List<TrafficGroup> groups,
      double movements,
      long coveredMs,
      Findings findings) {
    Double coveredPerYear = perYear(coveredMs);
    Double annual = sheet.term("annual-movements", null, times(movements, coveredPerYear));
    Double perYear =
        annual != null && sheet.pin("annual-movements", null) != null
            ? Sheet.ratio(annual, movements)
            : coveredPerYear;
    if (sheet.takes("annual-movements")) {
      writeMix(sheet, groups, perYear);
    }
    Crashes crashes = writeCrashTerms(sheet, groups, perYear);
    if (crashes != null && crashes.ownAreas()) {
      writePoints(sheet, crashes);
    } else {
      writePointsByMeanArea(sheet, crashes);
    }
    double tolerance = unjudgedTolerance(coveredMs, findings);
    zones.write(window, sheet, crashes, tolerance, findings);
    people.write(sheet, crashes, tolerance, findings);
    Optional.ofNullable(models.excursions())
        .ifPresent(model -> model.write(sheet, airport, crashes, findings));
    Optional.ofNullable(models.consequences())
        .ifPresent(model -> model.write(sheet, airport.points(), crashes, findings));
  }

  /** How far a flow may move before zones and contours with no limit are computed again. */
  private double unjudgedTolerance(long coveredMs, Findings findings) {
    return coveredMs < STEADY_FROM_MS
            && !findings.mustBeExact()
            && !airport.old().renewOutlinesSooner()
        ? UNSTEADY_TOLERANCE
        : CostlyFigures.tolerance(findings);
  }

  private void writeCounts(Sheet sheet, Census traffic, @Nullable Double unknownRunwayShare) {
    double movements = traffic.movements();
    if (sheet.takes("movements")) {
      writeMovements(sheet, traffic.modelled(), movements);
    }
    sheet.put("unknown-type-share", null, Sheet.ratio(traffic.noType(), movements));
    sheet.put("unknown-runway-share", null, unknownRunwayShare);
    sheet.put("unknown-mass-share", null, Sheet.ratio(traffic.noMass(), movements));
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
    double scale = requireNonNullElse(perYear, 0.0);
    // Older rules scale each group, which differs in the last bit.
    Crashes crashes =
        airport.ownAreas() ? unscaled(sheet, groups).times(scale) : crashes(sheet, groups, scale);
    sheet.put("crash-rate", null, crashes.unscaled().crashRate());
    sheet.term("destroyed-area", null, crashes.unscaled().destroyedAreaM2());
    Double total = sheet.term("crash-frequency", null, perYear == null ? null : crashes.perYear());
    if (perYear == null || total == null) {
      return null;
    }
    if (total == crashes.perYear()) {
      return crashes;
    }
    return crashes.perYear() == 0
        ? null
        : crashes(sheet, groups, scale * total / crashes.perYear());
  }

  @SuppressWarnings("ReferenceEquality") // A census gives the very same list while it stands.
  private Crashes unscaled(Sheet sheet, List<TrafficGroup> groups) {
    if (unscaled == null || groups != unscaledGroups) {
      unscaled = crashes(sheet, groups, 1);
      unscaledGroups = groups;
    }
    return unscaled;
  }

  private Crashes crashes(Sheet sheet, List<TrafficGroup> groups, double perYear) {
    Double pinnedRate = sheet.pin("crash-rate", null);
    Double pinnedM2 = sheet.pin("destroyed-area", null);
    CrashFrequencies frequencies =
        new CrashFrequencies(
            airport.airways().share(groups),
            pinnedRate == null
                ? airport.crashRates()
                : airport.crashRates().withNonLightAt(pinnedRate),
            perYear);
    return new Crashes(
        airport.airways(),
        frequencies,
        pinnedM2 != null ? pinnedM2 : requireNonNullElse(frequencies.destroyedAreaM2(), 0.0),
        airport.ownAreas() && pinnedM2 == null);
  }

  private void writePoints(Sheet sheet, Crashes crashes) {
    for (int point = 0; point < airport.points().size(); point++) {
      Crashes.Risk risk = crashes.riskAt(models.pointRisks(), point);
      sheet.result(
          "individual-risk",
          airport.points().get(point).name(),
          risk.perYear(),
          risk.proportions(),
          null);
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

  public static double sum(List<TrafficGroup> groups, Predicate<TrafficGroup> test) {
    double movements = 0;
    for (TrafficGroup group : groups) {
      movements += test.test(group) ? group.movements() : 0;
    }
    return movements;
  }

  private static @Nullable Double perYear(long coveredMs) {
    return Sheet.ratio((double) Timing.YEAR_MS, (double) coveredMs);
  }

  private static @Nullable Double times(double movements, @Nullable Double perYear) {
    return perYear == null ? null : movements * perYear;
  }
}
