package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.geo.FlatMap;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlements;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The people that a site names, and the ground of which that is known.
 *
 * @param settlements those that hold nobody show how far the map goes
 * @param isShortList true for a few places that someone chose, and false for a map of all the
 *     ground
 */
public record PeopleMap(
    Settlements settlements, Function<GeoPoint, Cover> cover, boolean isShortList) {
  private static final double STEP_M = 15;
  private static final double MOST_PLACES = 100_000;

  /** A place of which the map does not tell. */
  public record Gap(GeoPoint place, Cover cover) {}

  /** Lays some settlements of the map that a setting names on a flat one. */
  public static Population laid(Settlements some, FlatMap map, Setting setting, Oddities oddities) {
    Population population = new Population(some, map);
    if (population.isHeaped()) {
      oddities.refuse(
          setting,
          "over "
              + Population.DEEPEST
              + " of its places lie at one spot; add them up, or leave out places that are far from"
              + " the rest");
    }
    return population;
  }

  /** The gaps among places that fill a path and all within a distance of it. */
  public Stream<Gap> gapsAlong(List<Spot> path, double withinM, FlatMap map) {
    double lengthM = 0;
    for (int i = 1; i < path.size(); i++) {
      lengthM += path.get(i).minus(path.get(i - 1)).lengthM() + 2 * withinM;
    }
    double stepM =
        StrictMath.max(
            StrictMath.max(STEP_M, withinM / 10),
            StrictMath.sqrt(2 * withinM * lengthM / MOST_PLACES));
    int aside = (int) StrictMath.ceil(withinM / stepM);
    List<GeoPoint> places = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      Spot leg = path.get(i).minus(path.get(i - 1));
      for (int ahead = -aside;
          leg.lengthM() > 0 && ahead <= leg.lengthM() / stepM + aside;
          ahead++) {
        double beyondM =
            StrictMath.max(0, StrictMath.max(-ahead * stepM, ahead * stepM - leg.lengthM()));
        double halfWidthM = StrictMath.sqrt(withinM * withinM - beyondM * beyondM);
        for (int right = -aside; beyondM <= withinM && right <= aside; right++) {
          double acrossM = halfWidthM * right / StrictMath.max(1, aside);
          places.add(map.place(path.get(i - 1).moved(leg.unit(), ahead * stepM, acrossM)));
        }
      }
    }
    return gapsAmong(places);
  }

  public Stream<Gap> gapsAmong(List<GeoPoint> places) {
    return places.stream()
        .map(place -> new Gap(place, cover.apply(place)))
        .filter(gap -> gap.cover != Cover.KNOWN);
  }
}
