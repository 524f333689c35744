package dev.skymargin.engine.corridor.figures;

import static dev.skymargin.engine.corridor.figures.Sample.OPPOSITE;
import static dev.skymargin.engine.corridor.figures.Sample.SAME;
import static dev.skymargin.engine.deviations.LevelBustFigures.MOST_PER_HOUR;
import static dev.skymargin.engine.deviations.LevelBustFigures.PER_HOUR;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.corridor.Evidence;
import dev.skymargin.models.corridor.LateralErrors;
import dev.skymargin.models.corridor.LevelErrors;
import dev.skymargin.models.corridor.ReichModel;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From one window's flights to the terms of the Reich model, in the order of the sum. */
public final class CorridorFigures {
  public static final String OFFSET = "lateral-offset";

  static final String TRACKED_OVERLAP = "tracked-overlap";
  static final String NO_FLIGHT = "no flight has passed a gate in this window";
  private static final String NO_OCCUPANCY =
      "no two flights passed a gate 1,000 ft apart, so the model cannot say what a height deviation"
          + " risks: pin vertical-occupancy";
  private static final double RELATIVE_KT_WITHOUT_PAIRS = 20;
  private static final double VERTICAL_KT = 1.5;

  /** ẏ of two aircraft on one route, for RVSM. */
  static final double SAME_ROUTE_CROSS_TRACK_KT = 20;

  private record Occupancy(double same, double opposite) {
    Map<String, Double> risks(ReichModel model) {
      return new TreeMap<>(
          Map.of(
              SAME,
              model.sameDirectionRisk(same),
              OPPOSITE,
              model.oppositeDirectionRisk(opposite)));
    }
  }

  /**
   * What the technical part of vertical risk has settled.
   *
   * @param onOneRoute with Py(0) and Pz(0)
   * @param riskOf a model's risk at the occupancies of 1,000 ft
   */
  private record Technical(
      double risk, ReichModel onOneRoute, ToDoubleFunction<ReichModel> riskOf) {
    LevelBustFigures.Technical over(double hours) {
      LevelErrors errors = new LevelErrors(onOneRoute, hours);
      return new LevelBustFigures.Technical(
          risk,
          crossingKt ->
              new LevelBustFigures.Weights(
                  riskOf.applyAsDouble(errors.atWrongLevel(1)),
                  riskOf.applyAsDouble(errors.crossing(1, crossingKt))));
    }
  }

  private final Corridor corridor;
  private final Sample sample;
  private final Terms terms;
  private final Sheet sheet;

  /** The two figures that solve equations take most of the time, and seldom have a limit. */
  private final boolean weighsEvidence;

  private final SortedMap<String, Double> passingsByType;

  CorridorFigures(Corridor corridor, Sample sample, Terms terms, Sheet sheet, Findings findings) {
    weighsEvidence =
        findings.isRead()
            || findings.hasLimitOn("lateral-risk-upper")
            || findings.hasLimitOn("flights-needed");
    this.terms = terms;
    this.corridor = corridor;
    this.sample = sample;
    this.sheet = sheet;
    passingsByType = Sample.passingsByType(sample.fleets());
  }

  public static FigureCatalog catalog() {
    List<String> directions = List.of(SAME, OPPOSITE);
    return new FigureCatalog()
        .add("coverage", null, Pin.NEVER)
        .add("flights", null, Pin.POSITIVE)
        .add("unknown-type-share", null, Pin.NEVER)
        .add("unknown-direction-share", null, Pin.NEVER)
        .add(OFFSET, "NM", Pin.NEVER, List.of("p50", "p95"))
        .add("rnp", "NM", Pin.NEVER)
        .add("proximate-pairs", null, Pin.AMOUNT, directions)
        .add("occupancy", null, Pin.AMOUNT, directions)
        .add("mean-length", "ft", Pin.POSITIVE)
        .add("mean-span", "ft", Pin.POSITIVE)
        .add("mean-height", "ft", Pin.POSITIVE)
        .add("mean-speed", "kt", Pin.POSITIVE)
        .add("relative-speed", "kt", Pin.AMOUNT)
        .add("spacing", "NM", Pin.NEVER)
        .add("shortest-leg", "NM", Pin.NEVER)
        .add("proximity", "NM", Pin.NEVER)
        .add("cross-track-speed", "kt", Pin.AMOUNT)
        .add("vertical-speed", "kt", Pin.AMOUNT)
        .add("monitored-flights", null, Pin.POSITIVE)
        .add("gross-deviations", null, Pin.AMOUNT)
        .add("gross-error-share", null, Pin.SHARE)
        .addWithVariants("lateral-overlap", null, Pin.SHARE, List.of("0"))
        .addWithVariants("vertical-overlap", null, Pin.SHARE, List.of("1000"))
        .add("lateral-risk", PER_HOUR, Pin.AMOUNT)
        .add("lateral-risk-upper", PER_HOUR, Pin.NEVER)
        .add("flights-needed", null, Pin.NEVER)
        .add("vertical-pairs", null, Pin.AMOUNT, directions)
        .add("vertical-occupancy", null, Pin.AMOUNT, directions)
        .add("vertical-risk", PER_HOUR, Pin.AMOUNT)
        .atMost(MOST_PER_HOUR, "lateral-risk", "lateral-risk-upper", "vertical-risk")
        .atMost(1, "unknown-type-share", "unknown-direction-share")
        .limitByDefault("lateral-risk", 5e-9)
        .limitByDefault("vertical-risk", 2.5e-9)
        .addAll(new FigureCatalog(Rules.Change.SLIPS).add(TRACKED_OVERLAP, null, Pin.NEVER))
        .addAll(LevelBustFigures.CATALOG);
  }

