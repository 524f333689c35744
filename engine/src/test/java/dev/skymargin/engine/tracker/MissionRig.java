package dev.skymargin.engine.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.RegisterCount;
import java.util.Map;

/**
 * Simulated aircraft around a mission of 2 km that flies east along 45° N. It is moved to the
 * antimeridian, where there is no airfield, and its ground is at 1,000 ft.
 */
abstract class MissionRig {
  static final double AIR_M2 = 2000 * 1000 + Math.PI * 500 * 500;
  static final long HOUR_S = 3600;
  static final long DAY_S = 24 * HOUR_S;

  static final String MISSION =
      "{name: run, drone: matrice-600-pro, path: [[45, 179.987317], [45, -179.987317]]}";
  static final String REGION =
      """
      id: test
      kind: drone-region
      clock: events
      region: IT
      boundary: {type: Polygon, coordinates: [[[179.8,44.8],[-179.8,44.8],[-179.8,45.2],[179.8,45.2],[179.8,44.8]]]}
      groundElevationFt: 1000
      drones: [matrice-600-pro]
      confirmed: {observed/fixed-wing: simulated, observed/rotorcraft: simulated}
      """;
  static final String EXACT = REGION + "geoidHeightFt: 0\nmissions: [" + MISSION + "]\n";

  /** Its runway is 3 km north of the path. */
  static final String STRIP = "warmUp: 2d\nairfields: [{name: Farm, lat: 45.027, lon: 180}]\n";

  /** By the model's own equation, for a Matrice 600 among aeroplanes. */
  static double rate(double meanAircraft, double radiusM, double heightM) {
    return meanAircraft
        * 2
        * (0.84 + radiusM)
        * Math.hypot(18.1, 75)
        * 3600
        / AIR_M2
        * (0.73 + heightM)
        / 120;
  }

  /** Northwards at 50 m/s, so that it is within 500 m of the path for 20 of its 80 s. */
  static Flight crossing(long startS, double eastM, double heightFt) {
    return placed(
        new Flight("a", eastM, -2000, 1000 + heightFt).to(eastM, 2000, 1000 + heightFt, 80),
        startS);
  }

  static Flight overhead(long startS) {
    return crossing(startS, 0, 9000).with(each -> each.setIcao24("high"));
  }

  static Flight placed(Flight flight, long startS) {
    return flight
        .later(startS)
        .with(each -> each.setLongitude(Box.wrapped(each.getLongitude() + 168)))
        .with(each -> each.setGeoaltitude(each.getAltitude()));
  }

  static Sky sky(String yaml) {
    return sky(yaml, "");
  }

  static Sky sky(String yaml, String map) {
    return counted(new Sky(site(yaml, map)));
  }

  /** With a register that says that there is nothing else. */
  static Sky counted(Sky sky) {
    TrafficCategory.BUILT_IN.forEach(
        category -> sky.driver.send(new RegisterCount(Driver.START, category.name(), 0L, "IT")));
    return sky;
  }

  static Site site(String yaml, String map) {
    return Sites.parse(
        SiteSource.sent("site.yaml", yaml.getBytes(UTF_8), Map.of("map", map.getBytes(UTF_8))));
  }
}
