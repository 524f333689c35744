package dev.skymargin.models.corridor;

import dev.skymargin.models.numerics.GaussLegendre;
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

  /** The ICAO bound on Pz(1000), for the same case. */
  public static final double NEXT_LEVEL_WITHOUT_LAWS = 1.7e-8;

  private record Pair(AltimetryError one, AltimetryError other, double apartFt) {}

  /** Sites share nearly all their laws. */
  private static final Map<Pair, Double> MATRIX_PER_FT = new ConcurrentHashMap<>();

  private static final double KEEPING_CORE_SCALE_FT = 22.3;
  private static final double KEEPING_TAIL_SCALE_FT = 123.9;
  private static final double KEEPING_TAIL_SHARE = 1.1e-5;

  private final SortedMap<String, AltimetryError> laws;

  public VerticalOverlap(Map<String, AltimetryError> laws) {
    this.laws = new TreeMap<>(laws);
  }

  public boolean hasLawFor(String designator) {
    return laws.containsKey(designator);
  }

  /**
   * Pz for traffic with these passings by type. Types without a law are left out of the mixture.
   */
  public double of(SortedMap<String, ? extends Number> passings, double heightFt) {
    return overlap(passings, heightFt, 0, WITHOUT_LAWS);
  }

  /**
   * Pz(1000) = 2λz · ∫ f(z) f(z + 1000) dz: the same for two aircraft on neighbouring RVSM levels.
   */
  public double ofNextLevel(SortedMap<String, ? extends Number> passings, double heightFt) {
    return overlap(passings, heightFt, 1000, NEXT_LEVEL_WITHOUT_LAWS);
  }

  private double overlap(
      SortedMap<String, ? extends Number> passings,
      double heightFt,
      double apartFt,
      double withoutLaws) {
    double total = 0;
    double form = 0;
    for (Map.Entry<String, ? extends Number> row : passings.entrySet()) {
      AltimetryError rowLaw = laws.get(row.getKey());
      if (rowLaw == null) {
        continue;
      }
      total += row.getValue().doubleValue();
      for (Map.Entry<String, ? extends Number> column : passings.entrySet()) {
        AltimetryError columnLaw = laws.get(column.getKey());
        if (columnLaw != null) {
          form +=
              MATRIX_PER_FT.computeIfAbsent(
                      new Pair(rowLaw, columnLaw, apartFt), VerticalOverlap::overlapPerFt)
                  * row.getValue().doubleValue()
                  * column.getValue().doubleValue();
        }
      }
    }
    return total == 0
        ? withoutLaws
        : StrictMath.max(0, StrictMath.min(1, 2 * heightFt * form / (total * total)));
  }

  private static double overlapPerFt(Pair pair) {
    AltimetryError one = pair.one;
    AltimetryError other = pair.other;
    double apartFt = one.meanFt() - other.meanFt() + pair.apartFt;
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
    // Height-keeping alone leaves under 1e-4 of the integral beyond 1 per foot. Between two levels
    // nearly all cancels, so that would show.
    double toPerFt =
        pair.apartFt == 0
            ? 1
            : StrictMath.max(1, StrictMath.min(20, 100 / StrictMath.min(one.sdFt(), other.sdFt())));
    return GaussLegendre.SIX_POINTS.integrate(integrand, 0, toPerFt, 1 / widestFt) / StrictMath.PI;
  }

  private static double laplace(double scaled) {
    return 1 / (1 + scaled * scaled);
  }
}
