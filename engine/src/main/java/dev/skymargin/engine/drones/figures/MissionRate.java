package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.LowGroup;
import dev.skymargin.schemas.MissionTraffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One mission's mid-air rate. For each category it is that of the traffic measured in its air, or
 * the region's if that is higher, since many low aircraft send nothing.
 *
 * @param floor the region's rate for its drone
 */
record MissionRate(DroneRegion region, MissionAir air, DroneFigures.Rate floor) {
  private static final String AREA = "air-area";
  static final String LOW_TRAFFIC = "local-low-traffic";
  static final String LOCAL_RATE = "local-mid-air-rate";

  static FigureCatalog catalog(DroneRegion region) {
    FigureCatalog catalog = new FigureCatalog(Rules.Change.MISSION_AIR);
    List<String> names = region.missions().stream().map(MissionAir::name).toList();
    List<String> pairs =
        names.stream()
            .flatMap(name -> region.categories().stream().map(each -> name + "/" + each.name()))
            .toList();
    return names.isEmpty() || region.observation() == null
        ? catalog
        : catalog
            .add(AREA, "km²", Pin.NEVER, names)
            .add(LOW_TRAFFIC, null, Pin.NEVER, pairs)
            .add(LOCAL_RATE, DroneFigures.PER_HOUR, Pin.NEVER, pairs);
  }

  DroneFigures.Rate write(Sheet sheet, MissionTraffic traffic) {
    boolean covered = traffic.getCoveredMs() > 0;
    if (region.observation() != null) {
      sheet.put(AREA, air.name(), air.areaM2() / 1e6);
      double volumeKm3 = air.areaM2() * region.model().ceilingM() / 1e9;
      for (TrafficCategory category : region.categories()) {
        double perKm3 = 0;
        for (LowGroup group : traffic.getGroups()) {
          perKm3 += group.getCategory().equals(category.name()) ? group.getPerKm3() : 0;
        }
        String subject = air.name() + "/" + category.name();
        sheet.put(LOW_TRAFFIC, subject, covered ? perKm3 * volumeKm3 : null);
        sheet.put(LOCAL_RATE, subject, covered ? local(category, traffic.getGroups()) : null);
      }
    }
    Map<String, Double> parts = parts(traffic.getGroups());
    String shortfall = sheet.pin(DroneFigures.RATE, air.name()) != null ? null : floor.shortfall();
    Double rate =
        sheet.sum(
            DroneFigures.RATE,
            air.name(),
            covered || floor.perHour() != null ? parts : null,
            shortfall);
    return new DroneFigures.Rate(rate, parts, shortfall);
  }

  double among(List<LowGroup> traffic) {
    return Sheet.total(parts(traffic).values());
  }

  private Map<String, Double> parts(List<LowGroup> traffic) {
    // A pin on the drone's rate stands for the region's, in the same mix where there is one.
    double computed = Sheet.total(floor.parts().values());
    double regional = requireNonNullElse(floor.perHour(), 0.0);
    Map<String, Double> parts = new LinkedHashMap<>();
    for (TrafficCategory category : region.categories()) {
      double share = computed > 0 ? regional / computed : 0;
      double least = share * floor.parts().getOrDefault(category.name(), 0.0);
      parts.put(category.name(), Math.max(least, local(category, traffic)));
    }
    if (computed == 0 && regional > 0) {
      parts.put("the region", regional);
    }
    return parts;
  }

  private double local(TrafficCategory category, List<LowGroup> traffic) {
    double rate = 0;
    for (LowGroup group : traffic) {
      if (group.getCategory().equals(category.name())) {
        rate +=
            MidAirModel.localRate(
                group.getPerKm3(),
                air.drone(),
                category,
                AircraftTypes.BUILT_IN.get(group.getType()).size());
      }
    }
    return rate;
  }
}
