package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Formulas;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.corridor.LateralErrors;
import dev.skymargin.models.corridor.LevelErrors;
import dev.skymargin.models.corridor.ReichModel;
import dev.skymargin.schemas.Figure;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The Reich model again, from one window's published terms, with the uncertain ones left open. */
public final class CorridorSensitivity implements Sensitivity {
  private static final String VERTICAL = "verticalOverlap";
  private static final String LATERAL = "lateralOverlap";
  private static final String SHARE = "gross-error-share";

  public static final Map<String, Double> FACTORS =
      new TreeMap<>(Map.of(VERTICAL, 3.0, LATERAL, 2.0));

  private record Occupancy(ToDoubleFunction<double[]> same, ToDoubleFunction<double[]> opposite) {
    ToDoubleFunction<double[]> risk(ReichModel model) {
      double perSame = model.sameDirectionRisk(1);
      double perOpposite = model.oppositeDirectionRisk(1);
      return draw ->
          perSame * same.applyAsDouble(draw) + perOpposite * opposite.applyAsDouble(draw);
    }
  }

  private final Snapshot now;
  private final UncertainTerms terms;
  private final Formulas formulas;

  public CorridorSensitivity(Corridor corridor, Snapshot now, UncertainTerms terms) {
    this.now = now;
    this.terms = terms;
    formulas = new Formulas(now);
    if (now.value("mean-span", null) != null
        && now.value("cross-track-speed", null) != null
        && now.amount("flights", null) > 0) {
      addLateral(corridor);
      addVertical();
    }
  }

  @Override
  public @Nullable Response of(Figure figure) {
    return formulas.of(figure);
  }

  private void addLateral(Corridor corridor) {
    Occupancy beside = occupancy("proximate-pairs", "occupancy");
    ToDoubleFunction<double[]> share =
        formulas.put(
            SHARE,
            null,
            terms.share(
                SHARE,
                now.amount(SHARE, null),
                now.amount("gross-deviations", null),
                now.amount("monitored-flights", null),
                now.isPinned(SHARE, null)));
    double spanFt = now.amount("mean-span", null);
    ToDoubleFunction<double[]> overlap =
        formulas.put(
            "lateral-overlap",
            null,
            draw ->
                new LateralErrors(corridor.rnpNm(), Math.min(1, share.applyAsDouble(draw)))
                    .lateralOverlap(corridor.spacingNm(), spanFt));
    formulas.put(
        "lateral-risk",
        null,
        Formulas.product(
            overlap,
            beside.risk(
                model(
                    1,
                    now.amount("vertical-overlap", null),
                    now.amount("cross-track-speed", null)))));
  }

  private void addVertical() {
    Occupancy above = occupancy("vertical-pairs", "vertical-occupancy");
    ToDoubleFunction<double[]> sideways =
        formulas.times(
            "lateral-overlap", "0", terms.multiple(LATERAL, now.isPinned("lateral-overlap", "0")));
    ToDoubleFunction<double[]> upright =
        formulas.times(
            "vertical-overlap",
            "1000",
            terms.multiple(VERTICAL, now.isPinned("vertical-overlap", "1000")));
    double crossTrackKt = CorridorFigures.SAME_ROUTE_CROSS_TRACK_KT;
    ToDoubleFunction<double[]> technical =
        formulas.put(
            "vertical-risk",
            null,
            Formulas.product(
                Formulas.product(sideways, upright), above.risk(model(1, 1, crossTrackKt))));
    double hours = now.amount(LevelBustFigures.HOURS, null);
    if (hours > 0) {
      LevelErrors errors =
          new LevelErrors(model(1, now.amount("vertical-overlap", null), crossTrackKt), hours);
      LevelBustFigures.vary(
          now,
          formulas,
          technical,
          Formulas.product(sideways, above.risk(errors.atWrongLevel(1))),
          crossingKt -> Formulas.product(sideways, above.risk(errors.crossing(1, crossingKt))));
    }
  }

  private Occupancy occupancy(String pairs, String name) {
    return new Occupancy(
        occupancy(pairs, name, Sample.SAME), occupancy(pairs, name, Sample.OPPOSITE));
  }

  /**
   * No opposite pair is taken for a one-way system of routes, as in the upper bound of the risk.
   */
  private ToDoubleFunction<double[]> occupancy(String pairsName, String name, String way) {
    double seen = now.amount(pairsName, way);
    double flights = now.amount("flights", null);
    ToDoubleFunction<double[]> pairs =
        formulas.put(
            pairsName,
            way,
            terms.count(
                FigureValues.key(pairsName, way),
                seen,
                now.isPinned(pairsName, way) || (seen == 0 && way.equals(Sample.OPPOSITE))));
    return formulas.put(
        name, way, draw -> ReichModel.occupancy(pairs.applyAsDouble(draw), flights));
  }

  private ReichModel model(double lateralOverlap, double verticalOverlap, double crossTrackKt) {
    return new ReichModel(
        lateralOverlap,
        verticalOverlap,
        new AircraftSize(
            now.amount("mean-length", null),
            now.amount("mean-span", null),
            now.amount("mean-height", null)),
        new ReichModel.Speeds(
            now.amount("mean-speed", null),
            now.amount("relative-speed", null),
            crossTrackKt,
            now.amount("vertical-speed", null)),
        now.amount("proximity", null));
  }
}
