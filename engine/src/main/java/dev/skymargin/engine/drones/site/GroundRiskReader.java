package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.maps.Cover;
import dev.skymargin.engine.maps.PeopleMap;
import dev.skymargin.engine.maps.PopulationReader;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.drones.GroundExposure;
import dev.skymargin.models.drones.WorstPlace;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlements;
import dev.skymargin.schemas.Oddity;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks a site's {@code groundRisk}. */
final class GroundRiskReader {
  /** How far beyond the boundary a large raster is read. */
  private static final double RASTER_MARGIN_M = 5_000;

  private static final String[] FIGURES = {
    "casualty-rate", "casualty-rate-by-cause", "mission-density", "ground-risk-class", "sail"
  };

  /** So many places along each side of the boundary are looked up. */
  private static final int SAMPLES_A_SIDE = 50;

  private final Setting setting;
  private final double heightM;
  private final Graticule map;
  private final Population population;
  private final ToDoubleFunction<GroundExposure> worstDeaths;
  private final Map<String, Overflight.Flyer> flyers = new LinkedHashMap<>();

  private GroundRiskReader(
      Setting setting, Settlements people, double ceilingM, OldDroneRules old, Oddities oddities) {
    this.setting = setting;
    heightM = setting.get("heightM").number(1, 1000);
    if (heightM > ceilingM) {
      throw setting
          .get("heightM")
          .error("is above the ceiling of " + Decimals.shortest(ceilingM) + " m; change both");
    }
    map = new Graticule(people.middle().centre());
    population = PeopleMap.laid(people, map, setting.get("population"), oddities);
    WorstPlace search = new WorstPlace(population);
    worstDeaths = old.searchEveryCell() ? search::deathsByEveryCell : search::deaths;
  }

  static Overflight read(
      Setting setting,
      Setting flown,
      List<MissionAir> airs,
      SiteSource source,
      List<Drone> drones,
      double ceilingM,
      @Nullable Area boundary,
      Oddities oddities) {

    Box around = boundary == null ? null : Box.around(boundary.corners(), RASTER_MARGIN_M);
    PeopleMap people =
        PopulationReader.read(setting.get("population"), source, around, oddities, FIGURES);
    OldDroneRules old = new OldDroneRules(source.rules());
    if (boundary != null && !old.takeUnmappedGroundAsEmpty()) {
      checkCover(setting.get("population"), people, boundary, drones, oddities);
    }
    GroundRiskReader reader =
        new GroundRiskReader(setting, people.settlements(), ceilingM, old, oddities);
    drones.forEach(reader::add);
    MissionReader missionReader =
        new MissionReader(
            people, reader.map, reader.population, reader.heightM, airs, old, oddities);
    Map<String, Overflight.Mission> missions = new LinkedHashMap<>();
    for (Setting mission : flown.items(0, MissionReader.MOST_MISSIONS)) {
      String name = mission.get("name").text();
      if (name.contains("/")
          || reader.flyers.containsKey(name)
          || missions.put(name, missionReader.read(name, mission, reader.flyers)) != null) {
        throw mission.get("name").error(MissionReader.BAD_NAME);
      }
    }
    return new Overflight(
        reader.map,
        setting.get("failuresPerHour").numberOr(0.005, 0, 1),
        List.copyOf(reader.flyers.values()),
        List.copyOf(missions.values()));
  }

  /** A drone's worst place may be anywhere inside the boundary. */
  private static void checkCover(
      Setting population, PeopleMap people, Area boundary, List<Drone> drones, Oddities oddities) {
    List<GeoPoint> places = boundary.sample(SAMPLES_A_SIDE);
    List<Cover> gaps = people.gapsAmong(places).map(PeopleMap.Gap::cover).toList();
    if (Collections.frequency(gaps, Cover.OFF_THE_MAP) == places.size()
        && people.settlements().stream().noneMatch(each -> boundary.holds(each.centre()))) {
      oddities.refuse(
          population, "none of it is inside the boundary; are latitude and longitude swapped?");
    }
    String[] figures =
        drones.stream()
            .flatMap(drone -> Stream.of(MissionReader.casualtyFigures(drone.name())))
            .toArray(String[]::new);
    for (Cover cover : gaps.stream().distinct().sorted().toList()) {
      String share =
          StrictMath.max(1, 100 * Collections.frequency(gaps, cover) / places.size())
              + "% of the boundary's area: ";
      oddities.doubt(
          cover == Cover.NO_DATA
              ? new Oddity.Suspicion(
                  "no-data",
                  "the population has no data for "
                      + share
                      + "add a map of it, or exclude it if it is water")
              : new Oddity.Suspicion(
                  "off-the-map",
                  "the population does not cover "
                      + share
                      + "widen the map, or list its other tiles"),
          figures);
    }
  }

  private void add(Drone drone) {
    Double massKg = drone.massKg();
    if (massKg == null) {
      throw setting.error("needs the massKg of drone " + drone.name());
    }
    Fall fall = Fall.of(massKg, drone.frontalAreaM2(), drone.body().speedMs(), heightM);
    GroundExposure exposure =
        new GroundExposure(
            population,
            fall,
            fall.lethalAreaM2(drone.body().radiusM()),
            setting.get("shelter").numberOr(3, 0, 10));
    flyers.put(
        drone.name(),
        new Overflight.Flyer(drone, fall, exposure, worstDeaths.applyAsDouble(exposure)));
  }
}
