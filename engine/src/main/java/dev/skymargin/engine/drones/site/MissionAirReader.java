package dev.skymargin.engine.drones.site;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Strip;
import dev.skymargin.models.geo.Terrain;
import dev.skymargin.models.sora.AirRisk;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads where each mission flies, and holds that against the airfields and the surveillance. */
record MissionAirReader(
    List<Drone> drones,
    List<Vicinity> ownAirfields,
    DroneRegion.@Nullable Observation observation,
    Oddities oddities) {

  /** A mission's air is looked at on both sides of so many places along its path. */
  private static final int SAMPLES = 100;

  /** The places lie a little inside the air, so that one at the edge of a boundary is no slip. */
  private static final double SAMPLED_WIDTH_M = 0.9 * MissionAir.WIDTH_M;

  private static final double LONGEST_PATH_M = 2e6;

  List<MissionAir> read(Setting missions, SiteSource source) {
    List<Setting> items = missions.items(0, MissionReader.MOST_MISSIONS);
    if (items.isEmpty()) {
      return List.of();
    }
    for (Setting item : items) {
      item.only(MissionReader.KEYS);
      List<GeoPoint> path = path(item);
      if (new Strip(path.stream().map(MissionAir.mapOf(path)::spot).toList(), 0).lengthM()
          > LONGEST_PATH_M) {
        oddities.refuse(
            item.get("path"),
            "is over 2,000 km long; write each corner as [lat, lon], and check its digits");
      }
    }
    List<Vicinity> builtIn =
        SiteAirfields.builtIn(items.stream().map(MissionAirReader::path).toList(), source);
    List<Vicinity> airfields = new ArrayList<>(requireNonNullElse(builtIn, List.of()));
    airfields.addAll(ownAirfields);
    Map<String, Drone> byName = new LinkedHashMap<>();
    drones.forEach(drone -> byName.put(drone.name(), drone));
    Map<String, MissionAir> read = new LinkedHashMap<>();
    for (Setting item : items) {
      String name = item.get("name").text();
      if (name.contains("/") || byName.containsKey(name) || read.containsKey(name)) {
        throw item.get("name").error(MissionReader.BAD_NAME);
      }
      Drone drone = requireNonNull(byName.get(item.get("drone").oneOf(byName.keySet())));
      read.put(name, mission(name, drone, item, airfields));
    }
    if (builtIn == null) {
      oddities.doubt(
          new Oddity.Suspicion(
              "reapply/airfields",
              "an earlier release stored this site, and did not look for airfields near its"
                  + " missions: apply the site again"),
          read.values().stream()
              .flatMap(
                  each -> Stream.concat(each.figures().stream(), Stream.of("sail/" + each.name())))
              .toArray(String[]::new));
    }
    return List.copyOf(read.values());
  }

  private MissionAir mission(String name, Drone drone, Setting item, List<Vicinity> airfields) {
    List<GeoPoint> path = path(item);
    Graticule map = MissionAir.mapOf(path);
    Strip strip = new Strip(path.stream().map(map::spot).toList(), MissionAir.WIDTH_M);
    List<Vicinity> near = Vicinity.among(airfields, path);
    MissionAir air =
        new MissionAir(
            name,
            drone,
            path,
            map,
            strip,
            strip.areaM2(),
            near,
            item.get("segregated").flag(),
            airRisk(name, item, path, near));
    if (observation != null) {
      doubtWhatIsNotMeasured(air, observation);
    }
    return air;
  }

  private static List<GeoPoint> path(Setting mission) {
    List<GeoPoint> path = mission.get("path").items(2, 1000).stream().map(Setting::latLon).toList();
    if (path.stream().distinct().count() < 2) {
      throw mission.get("path").error("has no length");
    }
    return path;
  }

  /**
   * SORA gives an airfield's surroundings class c at the least. Where those end is the authority's
   * to say, so in the outer half of a smaller airfield's vicinity the class is only raised.
   */
  private @Nullable AirRisk airRisk(
      String name, Setting mission, List<GeoPoint> path, List<Vicinity> near) {
    Setting setting = mission.get("airRisk");
    AirRisk given = setting.isPresent() ? setting.choice(AirRisk.class) : null;
    if (given == null
        || near.isEmpty()
        || given.fitsAnAirfield()
        || mission.get("segregated").flag()) {
      return given;
    }
    String key = "air-risk/" + name;
    Vicinity beside =
        near.stream()
            .filter(
                each ->
                    each.kind() == Airfield.Kind.LARGE_AIRPORT
                        || each.distanceM(path) <= each.reachM() / 2)
            .findFirst()
            .orElse(null);
    String problem =
        "mission "
            + name
            + " is "
            + requireNonNullElse(beside, near.get(0)).whereIs(path)
            + ", where "
            + AirRisk.AT_AN_AIRFIELD;
    if (beside != null || oddities.confirmation(key) != null) {
      oddities.refuseUnlessConfirmed(setting, key, given.label() + " is too low: " + problem);
      return given;
    }
    oddities.note(
        Oddity.Harmless.ERRS_HIGH,
        Oddities.orConfirm(
            problem + ", so its airRisk of " + given.label() + " is taken as c", key));
    return AirRisk.C;
  }

  private void doubtWhatIsNotMeasured(MissionAir air, DroneRegion.Observation observed) {
    List<GeoPoint> places = new ArrayList<>();
    for (Strip piece : air.strip().stretches(SAMPLES)) {
      for (Spot corner : piece.path()) {
        for (Spot side :
            List.of(new Spot(1, 0), new Spot(0, 1), new Spot(-1, 0), new Spot(0, -1))) {
          places.add(air.map().place(corner.minus(side.times(SAMPLED_WIDTH_M))));
        }
      }
    }
    String[] figures = air.figures().toArray(String[]::new);
    if (!places.stream().allMatch(observed.boundary()::holds)) {
      oddities.doubt(
          new Oddity.Suspicion(
              "outside/" + air.name(),
              "the air within 500 m of mission "
                  + air.name()
                  + " reaches outside the boundary, where no traffic is measured: widen the"
                  + " boundary, and check that the path is [lat, lon]"),
          figures);
    }
    Terrain terrain = observed.ground().terrain();
    if (terrain != null
        && places.stream().anyMatch(at -> Double.isNaN(terrain.heightAtM(at.lat(), at.lon())))) {
      oddities.doubt(
          new Oddity.Suspicion(
              "no-terrain/" + air.name(),
              "the terrain has no data under some of mission "
                  + air.name()
                  + ", so that ground is taken to be at groundElevationFt: widen the terrain"),
          figures);
    }
  }
}
