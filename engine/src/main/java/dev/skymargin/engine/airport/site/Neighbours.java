package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.PopulationReader;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.airport.ExpectedFatalities;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.SocietalRisk;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The people around an airport. Its tables fill as they are needed, and are shared between threads.
 */
public record Neighbours(
    Population population, ExpectedFatalities fatalities, SocietalRisk societal) {
  private static final double NEAR_M = 10_000;
  private static final double FURTHEST_M = 50_000;

  /** How far a large raster is read. At 100 m, that makes half a million cells. */
  private static final double RASTER_REACH_M = 30_000;

  /** Null if the site names none. */
  static @Nullable Neighbours read(
      Setting setting, SiteSource source, GeoPoint airport, Oddities oddities) {
    if (!setting.isPresent()) {
      return null;
    }
    List<Settlement> all =
        PopulationReader.read(
            setting, source, Box.around(List.of(airport), RASTER_REACH_M), oddities);
    double[] centre = Plane.fromCentre(airport);
    List<Settlement> near = new ArrayList<>();
    double nearestM = Double.POSITIVE_INFINITY;
    for (Settlement each : all) {
      double[] place = Plane.fromCentre(each.centre());
      double distanceM =
          new Spot(
                  new Spot(place[0] - centre[0], place[1] - centre[1]).lengthM(),
                  place[2] - centre[2])
              .lengthM();
      if (each.people() > 0) {
        nearestM = StrictMath.min(nearestM, distanceM - each.heightM());
        if (distanceM < RiskField.REACH_M) {
          near.add(each);
        }
      }
    }
    String nearest =
        "the nearest people are " + StrictMath.round(nearestM / 1000) + " km from the first runway";
    if (nearestM > FURTHEST_M) {
      throw setting.error(
          nearest + "; are latitude and longitude swapped, or is this another place's file?");
    }
    if (nearestM > NEAR_M) {
      oddities.formerly(nearest + ": does the population cover the airport's surroundings?");
    }
    Population population = new Population(near, new Plane(airport));
    return new Neighbours(
        population, new ExpectedFatalities(population), new SocietalRisk(population));
  }
}
