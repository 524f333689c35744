package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Neighbours;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.CostlyFigures;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The people inside the 1e-4 contour, where no policy lets anyone live. Every airport with a
 * population judges them at every step, so the contour is traced only when the answer can change.
 */
final class InnerZone {
  static final String SUBJECT = "1e-4";
  private static final double LEVEL = 1e-4;
  private static final double USUAL_LIMIT = 1;

  /**
   * While no flow's crashes or mean area have moved by this share, the risk is well within the
   * factor.
   */
  private static final double DRIFT = 0.15;

  private static final double DRIFT_FACTOR = 1.5;

  /** Half the width of a runway's strip, in which nothing may be built. */
  private static final double STRIP_M = 140;

  private final Airport airport;
  private final Population population;
  private final CostlyFigures costly;
  private final BiFunction<Crashes, Double, Contour> contours;
  private @Nullable Double onRunways;

  InnerZone(Airport airport, CostlyFigures costly, BiFunction<Crashes, Double, Contour> contours) {
    this.contours = contours;
    this.airport = airport;
    this.costly = costly;
    population = requireNonNull(airport.neighbours()).population();
  }

  static boolean isJudged(Airport airport) {
    return airport.neighbours() != null && !airport.old().judgeNoInnerZone();
  }

  /** The figure is there whatever zones the site draws. */
  static void addTo(FigureCatalog catalog, List<String> levels) {
    catalog
        .add(
            PeopleFigures.EXPOSED,
            null,
            FigureCatalog.Pin.NEVER,
            Stream.concat(Stream.of(SUBJECT), levels.stream()).distinct().toList())
        .limitUnlessNamed(FigureValues.key(PeopleFigures.EXPOSED, SUBJECT), USUAL_LIMIT);
  }

  void write(Sheet sheet, @Nullable Crashes crashes, Findings findings) {

    // A short window moves with every flight, and only shows the trend.
    if (findings.isForStatusAlone() && !findings.site().alertOn().contains(sheet.window())) {
      return;
    }
    // A sheet that is supposed for another figure alone.
    if (sheet.limit(PeopleFigures.EXPOSED, SUBJECT) == null) {
      return;
    }
    Double people = crashes == null ? null : people(sheet, crashes, findings);
    sheet.put(PeopleFigures.EXPOSED, SUBJECT, people);
    if (people != null && people > 0 && onRunways() >= 1) {
      sheet.explain(
          "the population has "
              + Sentences.about(onRunways(), "person").replace("persons", "people")
              + " on the runways. If nobody lives there, give the airfield's outline as the"
              + " population's exclude");
    }
    if (crashes != null) {
      doubtGaps(sheet, crashes, findings);
    }
  }

  /** Ground that the map does not tell of matters once the contour may reach it. */
  private void doubtGaps(Sheet sheet, Crashes crashes, Findings findings) {
    List<Neighbours.Gap> gaps = requireNonNull(airport.neighbours()).gaps();
    RiskField field = gaps.isEmpty() ? null : crashes.field();
    Set<String> keys = new HashSet<>();
    for (Neighbours.Gap gap : gaps) {
      if (requireNonNull(field).at(gap.onPath()) >= LEVEL / DRIFT_FACTOR
          && keys.add(gap.suspicion().key())) {
        findings.suspectInSite(
            sheet, gap.suspicion(), List.of(FigureValues.key(PeopleFigures.EXPOSED, SUBJECT)));
      }
    }
  }

  private double people(Sheet sheet, Crashes crashes, Findings findings) {
    List<Double> inputs = crashes.inputs();
    DoubleUnaryOperator roughly =
        level ->
            requireNonNull(
                    costly.of(
                        sheet,
                        findings,
                        "about " + Decimals.scientific(level),
                        true,
                        DRIFT,
                        inputs,
                        () ->
                            List.of(population.peopleInside(crashes.field().roughContour(level)))))
                .get(0);
    boolean concluding = findings.mustBeExact() && findings.needsPicture();
    if (!concluding && roughly.applyAsDouble(LEVEL / DRIFT_FACTOR) == 0) {
      return 0;
    }
    // On the way through recorded traffic, a breach that cannot have ended need not be exact.
    if (!findings.needsPicture()
        && !findings.mustBeExact()
        && roughly.applyAsDouble(LEVEL * DRIFT_FACTOR)
            > requireNonNull(sheet.limit(PeopleFigures.EXPOSED, SUBJECT))) {
      return roughly.applyAsDouble(LEVEL);
    }
    return requireNonNull(
            costly.of(
                sheet,
                findings,
                "inner zone",
                true,
                CostlyFigures.tolerance(findings),
                inputs,
                () -> List.of(population.peopleInside(contours.apply(crashes, LEVEL)))))
        .get(0);
  }

  private double onRunways() {
    if (onRunways == null) {
      onRunways =
          Sheet.total(
              airport.runways().stream()
                  .map(runway -> population.peopleInside(strip(runway)))
                  .toList());
    }
    return onRunways;
  }

  private Contour strip(Runway runway) {
    Spot start = airport.airways().plane().spot(runway.first().position());
    Spot end = airport.airways().plane().spot(runway.second().position());
    Spot way = end.minus(start).unit();
    return new Contour(
        LEVEL,
        List.of(
            List.of(
                start.moved(way, 0, STRIP_M),
                end.moved(way, 0, STRIP_M),
                end.moved(way, 0, -STRIP_M),
                start.moved(way, 0, -STRIP_M))));
  }
}
