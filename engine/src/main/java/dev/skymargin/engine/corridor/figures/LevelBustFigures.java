package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.corridor.LevelErrors;
import dev.skymargin.models.corridor.ReichModel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * From one window's large height deviations to the operational part of vertical risk, and the
 * total.
 */
public final class LevelBustFigures {
  public static final String HOURS = "flight-hours";
  public static final String OPERATIONAL = "operational-vertical-risk";
  public static final String TOTAL = "total-vertical-risk";
  static final Set<String> RISKS = Set.of(OPERATIONAL, TOTAL);
  public static final String TIME = "wrong-level-time";
  private static final String CROSSED = "levels-crossed";
  private static final String WRONG_LEVEL = "wrong-level";
  private static final String CROSSING_SPEED = "crossing-speed";
  public static final String LEFT = "wrong-level-time-left";
  private static final double CROSSING_KT = 10;
  private static final String NO_REPORT =
      "no height deviation has been reported, nor a nil return: send one with the callsign NIL if"
          + " there was none";
  private static final String NO_OCCUPANCY =
      "no two flights passed a gate 1,000 ft apart, so the model cannot say what a height deviation"
          + " risks: pin vertical-occupancy";

  static final FigureCatalog CATALOG =
      new FigureCatalog(Rules.Change.LEVEL_BUSTS)
          .add(HOURS, "h", Pin.POSITIVE)
          .add(TIME, "s", Pin.NEVER)
          .add(CROSSED, null, Pin.NEVER)
          .add(CROSSING_SPEED, "kt", Pin.POSITIVE)
          .addWithTotal(
              OPERATIONAL, CorridorFigures.PER_HOUR, Pin.NEVER, List.of(WRONG_LEVEL, CROSSED))
          .add(TOTAL, CorridorFigures.PER_HOUR, Pin.NEVER)
          .add(LEFT, "s", Pin.NEVER)
          .atMost(CorridorFigures.MOST_PER_HOUR, OPERATIONAL, TOTAL)
          .limitByDefault(TOTAL, 5e-9);

  /** The risk that one second at a wrong level adds to a window, and one level crossed. */
  public record Weights(double perSecond, double perLevel) {
    public double risk(double seconds, double levelsCrossed) {
      return seconds * perSecond + levelsCrossed * perLevel;
    }
  }

  /**
   * What the technical part has settled.
   *
   * @param onOneRoute with Py(0) and Pz(0)
   * @param riskOf a model's risk at the occupancies of 1,000 ft
   */
  record Technical(
      double risk, double flights, ReichModel onOneRoute, ToDoubleFunction<ReichModel> riskOf) {}

  private final Corridor corridor;
  private final Sample sample;
  private final LevelBusts busts;
  private final Sheet sheet;

  LevelBustFigures(Corridor corridor, Sample sample, Sheet sheet) {
    this.corridor = corridor;
    this.sample = sample;
    this.busts = sample.busts();
    this.sheet = sheet;
  }

  /** {@code technical} is null with no flight, and then so is the answer. */
  @Nullable Weights write(@Nullable Technical technical) {
    // A limit that the site sets itself must not watch nothing in silence.
    if (!busts.reported() && Collections.disjoint(corridor.limited(), CATALOG.names())) {
      return null;
    }
    double hours = sheet.knownTerm(HOURS, null, technical == null ? 0 : flightHours(technical));
    String unreported = busts.reported() ? null : NO_REPORT;
    sheet.result(TIME, null, busts.reported() ? busts.seconds() : null, Map.of(), unreported);
    sheet.result(
        CROSSED, null, busts.reported() ? busts.levelsCrossed() : null, Map.of(), unreported);
    double crossingKt = sheet.knownTerm(CROSSING_SPEED, null, CROSSING_KT);
    if (technical == null) {
      List.of(WRONG_LEVEL, CROSSED)
          .forEach(part -> sheet.sum(OPERATIONAL, part, null, CorridorFigures.NO_FLIGHT));
      List.of(OPERATIONAL, TOTAL, LEFT)
          .forEach(name -> sheet.sum(name, null, null, CorridorFigures.NO_FLIGHT));
      return null;
    }
    LevelErrors errors = new LevelErrors(technical.onOneRoute, hours);
    Weights weights =
        new Weights(
            technical.riskOf.applyAsDouble(errors.atWrongLevel(1)),
            technical.riskOf.applyAsDouble(errors.crossing(1, crossingKt)));
    writeRisks(technical.risk, weights, unreported);
    return weights.perLevel > 0 ? weights : null;
  }

  private void writeRisks(double technical, Weights weights, @Nullable String unreported) {
    boolean blind = weights.perLevel == 0 && busts.seconds() + busts.levelsCrossed() > 0;
    String shortfall = blind ? NO_OCCUPANCY : unreported;
    double wrongLevel = weights.risk(busts.seconds(), 0);
    double crossed = weights.risk(0, busts.levelsCrossed());
    Map<String, Double> parts = new LinkedHashMap<>();
    for (LevelBusts.Cause cause : busts.causes()) {
      parts.merge(cause.name(), weights.risk(cause.seconds(), cause.levelsCrossed()), Double::sum);
    }
    sheet.result(OPERATIONAL, WRONG_LEVEL, wrongLevel, Map.of(), shortfall);
    sheet.result(OPERATIONAL, CROSSED, crossed, Map.of(), shortfall);
    sheet.result(OPERATIONAL, null, wrongLevel + crossed, parts, shortfall);
    parts.put("technical", technical);
    double total = technical + wrongLevel + crossed;
    sheet.result(TOTAL, null, total, parts, shortfall);

    Double limit = sheet.limit(TOTAL, null);
    if (limit != null && total > limit) {
      sheet.put(LEFT, null, 0.0);
    } else if (limit != null && busts.reported() && weights.perSecond > 0) {
      sheet.put(LEFT, null, (limit - total) / weights.perSecond);
    } else {
      sheet.sum(LEFT, null, null, busts.reported() ? NO_OCCUPANCY : NO_REPORT);
    }
  }

  /** Each flight flies its route from the first fix to the last. */
  private double flightHours(Technical technical) {
    double flownNm = 0;
    for (Sample.Fleet fleet : sample.fleets()) {
      for (Route route : corridor.routes()) {
        flownNm += route.name().equals(fleet.route()) ? fleet.passings() * route.lengthNm() : 0;
      }
    }
    return technical.flights / sample.flights() * flownNm / technical.onOneRoute.speeds().meanKt();
  }
}
