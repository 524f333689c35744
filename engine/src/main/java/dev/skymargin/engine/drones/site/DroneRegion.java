package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Area;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a drone-region site watches.
 *
 * @param region the code that its registrations carry
 * @param encounters for each drone in turn, one for each category
 */
public record DroneRegion(
    String region,
    MidAirModel model,
    List<Drone> drones,
    List<TrafficCategory> categories,
    List<List<Encounter>> encounters,
    @Nullable Double fatalitiesPerCollision,
    @Nullable Observation observation,
    @Nullable Overflight overflight,
    long registerValidForMs) {
  public static final List<String> KEYS =
      List.of(
          "region",
          "areaKm2",
          "boundary",
          "ceilingM",
          "formulation",
          "drones",
          "traffic",
          "fatalitiesPerCollision",
          "groundElevationFt",
          "groundRisk",
          "registerValidFor",
          AddressTable.KEY);

  /** The same drones under another model, among other traffic. */
  DroneRegion with(MidAirModel otherModel, List<TrafficCategory> otherCategories) {
    return new DroneRegion(
        region,
        otherModel,
        drones,
        otherCategories,
        encounters(otherModel, drones, otherCategories),
        fatalitiesPerCollision,
        observation,
        overflight,
        registerValidForMs);
  }

  TrafficCategory category(String name) {
    return categories.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }

  static List<List<Encounter>> encounters(
      MidAirModel model, List<Drone> drones, List<TrafficCategory> categories) {
    return drones.stream()
        .map(
            drone ->
                categories.stream()
                    .map(
                        category ->
                            new Encounter(
                                drone.name() + "/" + category.name(),
                                category,
                                model.horizontalRate(drone, category),
                                model.verticalProbability(drone, category)))
                    .toList())
        .toList();
  }

  /**
   * How it uses surveillance. {@code counted} are the categories whose observed traffic may raise
   * the rate.
   */
  public record Observation(
      Area boundary,
      double groundElevationFt,
      long sliceMs,
      AddressTable addresses,
      Set<String> counted) {}

  /** The terms of one drone and one category that the register has no part in. */
  public record Encounter(
      String subject,
      TrafficCategory category,
      double horizontalRate,
      double verticalProbability) {}
}
