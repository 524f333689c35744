package dev.skymargin.engine.drones.site;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.PopulationReader;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.Cylinder;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.drones.GroundExposure;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import dev.skymargin.models.sora.AirRisk;
import dev.skymargin.models.sora.Sora;
import dev.skymargin.models.sora.SoraVersion;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and checks a site's {@code groundRisk}. */
final class GroundRiskReader {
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
      List<String> doubts) {
    setting.only("population", "heightM", "failuresPerHour", "shelter", "missions");
    List<Settlement> people = PopulationReader.read(setting.get("population"), source, doubts);
    if (boundary != null && people.stream().noneMatch(each -> boundary.holds(each.centre()))) {
      throw setting
          .get("population")
          .error("none of it is inside the boundary; are latitude and longitude swapped?");
    }
    GroundRiskReader reader = new GroundRiskReader(setting, people, ceilingM);
    drones.forEach(reader::add);
    Map<String, Overflight.Mission> missions = new LinkedHashMap<>();
    for (Setting mission : setting.get("missions").items(0, 200)) {
      String name = mission.get("name").text();
      if (name.contains("/")
          || reader.flyers.containsKey(name)
          || missions.put(name, reader.mission(name, mission)) != null) {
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

  private Overflight.Mission mission(String name, Setting mission) {
    mission.only("name", "drone", "path", "bufferM", "airRisk", "vlos", "sizeM", "topSpeedMs");
    Overflight.Flyer flyer =
        requireNonNull(flyers.get(mission.get("drone").oneOf(flyers.keySet())));
    List<GeoPoint> path = new ArrayList<>();
    for (Setting corner : mission.get("path").items(2, 1000)) {
      path.add(corner.latLon());
      if (!flyer.exposure().covers(map.spot(corner.latLon()))) {
        throw corner.error(
            "is off the map of the population; write it [lat, lon], or widen the map");
      }
    }
    if (path.stream().distinct().count() < 2) {
      throw mission.get("path").error("has no length");
    }
    List<Spot> spots = path.stream().map(map::spot).toList();
    Cylinder body = flyer.drone().body();
    double massKg = requireNonNull(flyer.drone().massKg());
    double densest = 1e6 * population.densestPerM2(spots, bufferM(mission.get("bufferM"), massKg));
    Setting air = mission.get("airRisk");
    Sora sora =
        Sora.of(
            new Sora.Operation(
                SoraVersion.V2_5,
                mission.get("sizeM").numberOr(2 * body.radiusM(), 0.01, 200),
                mission.get("topSpeedMs").numberOr(body.speedMs(), body.speedMs(), 1000),
                massKg,
                flyer.fall().energyJ(),
                Sora.Ground.OPEN,
                densest,
                mission.get("vlos").flag(),
                air.isPresent() ? air.choice(AirRisk.class) : AirRisk.D,
                Map.of()));
    return new Overflight.Mission(
        name, flyer, path, flyer.exposure().along(spots), densest, sora, air.isPresent());
  }

  /** As wide as the flight is high, unless the site says otherwise. */
  private double bufferM(Setting buffer, double massKg) {
    if (!buffer.isPresent() || !buffer.text().equals("italian")) {
      return buffer.numberOr(heightM, 0, 20_000);
    }
    Double italianM = Sora.italianBufferM(heightM, massKg);
    if (italianM == null) {
      throw buffer.error("the Italian scenarios end at 120 m and 25 kg; give it in metres");
    }
    return italianM;
  }
}