  /** Gives what a height deviation weighs in this window, or null if that is not known. */
  public LevelBustFigures.@Nullable Weights write() {
    double flights = sheet.knownTerm("flights", null, sample.flights());
    writeMix();
    if (!sample.offsetsNm().isEmpty()) {
      sample
          .offsetsNm()
          .forEach((subject, offsetNm) -> sheet.put(OFFSET, subject, offsetNm.orElse(null)));
      sheet.put("rnp", null, terms.rnpNm);
      sheet.put(TRACKED_OVERLAP, null, sample.trackedOverlap());
    }
    Occupancy beside = occupancy("proximate-pairs", "occupancy", "", flights);
    Double lengthFt = sheet.term("mean-length", null, meanFt(AircraftSize::lengthFt));
    Double spanFt = sheet.term("mean-span", null, meanFt(AircraftSize::spanFt));
    Double heightFt = sheet.term("mean-height", null, meanFt(AircraftSize::heightFt));
    ReichModel.Speeds speeds = speeds();
    Corridor.Monitoring prior = corridor.monitoring();
    double monitored =
        sheet.knownTerm(
            "monitored-flights", null, sample.monitored() + (double) prior.priorFlights());
    double deviations =
        sheet.knownTerm(
            "gross-deviations", null, sample.deviations() + (double) prior.priorDeviations());
    Double grossShare =
        sheet.term(
            "gross-error-share",
            null,
            monitored == 0 ? null : LateralErrors.grossErrorShare(deviations, monitored));
    Double lateral =
        sheet.term(
            "lateral-overlap",
            null,
            grossShare == null || spanFt == null ? null : lateralOverlap(grossShare, spanFt));
    Double vertical =
        sheet.term(
            "vertical-overlap",
            null,
            heightFt == null ? null : corridor.verticalOverlap().of(passingsByType, heightFt));
    // With a passing, every term has a value.
    ReichModel model =
        sample.flights() == 0
            ? null
            : new ReichModel(
                requireNonNull(lateral),
                requireNonNull(vertical),
                new AircraftSize(
                    requireNonNull(lengthFt), requireNonNull(spanFt), requireNonNull(heightFt)),
                requireNonNull(speeds),
                terms.proximityNm);
    Double risk =
        sheet.sum(
            "lateral-risk",
            null,
            model == null ? null : beside.risks(model),
            model == null ? NO_FLIGHT : null);
    if (weighsEvidence) {
      sheet.sum(
          "lateral-risk-upper",
          null,
          model == null ? null : upper(beside, flights).risks(model),
          model == null ? NO_FLIGHT : null);
      writeFlightsNeeded(model, risk, deviations, monitored);
    }
    Technical technical = writeVertical(model, flights);
    // A limit that the site sets itself must not watch nothing in silence.
    if (!sample.busts().reported() && !corridor.limitsLevelBusts()) {
      return null;
    }
    double hours =
        sheet.knownTerm(
            LevelBustFigures.HOURS,
            null,
            technical == null
                ? 0
                : flights
                    / sample.flights()
                    * sample.flownNm(corridor)
                    / technical.onOneRoute.speeds().meanKt());
    return new LevelBustFigures(sample.busts(), sheet, NO_FLIGHT, NO_OCCUPANCY)
        .write(technical == null ? null : technical.over(hours));
  }

  private void writeMix() {
    double unknown = 0;
    for (Sample.Fleet fleet : sample.fleets()) {

      unknown += corridor.types().get(fleet.type()).size() == null ? fleet.passings() : 0;
      sheet.mix(
          fleet.route(),
          fleet.type().isEmpty() ? "unknown" : fleet.type(),
          fleet.passings(),
          null,
          null);
    }
    sheet.put("unknown-type-share", null, Sheet.ratio(unknown, sample.flights()));
    sheet.put(
        "unknown-direction-share", null, Sheet.ratio(sample.unknownDirections(), sample.flights()));
  }

