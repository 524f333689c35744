package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Individual risk at some fixed places, where each crash destroys its own area. The risk of one
 * crash on a path and a rung is computed once, and the rest is a sum. Safe to share between
 * threads.
 */
public final class PointRisks {
  private static final int LIGHT = -1;

  private record Key(FlightPath path, int rung) {}

  private final List<Spot> places;
  private final Map<Key, double[]> perCrash = new ConcurrentHashMap<>();

  public PointRisks(List<Spot> places) {
    this.places = List.copyOf(places);
  }

  /** A year, at each place in turn, from a source of light aircraft or one with its own areas. */
  public double[] from(RiskField.Source source) {
    double[] risks = new double[places.size()];
    DestroyedAreas areas = source.areas();
    if (areas != null) {
      areas
          .rungs()
          .forEach(
              rung ->
                  add(risks, rung.crashesPerYear(), source.path(), rung.index(), rung.areaM2()));
    } else if (source.crashesPerYear() > 0) {
      add(risks, source.crashesPerYear(), source.path(), LIGHT, 0);
    }
    return risks;
  }

  private void add(
      double[] risks, double crashesPerYear, FlightPath path, int rung, double areaM2) {
    double[] weights =
        perCrash.computeIfAbsent(
            new Key(path, rung),
            key ->
                places.stream()
                    .map(path.line()::locate)
                    .mapToDouble(place -> weight(key, areaM2, place))
                    .toArray());
    for (int i = 0; i < risks.length; i++) {
      risks[i] += crashesPerYear * weights[i];
    }
  }

  private static double weight(Key key, double areaM2, GeoPoint.Offset place) {
    return key.rung == LIGHT
        ? CrashLocation.riskPerLightCrash(place.acrossM(), place.alongM())
        : CrashLocation.riskPerCrash(
            key.path.flow().phase(), place.acrossM(), place.alongM(), areaM2);
  }
}
