package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How an airport's figures follow its crash rates and the destroyed area. A risk is linear in the
 * rates, with weights that the full model gives at a ladder of areas. A contour is not, so it is
 * taken to keep its shape: all terms together act as one multiple of every rate.
 */
public final class AirportSensitivity implements Sensitivity {
  private static final String RATES = "crashRates.";
  private static final String AREA = "destroyedArea";

  public static final Map<String, Double> FACTORS = factors();

  /**
   * Linear in the rates. Each has the distance between its rungs in ln area: a map costs more than
   * a point.
   */
  private static final Map<String, Double> RISKS =
      Map.of("individual-risk", 0.1, "expected-fatalities", 0.4, "societal-risk", 0.4);

  private static final Pattern FREQUENCIES =
      Pattern.compile(
          "crash-(rate|frequency)|(undershoot|overrun|veer-off|beyond-safety-area)-frequency|excursion-exposure");
  private static final Pattern CONTOURS =
      Pattern.compile("people-exposed|contour-area|zone-.*|accident-probability");
  private static final Pattern COUNTS = Pattern.compile(".*(movements|-share|coverage)");

  /** The model is not run beyond this multiple of an area, or of the rates under a contour. */
  private static final double FURTHEST = 64;

  private static final double NUDGE = 0.01;

  /** People and contours move in steps, which a difference must span. */
  private static final double STRIDE = 0.25;

  /** The multiples at which a contour is traced lie this far apart, in their logarithm. */
  private static final double PITCH = 0.004;

  private final Airport airport;
  private final Supposition model;
  private final List<AircraftClass> classes = new ArrayList<>();
  private final List<ToDoubleFunction<double[]>> rates = new ArrayList<>();
  private final ToDoubleFunction<double[]> area;
  private final boolean runwaysAreAssumed;

