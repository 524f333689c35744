package dev.skymargin.models.drones;

import dev.skymargin.models.reference.ReferenceTable;
import java.util.List;

/**
 * One kind of aircraft that a drone can meet.
 *
 * @param shareBelow120m p, the share of its flying time that is low enough to matter
 * @param mitigation λ, the share of collisions that nobody avoids
 */
public record TrafficCategory(
    String name, Cylinder body, double shareBelow120m, double hoursPerYear, double mitigation) {
  /** The six categories of Milano 2021. */
  public static final List<TrafficCategory> BUILT_IN =
      ReferenceTable.read(TrafficCategory.class, "categories.csv").stream()
          .map(
              row ->
                  new TrafficCategory(
                      row.text("name"),
                      Cylinder.from(row),
                      row.number("share_below_120m"),
                      row.number("hours_per_year"),
                      1))
          .toList();

  /** The mean number of so many aircraft that are airborne and low: n · p · T / 8766. */
  public double meanLow(double aircraft) {
    return aircraft * shareBelow120m * hoursPerYear / MidAirModel.HOURS_PER_YEAR;
  }

  /** Other drones keep to the region's ceiling; manned traffic does not. */
  public boolean staysUnderCeiling() {
    return name.equals("uas");
  }
}
