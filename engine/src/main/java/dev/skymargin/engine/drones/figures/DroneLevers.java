package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A drone region can change its ceiling, limit a category's hours, have more collisions avoided, or
 * fly a mission at another time of day.
 */
public record DroneLevers(DroneRegion region) implements Levers {
  @Override
  public List<QuietHours> quietHours(Assessment present) {
    return MissionProfiles.quietHours(present);
  }

  @Override
  public List<Dial> dials() {
    double ceilingM = region.model().ceilingM();
    List<Dial> dials = new ArrayList<>();
    // Either way may help: a low ceiling keeps drones from aircraft, and crowds them together.
    dials.add(
        new Dial(
            "ceiling",
            "ceilingM",
            "Ceiling",
            "m",
            ceilingM,
            StrictMath.min(ceilingM, 10),
            StrictMath.max(ceilingM, MidAirModel.LOW_LEVEL_M),
            1,
            Map.of(),
            to ->
                (to < ceilingM ? "Lower" : "Raise")
                    + " the ceiling to "
                    + Decimals.shortest(to)
                    + " m"));
    for (TrafficCategory category : region.categories()) {
      String name = category.name();
      double hours = category.hoursPerYear();
      dials.add(
          new Dial(
              "hours",
              "traffic." + name + ".hoursPerYear",
              "Hours a year, " + name,
              "h",
              hours,
              0,
              hours,
              0.01,
              Map.of(),
              to ->
                  "Limit each "
                      + name
                      + " to "
                      + Decimals.shortest(to)
                      + " flying hours a year, from "
                      + Decimals.shortest(hours)));
      dials.add(
          new Dial(
              "mitigation",
              "traffic." + name + ".mitigation",
              "Collisions not avoided, " + name,
              "share",
              category.mitigation(),
              0,
              category.mitigation(),
              0.001,
              Map.of(),
              to -> "Avoid " + Decimals.shortest(100 * (1 - to)) + "% of collisions with " + name));
    }
    return dials;
  }
}
