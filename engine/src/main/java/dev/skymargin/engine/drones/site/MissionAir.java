package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Strip;
import dev.skymargin.models.sora.AirRisk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The air through which a mission flies: all within 500 m of its path, up to the ceiling.
 *
 * @param airfields those that it is near, the largest first
 * @param segregated whether the site says that other traffic is kept out
 * @param airRisk its SORA class, as the airfields allow it. Null if the site gives none
 */
public record MissionAir(
    String name,
    Drone drone,
    List<GeoPoint> path,
    Graticule map,
    Strip strip,
    double areaM2,
    List<Vicinity> airfields,
    boolean segregated,
    @Nullable AirRisk airRisk) {
  public static final double WIDTH_M = 500;

  private static final double SHORTEST_STRETCH_M = 250;
  private static final int MOST_STRETCHES = 40;

  /** A map that is true to scale in the middle of a path. */
  static Graticule mapOf(List<GeoPoint> path) {
    Box box = Box.around(path, 0);
    return new Graticule(new GeoPoint((box.south() + box.north()) / 2, path.get(0).lon()));
  }

  /** The air around equal pieces of the path, in its order. */
  public List<Strip> stretches() {
    int count = (int) StrictMath.ceil(strip.lengthM() / SHORTEST_STRETCH_M);
    return strip.stretches(Math.max(1, Math.min(MOST_STRETCHES, count)));
  }

  /** Differs whenever the same flights would count otherwise for it. */
  public String digest() {
    Packer all = new Packer();
    path.forEach(corner -> all.real(corner.lat()).real(corner.lon()));
    for (Vicinity airfield : airfields) {
      all.real(airfield.reachM());
      airfield.lines().forEach(line -> line.forEach(end -> all.real(end.lat()).real(end.lon())));
    }
    return Digests.shortHex(all);
  }

  /** The figures that follow from its traffic, as a limit names them. */
  public List<String> figures() {
    return List.of(
        "mid-air-rate/" + name,
        "casualty-rate/" + name,
        "casualty-rate-by-cause/" + name + "/collision");
  }
}
