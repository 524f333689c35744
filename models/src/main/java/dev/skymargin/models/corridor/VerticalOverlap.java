package dev.skymargin.models.corridor;

import dev.skymargin.models.numerics.GaussLegendre;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Pz: the chance that two aircraft at one flight level overlap in height, 2λz · ∫ f(z)² dz, where f
 * is the density of altimetry error plus height-keeping error (CARSAMMA 2003).
 *
 * <p>f is a mixture over types, so the integral is a quadratic form in the traffic's shares. Its
 * matrix comes from Parseval's theorem, in which the convolutions are products.
 */
public final class VerticalOverlap {
  /** The highest regional value in the study, for traffic in which no type has a known law. */
  public static final double WITHOUT_LAWS = 0.57;

  private static final double KEEPING_CORE_SCALE_FT = 22.3;
  private static final double KEEPING_TAIL_SCALE_FT = 123.9;
  private static final double KEEPING_TAIL_SHARE = 1.1e-5;

  private final SortedMap<String, AltimetryError> laws;
  private final Map<List<AltimetryError>, Double> matrixPerFt = new ConcurrentHashMap<>();

  public VerticalOverlap(Map<String, AltimetryError> laws) {
    this.laws = new TreeMap<>(laws);
  }

  public boolean hasLawFor(String designator) {
    return laws.containsKey(designator);
  }

  /**
   * Pz for traffic with these passings by type. Types without a law are left out of the mixture.
   */
  public double of(SortedMap<String, Long> passings, double heightFt) {
    double total = 0;
    double form = 0;
    for (Map.Entry<String, Long> row : passings.entrySet()) {
      AltimetryError rowLaw = laws.get(row.getKey());
      if (rowLaw == null) {
        continue;
      }
      total += row.getValue();
      for (Map.Entry<String, Long> column : passings.entrySet()) {
        AltimetryError columnLaw = laws.get(column.getKey());
        if (columnLaw != null) {
          form +=
              matrixPerFt.computeIfAbsent(
                      List.of(rowLaw, columnLaw), pair -> overlapPerFt(rowLaw, columnLaw))
                  * row.getValue()
                  * column.getValue();
        }
      }
    }
    return total == 0 ? WITHOUT_LAWS : StrictMath.min(1, 2 * heightFt * form / (total * total));
  }

  private static double overlapPerFt(AltimetryError one, AltimetryError other) {
    double apartFt = one.meanFt() - other.meanFt();
    DoubleUnaryOperator integrand =
        t -> {
          double keeping =
              (1 - KEEPING_TAIL_SHARE) * laplace(KEEPING_CORE_SCALE_FT * t)
                  + KEEPING_TAIL_SHARE * laplace(KEEPING_TAIL_SCALE_FT * t);
          return StrictMath.cos(apartFt * t)
              * one.spectrum(t)
              * other.spectrum(t)
              * keeping
              * keeping;
        };
    double widestFt =
        StrictMath.max(
            StrictMath.max(one.sdFt(), other.sdFt()),
            StrictMath.max(StrictMath.abs(apartFt), KEEPING_TAIL_SCALE_FT));
    // Height-keeping alone leaves under 1e-4 of the integral beyond 1 per foot.
    return GaussLegendre.SIX_POINTS.integrate(integrand, 0, 1, 1 / widestFt) / StrictMath.PI;
  }

  private static double laplace(double scaled) {
    return 1 / (1 + scaled * scaled);
  }
}
