package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.PopulationReader;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.drones.GroundExposure;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and checks a site's {@code groundRisk}. */
final class GroundRiskReader {
  /** How far beyond the boundary a large raster is read. */
  private static final double RASTER_MARGIN_M = 5_000;

  private final Setting setting;
  private final double heightM;
  private final Graticule map;
  private final Population population;
  private final Map<String, Overflight.Flyer> flyers = new LinkedHashMap<>();

  private GroundRiskReader(Setting setting, List<Settlement> people, double ceilingM) {
    this.setting = setting;
    heightM = setting.get("heightM").number(1, 1000);
    if (heightM > ceilingM) {
      throw setting
          .get("heightM")
          .error("is above the ceiling of " + Decimals.shortest(ceilingM) + " m; change both");
    }
    map = new Graticule(people.get(people.size() / 2).centre());
    population = new Population(people, map);
  }

  static Overflight read(
      Setting setting,
      SiteSource source,
      List<Drone> drones,
      double ceilingM,
      @Nullable Area boundary,
      Oddities oddities) {
    setting.only("population", "heightM", "failuresPerHour", "shelter", "missions");
    Box around = boundary == null ? null : Box.around(boundary.corners(), RASTER_MARGIN_M);
    List<Settlement> people =
        PopulationReader.read(setting.get("population"), source, around, oddities);
    if (boundary != null && people.stream().noneMatch(each -> boundary.holds(each.centre()))) {
      throw setting
          .get("population")
          .error("none of it is inside the boundary; are latitude and longitude swapped?");
    }
    GroundRiskReader reader = new GroundRiskReader(setting, people, ceilingM);
    drones.forEach(reader::add);
    MissionReader missionReader =
        new MissionReader(reader.map, reader.population, reader.heightM, source.rules(), oddities);
    Map<String, Overflight.Mission> missions = new LinkedHashMap<>();
    for (Setting mission : setting.get("missions").items(0, 200)) {
      String name = mission.get("name").text();
      if (name.contains("/")
          || reader.flyers.containsKey(name)
          || missions.put(name, missionReader.read(name, mission, reader.flyers)) != null) {
        throw mission
            .get("name")
            .error("must be that of no drone and no other mission, and hold no /");
      }
    }
    return new Overflight(
        reader.map,
        setting.get("failuresPerHour").numberOr(0.005, 0, 1),
        List.copyOf(reader.flyers.values()),
        List.copyOf(missions.values()));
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
    flyers.put(drone.name(), new Overflight.Flyer(drone, fall, exposure, exposure.worst()));
  }
}
