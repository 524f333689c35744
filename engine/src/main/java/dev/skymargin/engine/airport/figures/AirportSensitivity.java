package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How an airport's figures follow its crash rates and the destroyed area. A risk is linear in the
 * rates, with weights that the full model gives at a ladder of areas. A draw has the rates of
 * {@link #classes} in turn, and then the area unless it is pinned.
 */
public final class AirportSensitivity implements Sensitivity {
  private static final String RATES = "crashRates.";
  private static final String AREA = "destroyedArea";

  public static final Map<String, Double> FACTORS = factors();

  private static final String SOCIETAL = "societal-risk";

  /**
   * Linear in the rates, each with the distance between its rungs in ln area. The F–N curve leaps
   * at the area that first kills N, so its rungs are half of the model's own.
   */
  private static final Map<String, Double> RISKS =
      Map.of("individual-risk", 0.1, "expected-fatalities", 0.2, SOCIETAL, 0.022);

  private static final Pattern FREQUENCIES =
      Pattern.compile(
          "crash-(rate|frequency)|(undershoot|overrun|veer-off|beyond-safety-area)-frequency|excursion-exposure");
  private static final Pattern CONTOURS =
      Pattern.compile("people-exposed|contour-area|zone-.*|accident-probability");
  private static final Pattern COUNTS = Pattern.compile(".*(movements|-share|coverage)");

  /** The model is not run beyond this multiple of an area, or its inverse. */
  private static final double FURTHEST = 64;

  private static final double NUDGE = 0.01;

  private final Airport airport;
  private final Supposition model;
  private final List<AircraftClass> classes = new ArrayList<>();
  private final ToDoubleFunction<double[]> area;

  /** The multiple of the mean area that the rates alone cause, where every crash destroys it. */
  private final ToDoubleFunction<double[]> drift;

  /** Those that have traffic, of which none named its runway. */
  private final List<Phase> unplaced;

  public AirportSensitivity(
      AirportModels models, Site site, Snapshot present, String window, UncertainTerms terms) {
    airport = models.airport();
    model = new Supposition(models, site, present, window);
    for (AircraftClass aircraft : model.classes()) {
      if (!present.isPinned("crash-frequency", null)
          && (aircraft == AircraftClass.LIGHT || !present.isPinned("crash-rate", null))) {
        classes.add(aircraft);
        terms.multiple(RATES + aircraft.label(), false);
      }
    }
    boolean areaIsPinned = present.isPinned("destroyed-area", null);
    area = terms.multiple(AREA, areaIsPinned);
    drift =
        airport.ownAreas() || areaIsPinned || present.amount("destroyed-area", null) == 0
            ? draw -> 1
            : drift();
    unplaced =
        Stream.of(Phase.values())
            .filter(
                phase ->
                    present.amount("movements", phase.label()) > 0
                        && airport.ends().stream()
                            .allMatch(
                                end ->
                                    present.amount("movements", new Flow(end, phase).label()) == 0))
            .toList();
  }

  private static Map<String, Double> factors() {
    Map<String, Double> factors = new LinkedHashMap<>();
    Airport.MODELLED_CLASSES.forEach(
        label ->
            factors.put(RATES + label, label.equals(AircraftClass.JET_2_4.label()) ? 2.0 : 3.0));
    factors.put(AREA, 1.5);
    return Collections.unmodifiableMap(factors);
  }

  @Override
  public @Nullable Response of(Figure figure) {
    Double rung = RISKS.get(figure.getName());
    if (rung != null) {
      return byArea(figure, rung);
    }
    if (FREQUENCIES.matcher(figure.getName()).matches()) {
      return linear(draw -> model.value(figure, rates(draw), 1, Map.of()))::applyAsDouble;
    }
    return CONTOURS.matcher(figure.getName()).matches()
        ? new TracedResponse(
            draw -> model.value(figure, rates(draw), clamped(area.applyAsDouble(draw)), Map.of()),
            classes.size(),
            classes.indexOf(AircraftClass.LIGHT))
        : null;
  }

  /**
   * A figure that is a sum over the flows is least, and greatest, with each operation on one end.
   */
  @Override
  public List<Assumed> assumed(Figure figure) {
    if (unplaced.isEmpty() || COUNTS.matcher(figure.getName()).matches()) {
      return List.of();
    }
    ToDoubleFunction<Map<Phase, String>> on = ends -> model.value(figure, Map.of(), 1, ends);
    Map<Phase, String> best = new EnumMap<>(Phase.class);
    Map<Phase, String> worst = new EnumMap<>(Phase.class);
    for (Phase phase : unplaced) {
      Comparator<String> byFigure =
          Comparator.comparingDouble(end -> on.applyAsDouble(Map.of(phase, end)));
      best.put(phase, Collections.min(airport.ends(), byFigure));
      worst.put(phase, Collections.max(airport.ends(), byFigure));
    }
    double value = requireNonNull(figure.getValue());
    double low = Math.min(value, on.applyAsDouble(best));
    double high = Math.max(value, on.applyAsDouble(worst));
    return high - low <= 1e-9 * high
        ? List.of()
        : List.of(
            new Assumed(airport.hasShares() ? "runwayShares" : "even runway shares", low, high));
  }

  /** Between two rungs, a risk is a power of the area. */
  private Response byArea(Figure figure, double rung) {
    // On the F–N curve each class keeps its own area.
    ToDoubleFunction<double[]> mean = figure.getName().equals(SOCIETAL) ? draw -> 1 : drift;
    Map<Integer, ToDoubleFunction<double[]>> ladder = new HashMap<>();
    IntFunction<ToDoubleFunction<double[]>> at =
        step ->
            ladder.computeIfAbsent(
                step,
                first ->
                    linear(
                        draw ->
                            model.value(
                                figure,
                                rates(draw),
                                StrictMath.exp(step * rung) / mean.applyAsDouble(draw),
                                Map.of())));
    return draw -> {
      double steps =
          StrictMath.log(clamped(area.applyAsDouble(draw) * mean.applyAsDouble(draw))) / rung;
      int below = (int) Math.floor(steps);
      double share = steps - below;
      double low = at.apply(below).applyAsDouble(draw);
      double high = share == 0 ? low : at.apply(below + 1).applyAsDouble(draw);
      return low > 0 && high > 0
          ? low * StrictMath.pow(high / low, share)
          : low + share * (high - low);
    };
  }

  /** The mean area is the ground that is destroyed over the crashes, and both are linear. */
  private ToDoubleFunction<double[]> drift() {
    ToDoubleFunction<double[]> crashes = linear(draw -> model.crashRate(rates(draw)));
    ToDoubleFunction<double[]> ground =
        linear(draw -> model.crashRate(rates(draw)) * model.meanAreaM2(rates(draw)));
    double meanM2 = model.meanAreaM2(Map.of());
    return draw -> ground.applyAsDouble(draw) / crashes.applyAsDouble(draw) / meanM2;
  }

  /** The cheap form of something that is linear in the rates. */
  private ToDoubleFunction<double[]> linear(ToDoubleFunction<double[]> costly) {
    double[] ones = new double[classes.size()];
    Arrays.fill(ones, 1);
    double whole = costly.applyAsDouble(ones);
    double[] parts = new double[ones.length];
    for (int i = 0; i < parts.length; i++) {
      double[] nudged = ones.clone();
      nudged[i] += NUDGE;
      parts[i] = (costly.applyAsDouble(nudged) - whole) / NUDGE;
    }
    return draw -> {
      double sum = whole;
      for (int i = 0; i < parts.length; i++) {
        sum += parts[i] * (draw[i] - 1);
      }
      return Math.max(0, sum);
    };
  }

  private Map<AircraftClass, Double> rates(double[] draw) {
    Map<AircraftClass, Double> multiples = new EnumMap<>(AircraftClass.class);
    classes.forEach(aircraft -> multiples.put(aircraft, draw[classes.indexOf(aircraft)]));
    return multiples;
  }

  private static double clamped(double multiple) {
    return Math.max(1 / FURTHEST, Math.min(FURTHEST, multiple));
  }
}
