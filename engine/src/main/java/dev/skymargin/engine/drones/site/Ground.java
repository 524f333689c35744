package dev.skymargin.engine.drones.site;

import dev.skymargin.models.geo.Terrain;
import dev.skymargin.models.geo.Units;
import org.jspecify.annotations.Nullable;

/**
 * What heights over a region are taken from.
 *
 * @param levelFt the elevation wherever there is no terrain
 * @param geoidFt how much too high the feed's geometric altitudes read, or null if nobody has said
 */
public record Ground(double levelFt, @Nullable Terrain terrain, @Nullable Double geoidFt) {
  public double elevationFt(double lat, double lon) {
    double heightM = terrain == null ? Double.NaN : terrain.heightAtM(lat, lon);
    return Double.isNaN(heightM) ? levelFt : heightM / Units.METRES_PER_FOOT;
  }
}
