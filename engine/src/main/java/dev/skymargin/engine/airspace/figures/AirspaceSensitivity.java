package dev.skymargin.engine.airspace.figures;

import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Formulas;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.airspace.CylinderModel;
import dev.skymargin.models.airspace.Geometry;
import dev.skymargin.schemas.Assessment;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The model of cylinders again, from one window's published terms, with the uncertain ones left
 * open.
 */
public final class AirspaceSensitivity {
  private static final String VERTICAL = "verticalOverlap";

  public static final Map<String, Double> FACTORS = Map.of(VERTICAL, 3.0);

  private AirspaceSensitivity() {}

  public static Sensitivity of(Assessment present, String window, UncertainTerms terms) {
    Snapshot now = Snapshot.of(present, window);
    Formulas formulas = new Formulas(now);
    if (now.value(AirspaceFigures.RISK, null) == null) {
      return formulas;
    }
    Sample sample = Sample.grown(present, window, aircraft -> 1);
    Map<ToDoubleFunction<double[]>, CylinderModel> perPassing = new LinkedHashMap<>();
    for (Geometry geometry : Geometry.values()) {
      Sample.Passings seen = sample.of(geometry);
      // Time and overlaps keep their share of each passing. One that was never seen lasts no time.
      Sample.Passings one =
          seen.count() > 0 ? seen.times(1 / seen.count()) : new Sample.Passings(1, 0, 0, 0);
      double diameterFt = now.amount("mean-diameter", null);
      perPassing.put(
          terms.count(
              FigureValues.key(AirspaceFigures.PASSINGS, geometry.label()), seen.count(), false),
          new CylinderModel(
              CylinderModel.overlaps(one.overlaps(), 1, diameterFt),
              CylinderModel.overlapTime(one.overlapSeconds(), one.seconds(), diameterFt) / 3600,
              now.amount("mean-height", null),
              now.amount(LevelBustFigures.HOURS, null)));
    }
    Function<ToDoubleFunction<CylinderModel>, ToDoubleFunction<double[]>> overAll =
        amount ->
            Formulas.sum(
                perPassing.entrySet().stream()
                    .map(
                        each ->
                            Formulas.scaled(amount.applyAsDouble(each.getValue()), each.getKey()))
                    .toList());
    formulas.put(
        AirspaceFigures.LOSS_RATE,
        null,
        Formulas.scaled(
            1 / now.amount(LevelBustFigures.HOURS, null),
            terms.count(AirspaceFigures.LOSSES, now.amount(AirspaceFigures.LOSSES, null), false)));
    double verticalKt = now.amount("vertical-speed", null);
    ToDoubleFunction<double[]> upright =
        formulas.times(
            "vertical-overlap",
            "1000",
            terms.multiple(VERTICAL, now.isPinned("vertical-overlap", "1000")));
    formulas.put(
        AirspaceFigures.FREQUENCY,
        null,
        overAll.apply(model -> 2 * model.overlaps() / model.flightHours()));
    LevelBustFigures.vary(
        now,
        formulas,
        formulas.put(
            AirspaceFigures.RISK,
            null,
            Formulas.product(upright, overAll.apply(model -> model.risk(1, verticalKt)))),
        overAll.apply(
            model -> model.atWrongLevel(1, now.amount("vertical-overlap", null), verticalKt)),
        crossingKt -> overAll.apply(model -> model.crossing(1, crossingKt)));
    return formulas;
  }
}