  /** Zero where it is not known, as no risk is then computed. */
  private Occupancy occupancy(String pairsName, String name, String group, double flights) {
    ToDoubleFunction<String> term =
        way -> {
          double pairs =
              sheet.knownTerm(pairsName, way, sample.pairs().getOrDefault(group + way, 0.0));
          return requireNonNullElse(
              sheet.term(name, way, flights == 0 ? null : ReichModel.occupancy(pairs, flights)),
              0.0);
        };
    return new Occupancy(term.applyAsDouble(SAME), term.applyAsDouble(OPPOSITE));
  }

  /** No opposite pair is taken for a one-way system of routes. */
  private static Occupancy upper(Occupancy seen, double flights) {
    DoubleUnaryOperator bound =
        occupancy -> ReichModel.occupancy(Evidence.upperCount(occupancy * flights / 2), flights);
    return new Occupancy(
        bound.applyAsDouble(seen.same),
        seen.opposite == 0 ? 0 : bound.applyAsDouble(seen.opposite));
  }

  private void writeFlightsNeeded(
      @Nullable ReichModel model, @Nullable Double risk, double deviations, double monitored) {
    double limit = requireNonNull(sheet.limit("lateral-risk", null));
    if (model == null || risk == null || risk <= limit) {
      sheet.result(
          "flights-needed",
          null,
          model == null ? null : 0.0,
          Map.of(),
          model == null ? NO_FLIGHT : null);
      return;
    }
    boolean pinned =
        Stream.of("gross-error-share", "lateral-overlap", "lateral-risk")
            .anyMatch(name -> sheet.pin(name, null) != null);
    Double needed =
        pinned
            ? null
            : Evidence.flightsNeeded(
                deviations,
                monitored,
                share ->
                    risk * (lateralOverlap(share, model.size().spanFt()) / model.lateralOverlap()),
                limit);
    sheet.result(
        "flights-needed",
        null,
        needed,
        Map.of(),
        needed != null
            ? null
            : pinned
                ? "the site pins a term, so more flights would change nothing"
                : "this traffic is over the limit even with no gross error at all");
  }

  private @Nullable Technical writeVertical(@Nullable ReichModel lateral, double flights) {
    Occupancy above = occupancy("vertical-pairs", "vertical-occupancy", Sample.VERTICAL, flights);
    double sideways = sheet.knownTerm("lateral-overlap", "0", terms.sameRouteOverlap);
    Double vertical =
        sheet.term(
            "vertical-overlap",
            "1000",
            lateral == null
                ? null
                : corridor
                    .verticalOverlap()
                    .ofNextLevel(passingsByType, lateral.size().heightFt()));
    if (lateral == null || vertical == null) {
      sheet.sum("vertical-risk", null, null, NO_FLIGHT);
      return null;
    }
    ReichModel.Speeds speeds =
        new ReichModel.Speeds(
            lateral.speeds().meanKt(),
            lateral.speeds().relativeKt(),
            SAME_ROUTE_CROSS_TRACK_KT,
            lateral.speeds().verticalKt());
    Double risk =
        sheet.sum(
            "vertical-risk",
            null,
            above.risks(
                new ReichModel(sideways, vertical, lateral.size(), speeds, lateral.proximityNm())),
            null);
    return risk == null
        ? null
        : new Technical(
            risk,
            new ReichModel(
                sideways, lateral.verticalOverlap(), lateral.size(), speeds, lateral.proximityNm()),
            model -> Sheet.total(above.risks(model).values()));
  }

  private double lateralOverlap(double grossShare, double spanFt) {
    return new LateralErrors(terms.rnpNm, grossShare).lateralOverlap(terms.spacingNm, spanFt);
  }

  private @Nullable Double meanFt(ToDoubleFunction<AircraftSize> dimension) {
    return terms.meanSize == null ? null : dimension.applyAsDouble(terms.meanSize);
  }

  private ReichModel.@Nullable Speeds speeds() {
    Double meanKt = sheet.term("mean-speed", null, terms.meanKt);
    double relativeKt =
        sheet.knownTerm(
            "relative-speed",
            null,
            requireNonNullElse(terms.relativeKt, RELATIVE_KT_WITHOUT_PAIRS));
    sheet.put("spacing", null, terms.spacingNm);
    sheet.put("shortest-leg", null, corridor.shortestLegNm());
    sheet.put("proximity", null, terms.proximityNm);
    Double crossTrackKt =
        sheet.term(
            "cross-track-speed",
            null,
            meanKt == null
                ? null
                : ReichModel.crossTrackSpeedKt(meanKt, terms.spacingNm, corridor.shortestLegNm()));
    double verticalKt = sheet.knownTerm("vertical-speed", null, VERTICAL_KT);
    return meanKt == null || crossTrackKt == null
        ? null
        : new ReichModel.Speeds(meanKt, relativeKt, crossTrackKt, verticalKt);
  }
}
