package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.maps.Cover;
import dev.skymargin.engine.maps.PeopleMap;
import dev.skymargin.engine.maps.PopulationReader;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.GroupRisks;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlements;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The people around an airport. Its tables fill as they are needed, and are shared between threads.
 *
 * @param places how many the site lists, or null if it has a map of all the ground
 */
public record Neighbours(
    Population population, @Nullable Integer places, GroupRisks risks, List<Gap> gaps) {
  /**
   * Ground near a runway of which the map says nothing, by the nearest place under its flight path.
   */
  public record Gap(Spot onPath, Oddity.Suspicion suspicion) {}

  private static final double NEAR_M = 10_000;
  private static final double FURTHEST_M = 50_000;

  /** How far a large raster is read. At 100 m, that makes half a million cells. */
  private static final double RASTER_REACH_M = 30_000;

  private static final String EXPOSED = "people-exposed";
  private static final String EXCURSIONS = "excursion-exposure";
  private static final String[] FIGURES = {
    EXPOSED, "expected-fatalities", "societal-risk", EXCURSIONS
  };

  /** Ground under each flight path that the map must tell of: so far out, and to each side. */
  private record Strip(double lengthM, double asideM) {
    /** It holds the 1e-4 contour and the excursions of the busiest runway. */
    static final Strip INNER = new Strip(3000, 150);

    /** For the wider contours, and the sums over all people. */
    static final Strip OUTER = new Strip(NEAR_M, 500);
  }

  /** Null if the site names none. */
  static @Nullable Neighbours read(
      Setting site, SiteSource source, GeoPoint airport, Airways airways, Oddities oddities) {
    Setting setting = site.get("population");
    if (!setting.isPresent()) {
      return null;
    }
    PeopleMap people =
        PopulationReader.read(
            setting, source, Box.around(List.of(airport), RASTER_REACH_M), oddities, FIGURES);
    double[] centre = Plane.fromCentre(airport);
    DoubleSummaryStatistics distancesM = new DoubleSummaryStatistics();
    Settlements near =
        people
            .settlements()
            .replaced(
                each -> {
                  if (each.people() == 0) {
                    return List.of();
                  }
                  double[] place = Plane.fromCentre(each.centre());
                  double distanceM =
                      new Spot(
                              new Spot(place[0] - centre[0], place[1] - centre[1]).lengthM(),
                              place[2] - centre[2])
                          .lengthM();
                  distancesM.accept(distanceM - each.heightM());
                  return distanceM < RiskField.REACH_M ? List.of(each) : List.of();
                });
    double nearestM = distancesM.getMin();
    String nearest =
        "the nearest people are " + StrictMath.round(nearestM / 1000) + " km from the first runway";
    if (nearestM > FURTHEST_M) {
      throw setting.error(
          nearest + "; are latitude and longitude swapped, or is this another place's file?");
    }
    if (nearestM > NEAR_M) {
      String text = nearest + ": does the population cover the airport's surroundings?";
      oddities.doubt(new Oddity.Suspicion("nobody-near", text), FIGURES);
    }
    OldAirportRules old = new OldAirportRules(source.rules());
    List<Gap> gaps =
        people.isShortList() || old.takeUnmappedGroundAsEmpty()
            ? List.of()
            : doubtGaps(people, airways, site.get("limits"), oddities);
    Population population = PeopleMap.laid(near, new Plane(airport), setting, oddities);
    return new Neighbours(
        population,
        people.isShortList() ? people.settlements().size() : null,
        new GroupRisks(population, people.isShortList() || old.sumEveryCellFinely()),
        gaps);
  }

  /**
   * Ground of which the map says nothing would count as empty. It gives the gaps near the runways,
   * which matter to the 1e-4 contour only if that reaches them.
   */
  private static List<Gap> doubtGaps(
      PeopleMap people, Airways airways, Setting limits, Oddities oddities) {
    String[] farReaching =
        limits.entries().keySet().stream()
            .filter(
                key ->
                    key.matches("expected-fatalities|societal-risk.*|" + EXPOSED + "(?!/1e-4$).*"))
            .map(key -> key.split("/", 2)[0])
            .distinct()
            .toArray(String[]::new);
    List<Gap> near = new ArrayList<>();
    for (Cover cover : List.of(Cover.OFF_THE_MAP, Cover.NO_DATA)) {
      List<Gap> inner = gaps(people, airways, Strip.INNER, cover);
      near.addAll(inner);
      boolean open =
          !inner.isEmpty() && oddities.confirmation(inner.get(0).suspicion.key()) == null;
      if (open) {
        oddities.note(
            Oddity.Harmless.IN_THE_BOUND,
            "the figures of people count only the ground that the population covers");
      }
      String[] nearReaching =
          Stream.concat(
                  Stream.of(farReaching),
                  Stream.of(EXCURSIONS).filter(name -> limits.get(name).isPresent()))
              .toArray(String[]::new);
      if (!inner.isEmpty() && nearReaching.length > 0) {
        oddities.doubt(inner.get(0).suspicion, nearReaching);
      }
      if (!open && farReaching.length > 0) {
        gaps(people, airways, Strip.OUTER, cover).stream()
            .limit(1)
            .forEach(gap -> oddities.doubt(gap.suspicion, farReaching));
      }
    }
    return List.copyOf(near);
  }

  /** The nearest under each path that has one, the nearest first. */
  private static List<Gap> gaps(PeopleMap people, Airways airways, Strip strip, Cover cover) {
    Map<FlightPath, Double> nearestM = new LinkedHashMap<>();
    for (FlightPath path : airways.all()) {
      double outward = path.flow().phase() == Phase.TAKEOFF ? 1 : -1;
      for (double fromM = 0; fromM < strip.lengthM && !nearestM.containsKey(path); fromM += 1000) {
        double toM = StrictMath.min(fromM + 1000, strip.lengthM - strip.asideM);
        people
            .gapsAlong(
                List.of(path.line().at(outward * fromM, 0), path.line().at(outward * toM, 0)),
                strip.asideM,
                airways.plane())
            .filter(gap -> gap.cover() == cover)
            .map(
                gap ->
                    StrictMath.max(
                        0,
                        outward * path.line().locate(airways.plane().spot(gap.place())).alongM()))
            .min(Double::compare)
            .ifPresent(outM -> nearestM.put(path, outward * outM));
      }
    }
    return nearestM.entrySet().stream()
        .sorted(Comparator.comparingDouble(each -> StrictMath.abs(each.getValue())))
        .map(
            each ->
                new Gap(
                    each.getKey().line().at(each.getValue(), 0),
                    suspicion(each.getKey(), StrictMath.abs(each.getValue()), strip, cover)))
        .toList();
  }

  private static Oddity.Suspicion suspicion(
      FlightPath path, double outM, Strip strip, Cover cover) {
    String where =
        " the ground under "
            + path.label()
            + ", within "
            + ((int) (outM / 1000) + 1)
            + " km of the runway: ";
    String reach = "/" + (int) (strip.lengthM / 1000) + "km";
    return cover == Cover.NO_DATA
        ? new Oddity.Suspicion(
            "no-data" + reach,
            "the population has no data for"
                + where
                + "add a map of it, or exclude it if it is water")
        : new Oddity.Suspicion(
            "off-the-map" + reach,
            "the population does not cover" + where + "widen the map, or list its other tiles");
  }
}
