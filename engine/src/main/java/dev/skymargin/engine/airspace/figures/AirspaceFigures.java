package dev.skymargin.engine.airspace.figures;

import static dev.skymargin.engine.deviations.LevelBustFigures.HOURS;
import static dev.skymargin.engine.deviations.LevelBustFigures.PER_HOUR;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.airspace.CylinderModel;
import dev.skymargin.models.airspace.Geometry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From one window's flight time and encounters to its figures, in the order of the sum. */
public final class AirspaceFigures {
  public static final String PASSINGS = "passings";
  public static final String OVERLAPS = "overlaps-seen";
  public static final String LOSSES = "separation-losses";
  public static final String LOSS_RATE = "separation-loss-rate";
  public static final String FREQUENCY = "overlap-frequency";
  public static final String RISK = "vertical-risk";
  public static final String ENCOUNTERS_ASIDE = "losses-left-aside";
  public static final String POSITIONS_ASIDE = "positions-left-aside";
  static final String PASSING_TIME = "passing-time";
  static final String OVERLAP_TIME = "overlap-time";

  /** The figures that count what is passed over, with their subjects. */
  static final SortedMap<String, List<String>> LEFT_ASIDE =
      new TreeMap<>(
          Map.of(
              ENCOUNTERS_ASIDE, List.of("set-aside", "echo", "wild-altitude"),
              POSITIONS_ASIDE, List.of("on-ground", "no-altitude", "wild-altitude")));

  private static final double VERTICAL_KT = 1.5;
  private static final String NO_FLIGHT = "no aircraft has flown in the volume in this window";
  private static final String NO_PASSING =
      "no two aircraft passed within 1 NM and 1,500 ft, so the model cannot say what a height"
          + " deviation risks";

  private final Airspace airspace;
  private final Sample sample;
  private final Sheet sheet;

  AirspaceFigures(Airspace airspace, Sample sample, Sheet sheet) {
    this.airspace = airspace;
    this.sample = sample;
    this.sheet = sheet;
  }

  public static FigureCatalog catalog() {
    List<String> geometries = Stream.of(Geometry.values()).map(Geometry::label).toList();
    FigureCatalog catalog =
        new FigureCatalog()
            .add("coverage", null, Pin.NEVER)
            .add("unknown-type-share", null, Pin.NEVER)
            .addWithTotal(LOSSES, null, Pin.NEVER, Airspace.SEVERITIES)
            .add(LOSS_RATE, PER_HOUR, Pin.NEVER)
            .addWithTotal(PASSINGS, null, Pin.NEVER, geometries)
            .add(PASSING_TIME, "s", Pin.NEVER, geometries)
            .add(OVERLAPS, null, Pin.NEVER, geometries)
            .add(OVERLAP_TIME, "s", Pin.NEVER, geometries)
            .add("mean-diameter", "ft", Pin.POSITIVE)
            .add("mean-height", "ft", Pin.POSITIVE)
            .add(FREQUENCY, PER_HOUR, Pin.NEVER)
            .add("vertical-speed", "kt", Pin.AMOUNT)
            .addWithVariants("vertical-overlap", null, Pin.SHARE, List.of("1000"))
            .add(RISK, PER_HOUR, Pin.NEVER)
            .atMost(LevelBustFigures.MOST_PER_HOUR, RISK)
            .atMost(1, "unknown-type-share")
            .limitByDefault(RISK, 2.5e-9)
            .addAll(LevelBustFigures.CATALOG);
    LEFT_ASIDE.forEach((name, subjects) -> catalog.add(name, null, Pin.NEVER, subjects));
    return catalog;
  }

  /** Gives what a height deviation weighs in this window, or null if that is not known. */
  LevelBustFigures.@Nullable Weights write() {
    double hours = sheet.knownTerm(HOURS, null, sample.hours());
    sample.hoursByType().forEach((type, flown) -> sheet.mix(null, type, flown, null, null));
    sheet.put(
        "unknown-type-share",
        null,
        Sheet.ratio(sample.hoursByType().getOrDefault(Sample.UNKNOWN_TYPE, 0.0), sample.hours()));
    writeLosses(hours);
    writePassings();
    LevelBustFigures.Technical technical = writeRisk(hours);
    // A limit that the site sets itself must not watch nothing in silence.
    return sample.busts().reported() || airspace.limitsLevelBusts()
        ? new LevelBustFigures(sample.busts(), sheet, NO_FLIGHT, NO_PASSING).write(technical)
        : null;
  }

