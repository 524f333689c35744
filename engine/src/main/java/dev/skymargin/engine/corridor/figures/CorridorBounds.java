package dev.skymargin.engine.corridor.figures;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Doubt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A corridor's judged figures with the doubted flights and deviations put back. */
public record CorridorBounds(
    Corridor corridor, Timing.Window window, long coveredMs, Findings findings) {
  /** The subjects of a doubt on deviations. */
  public static final String LATERAL = "lateral";

  public static final String HEIGHT = "height";

  /** Writes a window's figures, and their bounds. */
  public LevelBustFigures.@Nullable Weights write(Sample sample, List<Doubt> doubts) {
    Sheet sheet = findings.sheet(window, coveredMs);
    LevelBustFigures.Weights weights = new CorridorFigures(corridor, sample, sheet).write();
    List<Doubt> flights = new ArrayList<>();
    List<Doubt> deviations = new ArrayList<>();
    for (Doubt doubt : doubts) {
      findings.doubt(doubt);
      if (doubt.getAmount() != null) {
        (DoubtKind.LOST_DEVIATIONS.isOf(doubt) ? deviations : flights).add(doubt);
      }
    }
    flights.sort(
        Comparator.comparingDouble((Doubt doubt) -> requireNonNullElse(doubt.getAmount(), 0.0))
            .reversed());
    Sample whole = sample;
    if (!flights.isEmpty()) {
      whole =
          withFlights(
              sample,
              route -> DoubtKind.amountOf(flights, doubt -> route.equals(doubt.getSubject())));
      sheet.raiseBounds(flights, supposing(whole));
    }
    if (!deviations.isEmpty()) {
      sheet.raiseBounds(
          deviations,
          supposing(whole.with(DoubtKind.amountOf(deviations, doubt -> true), whole.busts())));
    }
    for (Doubt doubt : doubts) {
      if (doubt.getAmount() == null) {
        sheet.unbound(List.of(doubt), supposing(withSomeOf(doubt, sample)));
      }
    }
    return weights;
  }

  /** Any amount will do, as it only shows which figures move. */
  private Sample withSomeOf(Doubt doubt, Sample sample) {
    if (DoubtKind.SILENT_ROUTE.isOf(doubt)) {
      return withFlights(sample, sample::flightsOn);
    }
    if (LATERAL.equals(doubt.getSubject())) {
      return sample.with(1, sample.busts());
    }
    List<LevelBusts.Cause> causes = new ArrayList<>(sample.busts().causes());
    causes.add(new LevelBusts.Cause(null, null, 1, 1));
    return sample.with(0, new LevelBusts(true, causes));
  }

  /**
   * Pairs grow with the product of two routes' flights. The record of gross errors is no better for
   * flights that nobody saw.
   */
  private Sample withFlights(Sample sample, ToDoubleFunction<String> missing) {
    Map<String, Double> growth = new HashMap<>();
    double beside = 1;
    double above = 1;
    double last = 1;
    for (Route route : corridor.routes()) {
      double seen = sample.flightsOn(route.name());
      double factor = seen == 0 ? 1 : 1 + missing.applyAsDouble(route.name()) / seen;
      growth.put(route.name(), factor);
      beside = Math.max(beside, factor * last);
      above = Math.max(above, factor * factor);
      last = factor;
    }
    List<Sample.Fleet> fleets =
        sample.fleets().stream()
            .map(
                fleet ->
                    new Sample.Fleet(
                        fleet.route(),
                        fleet.type(),
                        fleet.passings() * growth.getOrDefault(fleet.route(), 1.0)))
            .toList();
    Map<String, Double> pairs = new HashMap<>();
    addPairs(sample, "", beside, pairs);
    addPairs(sample, Sample.VERTICAL, above, pairs);
    return new Sample(
        Sheet.total(fleets.stream().map(Sample.Fleet::passings).toList()),
        fleets,
        sample.unknownDirections(),
        pairs,
        sample.meanKt(),
        sample.relativeKt(),
        sample.monitored(),
        sample.deviations(),
        sample.offsetsNm(),
        sample.busts());
  }

  /**
   * That no pair was seen does not show that the missing flights made none, so they grow from one.
   */
  private static void addPairs(
      Sample sample, String group, double factor, Map<String, Double> pairs) {
    double same = sample.pairs().getOrDefault(group + Sample.SAME, 0.0);
    double opposite = sample.pairs().getOrDefault(group + Sample.OPPOSITE, 0.0);
    pairs.put(group + Sample.SAME, same * factor);
    pairs.put(group + Sample.OPPOSITE, same + opposite == 0 ? factor - 1 : opposite * factor);
  }

  private Sheet supposing(Sample sample) {
    Sheet sheet = findings.supposed().sheet(window, coveredMs);
    new CorridorFigures(corridor, sample, sheet).write();
    return sheet;
  }
}
