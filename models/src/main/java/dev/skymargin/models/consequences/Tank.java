package dev.skymargin.models.consequences;

import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.Normal;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A store that a crash can set off.
 *
 * @param volumeM3 null if heat alone does not make it fail
 * @param lethality the chance of death at a distance from it, once it has failed
 */
public record Tank(
    String name,
    Spot place,
    double radiusM,
    @Nullable Double volumeM3,
    DoubleUnaryOperator lethality) {
  /** It burns as a pool that fills its bund. */
  public static DoubleUnaryOperator burning(double bundDiameterM, Fuel fuel) {
    PoolFire fire = new PoolFire(bundDiameterM, fuel);
    double reachM = fire.deadlyReachM();
    return distanceM -> distanceM > reachM ? 0 : fire.deathChance(distanceM);
  }

  /** Chances by distance: linear between them, the first before them, and 0 beyond. */
  public static DoubleUnaryOperator tabled(NavigableMap<Double, Double> chances) {
    return distanceM -> {
      Map.Entry<Double, Double> before = chances.lowerEntry(distanceM);
      Map.Entry<Double, Double> after = chances.ceilingEntry(distanceM);
      if (after == null || before == null) {
        return after == null ? 0 : after.getValue();
      }
      return before.getValue()
          + (after.getValue() - before.getValue())
              * (distanceM - before.getKey())
              / (after.getKey() - before.getKey());
    };
  }

  /** Under a flux at or above the threshold of escalation, by Landucci's time to failure. */
  public double failureChance(double fluxKwM2) {
    if (volumeM3 == null) {
      return 0;
    }
    double logSeconds = 9.877 - 1.13 * StrictMath.log(fluxKwM2) - 2.667e-5 * volumeM3;
    return Normal.STANDARD.upTo(9.25 - 1.847 * (logSeconds - StrictMath.log(60)) - 5);
  }
}
