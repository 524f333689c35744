package dev.skymargin.streams.drones;

import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Sheet;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.FigureCatalog.Pin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** From a region's register to the mid-air rate of each drone. */
final class DroneTraffic implements Traffic {
  private static final String PER_HOUR = "1/flight hour";

  private final DroneRegion region;
  private final Register register;

  DroneTraffic(DroneRegion region, Register register) {
    this.region = region;
    this.register = register;
  }

  static FigureCatalog catalog(
      List<Drone> drones,
      List<TrafficCategory> categories,
      List<List<DroneRegion.Encounter>> encounters,
      boolean hasFatalities) {
    List<String> names = drones.stream().map(Drone::name).toList();
    List<String> pairs =
        encounters.stream().flatMap(List::stream).map(DroneRegion.Encounter::subject).toList();
    FigureCatalog catalog =
        new FigureCatalog()
            .add("area", "km²", Pin.NEVER)
            .add(
                "registered",
                null,
                Pin.AMOUNT,
                categories.stream().map(TrafficCategory::name).toList())
            .add("horizontal-rate", PER_HOUR, Pin.AMOUNT, pairs)
            .add("vertical-probability", null, Pin.SHARE, pairs)
            .add("mid-air-rate-by-class", PER_HOUR, Pin.AMOUNT, pairs)
            .add("mid-air-rate", PER_HOUR, Pin.AMOUNT, names)
            .limitByDefault("mid-air-rate", 1e-6);
    return hasFatalities ? catalog.add("fatality-rate", PER_HOUR, Pin.NEVER, names) : catalog;
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    return record instanceof RegisterCount count
        ? register.add(count)
        : register.add((Registration) record);
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    Sheet sheet = findings.sheetForNow();
    sheet.put("area", null, region.model().areaKm2());
    Map<String, Double> aircraft = new HashMap<>();
    for (TrafficCategory category : region.categories()) {
      Long size = register.size(category.name(), asOfMs);
      Double registered =
          sheet.term("registered", category.name(), size == null ? null : size.doubleValue());
      if (registered != null) {
        aircraft.put(category.name(), registered);
        sheet.mix(null, category.name(), registered, null);
      }
    }
    for (int i = 0; i < region.drones().size(); i++) {
      writeDrone(sheet, region.drones().get(i).name(), region.encounters().get(i), aircraft);
    }
  }

  private void writeDrone(
      Sheet sheet,
      String drone,
      List<DroneRegion.Encounter> encounters,
      Map<String, Double> aircraft) {
    Map<String, Double> parts = new LinkedHashMap<>();
    List<String> unheard = new ArrayList<>();
    double sum = 0;
    for (DroneRegion.Encounter encounter : encounters) {
      String category = encounter.category().name();
      double horizontal =
          sheet.knownTerm("horizontal-rate", encounter.subject(), encounter.horizontalRate());
      double vertical =
          sheet.knownTerm(
              "vertical-probability", encounter.subject(), encounter.verticalProbability());
      Double registered = aircraft.get(category);
      Double rate =
          sheet.term(
              "mid-air-rate-by-class",
              encounter.subject(),
              registered == null
                  ? null
                  : MidAirModel.rate(registered, encounter.category(), horizontal, vertical));
      if (rate == null) {
        unheard.add(category);
      } else {
        parts.put(category, rate);
        sum += rate;
      }
    }
    String shortfall =
        unheard.isEmpty()
            ? null
            : "nothing is known of "
                + String.join(", ", unheard)
                + ", so this is a lower bound; a count of 0 says that there is none";
    Double rate = parts.isEmpty() ? null : sum;
    sheet.result("mid-air-rate", drone, rate, parts, shortfall);
    Double fatalities = region.fatalitiesPerCollision();
    if (fatalities != null) {
      Double pinned = sheet.pin("mid-air-rate", drone);
      Double used = pinned != null ? pinned : rate;
      sheet.result(
          "fatality-rate",
          drone,
          used == null ? null : used * fatalities,
          parts,
          pinned != null ? null : shortfall);
    }
  }
}
