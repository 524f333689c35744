package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.CorridorDoubts;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Doubt;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A corridor's judged figures with the doubted flights and deviations put back, and each slip at
 * its worse reading.
 */
public record CorridorBounds(
    Corridor corridor, Timing.Window window, long coveredMs, long asOfMs, Findings findings) {
  /**
   * Writes a window's figures, and their bounds. {@code doubts} are those that only the records
   * show. What the sample and the site show is added here.
   */
  public LevelBustFigures.@Nullable Weights write(Sample sample, List<Doubt> doubts) {
    Sheet sheet = findings.sheet(window, coveredMs);
    Terms terms = new Terms(corridor, sample);
    LevelBustFigures.Weights weights =
        new CorridorFigures(corridor, sample, terms, sheet, findings).write();
    List<Doubt> open = findings.doubtUnlessConfirmed(doubts);
    List<Doubt> sized = open.stream().filter(doubt -> doubt.getAmount() != null).toList();
    Sample whole = withMissing(sample, sized, sheet);
    if (sample.flights() > 0 && !corridor.old().knowNoSlips()) {
      new CorridorSlips(this, sheet, sample, whole).raiseBounds(sized);
      if (weights == null) {
        // With no pair 1,000 ft apart, a height deviation moves no figure, though it is a risk.
        open.stream()
            .filter(doubt -> DeviationDoubts.HEIGHT.equals(doubt.getSubject()))
            .forEach(
                doubt ->
                    sheet.unbound(
                        List.of(doubt),
                        figure -> LevelBustFigures.RISKS.contains(figure.getName())));
      }
    }
    for (Doubt doubt : open) {
      if (doubt.getAmount() == null) {
        sheet.unbound(List.of(doubt), supposing(withSomeOf(doubt, sample)));
      }
    }
    return weights;
  }

  /** Raises the bounds by the missing flights and deviations, and gives the sample with them. */
  private Sample withMissing(Sample sample, List<Doubt> sized, Sheet sheet) {
    List<Doubt> deviations = sized.stream().filter(DeviationDoubts.LOST_DEVIATIONS::isOf).toList();
    List<Doubt> flights =
        sized.stream()
            .filter(doubt -> !deviations.contains(doubt) && !CorridorSlips.isOne(doubt))
            .sorted(DoubtKind.LARGEST_FIRST)
            .toList();
    Sample whole = sample;
    if (!flights.isEmpty()) {
      whole =
          withFlights(
              sample,
              route -> DoubtKind.amountOf(flights, doubt -> route.equals(doubt.getSubject())));
      sheet.raiseBounds(flights, supposing(whole));
    }
    if (!deviations.isEmpty()) {
      whole = whole.with(DoubtKind.amountOf(deviations, doubt -> true), whole.busts());
      sheet.raiseBounds(deviations, supposing(whole));
    }
    return whole;
  }

  /** Any amount will do, as it only shows which figures move. */
  private Sample withSomeOf(Doubt doubt, Sample sample) {
    if (CorridorDoubts.SILENT_ROUTE.isOf(doubt)) {
      return withFlights(sample, sample::flightsOn);
    }
    if (CorridorDoubts.OFF_LEVEL.isOf(doubt)) {
      return sample.with(sample.fleets(), 2, 2);
    }
    return DeviationDoubts.LATERAL.equals(doubt.getSubject())
        ? sample.with(1, sample.busts())
        : sample.with(0, sample.busts().plus(1, 1));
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
    return sample.with(fleets, beside, above);
  }

  private Sheet supposing(Sample sample) {
    return supposing(sample, new Terms(corridor, sample));
  }

  Sheet supposing(Sample sample, Terms terms) {
    Findings supposed = findings.supposed();
    Sheet sheet = supposed.sheet(window, coveredMs);
    new CorridorFigures(corridor, sample, terms, sheet, supposed).write();
    return sheet;
  }
}