  private void writeLosses(double hours) {
    String shortfall = sample.hours() == 0 ? NO_FLIGHT : null;
    Map<String, Double> parts = new LinkedHashMap<>();
    for (String severity : Airspace.SEVERITIES) {
      parts.put(severity + "% of the minima kept", sample.losses().get(parts.size()));
    }
    sheet.sum(LOSSES, null, parts, shortfall);
    for (int i = 0; i < Airspace.SEVERITIES.size(); i++) {
      sheet.result(LOSSES, Airspace.SEVERITIES.get(i), sample.losses().get(i), Map.of(), shortfall);
    }
    sheet.result(
        LOSS_RATE,
        null,
        shortfall != null ? null : Sheet.total(sample.losses()) / hours,
        parts,
        shortfall);
    LEFT_ASIDE.forEach(
        (name, subjects) ->
            subjects.forEach(
                subject ->
                    sheet.put(
                        name,
                        subject,
                        sample.leftAside().getOrDefault(FigureValues.key(name, subject), 0.0))));
  }

  private void writePassings() {
    sheet.sum(PASSINGS, null, byGeometry(Sample.Passings::count), null);
    byGeometry(Sample.Passings::count)
        .forEach((geometry, value) -> sheet.put(PASSINGS, geometry, value));
    byGeometry(Sample.Passings::seconds)
        .forEach((geometry, value) -> sheet.put(PASSING_TIME, geometry, value));
    byGeometry(Sample.Passings::overlaps)
        .forEach((geometry, value) -> sheet.put(OVERLAPS, geometry, value));
    byGeometry(Sample.Passings::overlapSeconds)
        .forEach((geometry, value) -> sheet.put(OVERLAP_TIME, geometry, value));
  }

  private LevelBustFigures.@Nullable Technical writeRisk(double hours) {
    Double diameterFt =
        sheet.term("mean-diameter", null, sample.meanFt(airspace, Airspace::diameterFt));
    Double heightFt =
        sheet.term("mean-height", null, sample.meanFt(airspace, AircraftSize::heightFt));
    double verticalKt = sheet.knownTerm("vertical-speed", null, VERTICAL_KT);
    if (sample.hours() == 0 || diameterFt == null || heightFt == null) {
      sheet.put("vertical-overlap", null, null);
      sheet.put("vertical-overlap", "1000", null);
      sheet.sum(FREQUENCY, null, null, NO_FLIGHT);
      sheet.sum(RISK, null, null, NO_FLIGHT);
      return null;
    }
    double sameLevel =
        sheet.knownTerm(
            "vertical-overlap",
            null,
            airspace.verticalOverlap().of(sample.hoursByType(), heightFt));
    double nextLevel =
        sheet.knownTerm(
            "vertical-overlap",
            "1000",
            airspace.verticalOverlap().ofNextLevel(sample.hoursByType(), heightFt));
    ToDoubleFunction<Sample.Passings> overlaps =
        seen -> CylinderModel.overlaps(seen.overlaps(), seen.count(), diameterFt);
    ToDoubleFunction<Sample.Passings> overlapHours =
        seen -> CylinderModel.overlapTime(seen.overlapSeconds(), seen.seconds(), diameterFt) / 3600;
    sheet.sum(FREQUENCY, null, byGeometry(seen -> 2 * overlaps.applyAsDouble(seen) / hours), null);
    Double risk =
        sheet.sum(
            RISK,
            null,
            byGeometry(
                seen ->
                    new CylinderModel(
                            overlaps.applyAsDouble(seen),
                            overlapHours.applyAsDouble(seen),
                            heightFt,
                            hours)
                        .risk(nextLevel, verticalKt)),
            null);
    CylinderModel all =
        new CylinderModel(
            Sheet.total(byGeometry(overlaps).values()),
            Sheet.total(byGeometry(overlapHours).values()),
            heightFt,
            hours);
    return risk == null
        ? null
        : new LevelBustFigures.Technical(
            risk,
            crossingKt ->
                new LevelBustFigures.Weights(
                    all.atWrongLevel(1, sameLevel, verticalKt), all.crossing(1, crossingKt)));
  }

  private Map<String, Double> byGeometry(ToDoubleFunction<Sample.Passings> amount) {
    Map<String, Double> parts = new LinkedHashMap<>();
    for (Geometry geometry : Geometry.values()) {
      parts.put(geometry.label(), amount.applyAsDouble(sample.of(geometry)));
    }
    return parts;
  }
}
