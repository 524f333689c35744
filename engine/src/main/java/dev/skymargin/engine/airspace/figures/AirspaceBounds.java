package dev.skymargin.engine.airspace.figures;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Doubt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An airspace's judged figures with the doubted flight hours and height deviations put back. */
public record AirspaceBounds(
    Airspace airspace, Timing.Window window, long coveredMs, Findings findings) {
  private static final double CRUISE_KT = 450;

  /**
   * Writes a window's figures and their bounds. A doubt that is not about height deviations is an
   * amount of flight hours.
   */
  public Written write(Sample sample, List<Doubt> doubts) {
    Sheet sheet = findings.sheet(window, coveredMs);
    LevelBustFigures.Weights weights = new AirspaceFigures(airspace, sample, sheet).write();
    doubts.forEach(findings::doubt);
    List<Doubt> hours =
        doubts.stream()
            .filter(doubt -> !isOfHeights(doubt))
            .sorted(DoubtKind.LARGEST_FIRST)
            .toList();
    Sample whole = sample;
    if (!hours.isEmpty() && sample.hours() > 0) {
      whole = sample.withHours(DoubtKind.amountOf(hours, doubt -> true));
      sheet.raiseBounds(hours, supposing(whole));
      // Any missing loss may be of any severity.
      for (int severity = 0; severity < Airspace.SEVERITIES.size(); severity++) {
        if (sample.losses().get(severity) == 0
            && sheet.limit(AirspaceFigures.LOSSES, Airspace.SEVERITIES.get(severity)) != null) {
          sheet.raiseBounds(hours, supposing(withMissingLossesIn(severity, sample, whole)));
        }
      }
    }
    for (Doubt doubt : doubts) {
      Double reports = doubt.getAmount();
      if (isOfHeights(doubt) && (reports == null || weights == null)) {
        sheet.unbound(List.of(doubt), figure -> LevelBustFigures.RISKS.contains(figure.getName()));
      } else if (isOfHeights(doubt) && reports != null) {
        sheet.raiseBounds(
            List.of(doubt),
            supposing(whole.with(whole.busts().plus(reports * longestFlightS(), 0))));
      }
    }
    return new Written(sheet, weights);
  }

  /** {@code weights} are those of a height deviation, where they are known. */
  public record Written(Sheet sheet, LevelBustFigures.@Nullable Weights weights) {}

  /** A severity with no loss grows from one, as the total does. */
  private static Sample withMissingLossesIn(int severity, Sample seen, Sample whole) {
    List<Double> losses = new ArrayList<>(seen.losses());
    double factor = whole.hours() / seen.hours();
    losses.set(severity, factor * factor - 1);
    return new Sample(
        whole.hoursByType(), whole.passings(), losses, whole.busts(), whole.leftAside());
  }

  private static boolean isOfHeights(Doubt doubt) {
    return DeviationDoubts.HEIGHT.equals(doubt.getSubject());
  }

  /** Across the boundary, from corner to corner. */
  private double longestFlightS() {
    Box box = Box.around(airspace.survey().volume().boundary().corners(), 0);
    return new GeoPoint(box.south(), box.west()).distanceM(new GeoPoint(box.north(), box.east()))
        / Units.METRES_PER_NM
        / CRUISE_KT
        * 3600;
  }

  private Sheet supposing(Sample sample) {
    Sheet sheet = findings.supposed().sheet(window, coveredMs);
    new AirspaceFigures(airspace, sample, sheet).write();
    return sheet;
  }
}
