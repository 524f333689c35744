package dev.skymargin.models.airport;

import dev.skymargin.models.geo.Spot;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Individual risk at some fixed places, where each crash destroys its own area. The risk of one
 * crash on a path and a rung is computed once, and the rest is a sum. Safe to share between
 * threads.
 */
public final class PointRisks {
  private static final int LIGHT = DestroyedAreas.RUNGS + 1;

  private final List<Spot> places;

  /** By rung, and last for light aircraft. */
  private final Map<Centreline, AtomicReferenceArray<double @Nullable []>> perCrash =
      new ConcurrentHashMap<>();

  public PointRisks(List<Spot> places) {
    this.places = List.copyOf(places);
  }

  public int size() {
    return places.size();
  }

  /** A year, at each place in turn, from a source of light aircraft or one with its own areas. */
  public double[] from(RiskField.Source source) {
    double[] risks = new double[places.size()];
    DestroyedAreas areas = source.areas();
    if (areas == null && source.crashesPerYear() == 0) {
      return risks;
    }
    AtomicReferenceArray<double @Nullable []> known =
        perCrash.computeIfAbsent(
            source.path().line(), first -> new AtomicReferenceArray<>(LIGHT + 1));
    for (DestroyedAreas.Rung rung :
        areas == null
            ? List.of(new DestroyedAreas.Rung(LIGHT, source.crashesPerYear()))
            : areas.rungs()) {
      double[] weights = known.get(rung.index());
      if (weights == null) {
        weights = weights(source.path(), rung);
        known.set(rung.index(), weights);
      }
      for (int i = 0; i < risks.length; i++) {
        risks[i] += rung.crashesPerYear() * weights[i];
      }
    }
    return risks;
  }

  private double[] weights(FlightPath path, DestroyedAreas.Rung rung) {
    return places.stream()
        .map(path.line()::locate)
        .mapToDouble(
            place ->
                rung.index() == LIGHT
                    ? CrashLocation.riskPerLightCrash(place.acrossM(), place.alongM())
                    : CrashLocation.riskPerCrash(
                        path.flow().phase(), place.acrossM(), place.alongM(), rung.areaM2()))
        .toArray();
  }
}
