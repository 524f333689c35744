package dev.skymargin.engine.deviations;

import dev.skymargin.engine.kind.Formulas;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.engine.site.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * From one window's large height deviations to the operational part of vertical risk, and the
 * total.
 */
public final class LevelBustFigures {
  public static final String PER_HOUR = "1/flight hour";

  /** A flight has one accident at most, so a higher limit has lost its minus sign. */
  public static final double MOST_PER_HOUR = 1;

  public static final String HOURS = "flight-hours";
  public static final String OPERATIONAL = "operational-vertical-risk";
  public static final String TOTAL = "total-vertical-risk";
  public static final Set<String> RISKS = Set.of(OPERATIONAL, TOTAL);
  public static final String TIME = "wrong-level-time";
  private static final String CROSSED = "levels-crossed";
  private static final String WRONG_LEVEL = "wrong-level";
  private static final String CROSSING_SPEED = "crossing-speed";
  public static final String LEFT = "wrong-level-time-left";
  private static final double CROSSING_KT = 10;
  private static final String NO_REPORT =
      "no height deviation has been reported, nor a nil return: send one with the callsign NIL if"
          + " there was none";
  public static final FigureCatalog CATALOG =
      new FigureCatalog(Rules.Change.LEVEL_BUSTS)
          .add(HOURS, "h", Pin.POSITIVE)
          .add(TIME, "s", Pin.NEVER)
          .add(CROSSED, null, Pin.NEVER)
          .add(CROSSING_SPEED, "kt", Pin.POSITIVE)
          .addWithTotal(OPERATIONAL, PER_HOUR, Pin.NEVER, List.of(WRONG_LEVEL, CROSSED))
          .add(TOTAL, PER_HOUR, Pin.NEVER)
          .add(LEFT, "s", Pin.NEVER)
          .atMost(MOST_PER_HOUR, OPERATIONAL, TOTAL)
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
   * @param weightsAt by the vertical speed in knots at which levels are crossed
   */
  public record Technical(double risk, DoubleFunction<Weights> weightsAt) {}

  private final LevelBusts busts;
  private final Sheet sheet;
  private final String noTraffic;
  private final String noPairs;

  /** The two texts say why a risk has no value with no traffic, and with none that meets. */
  public LevelBustFigures(LevelBusts busts, Sheet sheet, String noTraffic, String noPairs) {
    this.busts = busts;
    this.sheet = sheet;
    this.noTraffic = noTraffic;
    this.noPairs = noPairs;
  }

  /** Their clause in the line that says what a verdict covers. */
  public static String covers(Snapshot judged) {
    return judged.value(TIME, null) != null
        ? "level busts are judged"
        : "level busts are not judged: no report has come";
  }

  /** Whether a site's own {@code limits} name one of these figures. */
  public static boolean areLimitedIn(Setting limits) {
    return limits.entries().keySet().stream()
        .anyMatch(key -> CATALOG.names().contains(key.split("/", 2)[0]));
  }

  /**
   * Writes all but the flight hours. {@code technical} is null with no flight, and then so is the
   * answer.
   */
  public @Nullable Weights write(@Nullable Technical technical) {
    String unreported = busts.reported() ? null : NO_REPORT;
    sheet.result(TIME, null, busts.reported() ? busts.seconds() : null, Map.of(), unreported);
    sheet.result(
        CROSSED, null, busts.reported() ? busts.levelsCrossed() : null, Map.of(), unreported);
    double crossingKt = sheet.knownTerm(CROSSING_SPEED, null, CROSSING_KT);
    if (technical == null) {
      List.of(WRONG_LEVEL, CROSSED).forEach(part -> sheet.sum(OPERATIONAL, part, null, noTraffic));
      List.of(OPERATIONAL, TOTAL, LEFT).forEach(name -> sheet.sum(name, null, null, noTraffic));
      return null;
    }
    Weights weights = technical.weightsAt.apply(crossingKt);
    writeRisks(technical.risk, weights, unreported);
    return weights.perLevel > 0 ? weights : null;
  }

  /**
   * Adds the risks as functions of the uncertain terms, given the technical part and the {@link
   * Weights}.
   */
  public static void vary(
      Snapshot now,
      Formulas formulas,
      ToDoubleFunction<double[]> technical,
      ToDoubleFunction<double[]> perSecond,
      DoubleFunction<ToDoubleFunction<double[]>> perLevelAt) {
    if (now.value(TOTAL, null) != null) {
      ToDoubleFunction<double[]> operational =
          formulas.put(
              OPERATIONAL,
              null,
              Formulas.sum(
                  List.of(
                      formulas.put(
                          OPERATIONAL,
                          WRONG_LEVEL,
                          Formulas.scaled(now.amount(TIME, null), perSecond)),
                      formulas.put(
                          OPERATIONAL,
                          CROSSED,
                          Formulas.scaled(
                              now.amount(CROSSED, null),
                              perLevelAt.apply(now.amount(CROSSING_SPEED, null)))))));
      formulas.put(TOTAL, null, Formulas.sum(List.of(technical, operational)));
    }
  }

  private void writeRisks(double technical, Weights weights, @Nullable String unreported) {
    boolean blind = weights.perLevel == 0 && busts.seconds() + busts.levelsCrossed() > 0;
    String shortfall = blind ? noPairs : unreported;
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
      sheet.sum(LEFT, null, null, busts.reported() ? noPairs : NO_REPORT);
    }
  }
}