  public AirportSensitivity(
      AirportModels models, Site site, Snapshot present, String window, UncertainTerms terms) {
    airport = models.airport();
    model = new Supposition(models, site, present, window);
    for (AircraftClass aircraft : model.classes()) {
      if (!present.isPinned("crash-frequency", null)
          && (aircraft == AircraftClass.LIGHT || !present.isPinned("crash-rate", null))) {
        classes.add(aircraft);
        rates.add(terms.multiple(RATES + aircraft.label(), false));
      }
    }
    area = terms.multiple(AREA, present.isPinned("destroyed-area", null));
    runwaysAreAssumed = present.amount("unknown-runway-share", null) > 1 - 1e-9;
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
      return Response.of(figure, byArea(figure, rung));
    }
    if (FREQUENCIES.matcher(figure.getName()).matches()) {
      return Response.of(figure, byRates(figure, 1));
    }
    return CONTOURS.matcher(figure.getName()).matches() && !classes.isEmpty()
        ? byOneMultiple(figure)
        : null;
  }

  /**
   * A figure that is a sum over the flows is least, and greatest, with each operation on one end.
   */
  @Override
  public List<Assumed> assumed(Figure figure) {
    if (!runwaysAreAssumed || COUNTS.matcher(figure.getName()).matches()) {
      return List.of();
    }
    ToDoubleFunction<Map<Phase, String>> on = ends -> model.value(figure, false, Map.of(), 1, ends);
    Map<Phase, String> best = new EnumMap<>(Phase.class);
    Map<Phase, String> worst = new EnumMap<>(Phase.class);
    for (Phase phase : Phase.values()) {
      Comparator<String> byFigure =
          Comparator.comparingDouble(end -> on.applyAsDouble(Map.of(phase, end)));
      best.put(phase, Collections.min(airport.ends(), byFigure));
      worst.put(phase, Collections.max(airport.ends(), byFigure));
    }
    double value = requireNonNull(figure.getValue());
    return List.of(
        new Assumed(
            airport.hasShares() ? "runwayShares" : "even runway shares",
            Math.min(value, on.applyAsDouble(best)),
            Math.max(value, on.applyAsDouble(worst))));
  }

  private ToDoubleFunction<double[]> byRates(Figure figure, double areaMultiple) {
    double whole = model.value(figure, false, Map.of(), areaMultiple, Map.of());
    double[] parts =
        classes.stream()
            .mapToDouble(
                aircraft ->
                    (model.value(figure, false, Map.of(aircraft, 1 + NUDGE), areaMultiple, Map.of())
                            - whole)
                        / NUDGE)
            .toArray();
    return draw -> linear(whole, parts, draw);
  }

  /** Between two rungs, a risk is a power of the area. */
  private ToDoubleFunction<double[]> byArea(Figure figure, double rung) {
    Map<Integer, ToDoubleFunction<double[]>> ladder = new HashMap<>();
    IntFunction<ToDoubleFunction<double[]>> at =
        step -> ladder.computeIfAbsent(step, first -> byRates(figure, StrictMath.exp(step * rung)));
    return draw -> {
      double steps = StrictMath.log(clamped(area.applyAsDouble(draw))) / rung;
      int below = (int) Math.floor(steps);
      double share = steps - below;
      double low = at.apply(below).applyAsDouble(draw);
      double high = share == 0 ? low : at.apply(below + 1).applyAsDouble(draw);
      return low > 0 && high > 0
          ? low * StrictMath.pow(high / low, share)
          : low + share * (high - low);
    };
  }

  private Response byOneMultiple(Figure figure) {
    DoubleUnaryOperator traced =
        multiple ->
            model.value(
                figure,
                true,
                everyRate(
                    StrictMath.exp(
                        PITCH * StrictMath.rint(StrictMath.log(clamped(multiple)) / PITCH))),
                1,
                Map.of());
    double atLimit = multipleAtLimit(traced, requireNonNull(figure.getLimit()));
    // With nobody inside a contour, the terms are weighed where it reaches somebody.
    double from = traced.applyAsDouble(1) > 0 ? 1 : Double.isFinite(atLimit) ? atLimit : 1;
    double base = model.value(figure, true, everyRate(from), 1, Map.of());
    double[] parts = new double[classes.size()];
    double all = 0;
    for (int i = 0; i < parts.length; i++) {
      Map<AircraftClass, Double> more = everyRate(from);
      more.put(classes.get(i), from * (1 + STRIDE));
      parts[i] = Math.max(0, model.value(figure, true, more, 1, Map.of()) - base);
      all += parts[i];
    }
    double byArea = model.value(figure, true, everyRate(from), 1 + STRIDE, Map.of()) - base;
    // A figure that is flat here, such as the people of a few villages, goes by the ground that
    // each class destroys.
    double power =
        all > 0
            ? StrictMath.log1p(STRIDE * Math.max(0, byArea) / all) / StrictMath.log1p(STRIDE)
            : 1;
    for (int i = 0; i < parts.length; i++) {
      parts[i] = all > 0 ? parts[i] / all : model.shareOfHarm(classes, classes.get(i));
    }
    return new Response(
        draw -> linear(1, parts, draw) * StrictMath.pow(area.applyAsDouble(draw), power),
        traced,
        atLimit);
  }

  /** Infinite if no multiple reaches the limit, and 0 if none meets it. */
  private static double multipleAtLimit(DoubleUnaryOperator figure, double limit) {
    boolean over = figure.applyAsDouble(1) > limit;
    double near = 1;
    double far = over ? 0.25 : 4;
    while ((figure.applyAsDouble(far) > limit) == over) {
      if (far >= FURTHEST || far <= 1 / FURTHEST) {
        return over ? 0 : Double.POSITIVE_INFINITY;
      }
      near = far;
      far *= over ? 0.25 : 4;
    }
    while (Math.abs(StrictMath.log(far / near)) > 2 * PITCH) {
      double middle = StrictMath.sqrt(near * far);
      if ((figure.applyAsDouble(middle) > limit) == over) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return StrictMath.sqrt(near * far);
  }

  private double linear(double whole, double[] parts, double[] draw) {
    double sum = whole;
    for (int i = 0; i < parts.length; i++) {
      sum += parts[i] * (rates.get(i).applyAsDouble(draw) - 1);
    }
    return Math.max(0, sum);
  }

  private Map<AircraftClass, Double> everyRate(double multiple) {
    Map<AircraftClass, Double> multiples = new EnumMap<>(AircraftClass.class);
    classes.forEach(aircraft -> multiples.put(aircraft, multiple));
    return multiples;
  }

  private static double clamped(double multiple) {
    return Math.max(1 / FURTHEST, Math.min(FURTHEST, multiple));
  }
}
