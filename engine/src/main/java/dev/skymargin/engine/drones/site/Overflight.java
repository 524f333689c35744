package dev.skymargin.engine.drones.site;

import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.drones.GroundExposure;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.sora.Sora;
import dev.skymargin.schemas.Oddity;
import java.util.List;

/** The people under a region's drones and missions, and what a fall does to them. */
public record Overflight(
    Graticule map, double failuresPerHour, List<Flyer> flyers, List<Mission> missions) {
  /** One drone's fall. {@code worstDeaths} is of one fall at the worst place. */
  public record Flyer(Drone drone, Fall fall, GroundExposure exposure, double worstDeaths) {}

  /**
   * How far a mission's footprint reaches to each side of its path: one part, and then the other.
   */
  public record Margins(double contingencyM, double bufferM) {
    public double widthM() {
      return contingencyM + bufferM;
    }
  }

  /**
   * A route that one drone flies.
   *
   * @param deaths of one fall, as the mean along it
   * @param hasAirRisk false if the site gives none, so that it has no SAIL
   * @param classGaps what may leave its SORA class too low
   */
  public record Mission(
      String name,
      Flyer flyer,
      List<GeoPoint> path,
      double deaths,
      Margins margins,
      double densestPerKm2,
      double criticalAreaM2,
      Sora sora,
      boolean hasAirRisk,
      List<Oddity.Suspicion> classGaps) {}
}
