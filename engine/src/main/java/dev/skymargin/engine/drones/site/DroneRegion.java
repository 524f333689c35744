package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Area;
import dev.skymargin.models.airfields.Vicinity;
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
 * @param missions none under rules that give a mission no mid-air rate of its own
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
    List<MissionAir> missions,
    List<Vicinity> ownAirfields,
    long registerValidForMs,
    OldDroneRules old) {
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
          "terrain",
          "geoidHeightFt",
          "groundRisk",
          "missions",
          "airfields",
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
        missions,
        ownAirfields,
        registerValidForMs,
        old);
  }

  public MissionAir mission(String name) {
    return missions.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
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
   * How it uses surveillance.
   *
   * @param counted the categories whose observed traffic may raise the rate
   * @param survey differs whenever the same positions would give other low flights. Null under
   *     rules that keep no paths
   */
  public record Observation(
      Area boundary,
      Ground ground,
      long sliceMs,
      AddressTable addresses,
      Set<String> counted,
      @Nullable Integer survey) {}

  /** The terms of one drone and one category that the register has no part in. */
  public record Encounter(
      String subject,
      TrafficCategory category,
      double horizontalRate,
      double verticalProbability) {}
}
