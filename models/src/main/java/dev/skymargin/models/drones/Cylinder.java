package dev.skymargin.models.drones;

import dev.skymargin.models.reference.ReferenceTable;

/** An aircraft as the mid-air model sees it: an upright cylinder in level flight. */
public record Cylinder(double heightM, double radiusM, double speedMs, AltitudeLaw altitude) {
  static Cylinder from(ReferenceTable.Row row) {
    AltitudeLaw altitude =
        row.text("altitude_mean_m").isEmpty()
            ? new AltitudeLaw.Uniform()
            : new AltitudeLaw.Normal(row.number("altitude_mean_m"), row.number("altitude_sd_m"));
    return new Cylinder(
        row.number("height_m"), row.number("radius_m"), row.number("speed_ms"), altitude);
  }
}
