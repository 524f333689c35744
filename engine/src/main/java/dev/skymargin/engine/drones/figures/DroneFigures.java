package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.drones.site.Overflight;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.MissionTraffic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From the aircraft in a region to the rates of each drone. */
public final class DroneFigures {
  public static final String OBSERVED = "observed-low-traffic";

  private static final String EXPECTED = "expected-low-traffic";
  static final String RATE = "mid-air-rate";
  static final String PER_HOUR = "1/flight hour";

  /** A mid-air rate, its parts by category before any pin, and what is missing from it. */
  record Rate(@Nullable Double perHour, Map<String, Double> parts, @Nullable String shortfall) {}

  private final DroneRegion region;

  /** The mean numbers of low aircraft that may raise the rate. */
  private final Map<String, Double> observed;

  /** The traffic of the missions that are to be written. */
  private final List<MissionTraffic> missions;

  private final Map<String, Rate> rates = new HashMap<>();

  DroneFigures(DroneRegion region, Map<String, Double> observed, List<MissionTraffic> missions) {
    this.missions = missions;
    this.region = region;
    this.observed = observed;
  }

  public static FigureCatalog catalog(DroneRegion region) {
    List<String> names = region.drones().stream().map(Drone::name).toList();
    List<String> kinds = region.categories().stream().map(TrafficCategory::name).toList();
    List<String> pairs =
        region.encounters().stream()
            .flatMap(List::stream)
            .map(DroneRegion.Encounter::subject)
            .toList();
    FigureCatalog catalog =
        new FigureCatalog()
            .add("area", "km²", Pin.NEVER)
            .add("registered", null, Pin.AMOUNT, kinds)
            .add("horizontal-rate", PER_HOUR, Pin.AMOUNT, pairs)
            .add("vertical-probability", null, Pin.SHARE, pairs)
            .add("mid-air-rate-by-class", PER_HOUR, Pin.AMOUNT, pairs)
            .add(
                RATE,
                PER_HOUR,
                Pin.AMOUNT,
                Stream.concat(names.stream(), region.missions().stream().map(MissionAir::name))
                    .toList())
            .addAll(MissionRate.catalog(region))
            .atMost(1, "mid-air-rate-by-class", "mid-air-rate")
            .limitByDefault("mid-air-rate", 1e-6);
    if (region.observation() != null) {
      catalog
          .add("coverage", null, Pin.NEVER)
          .add(OBSERVED, null, Pin.AMOUNT, kinds)
          .add(EXPECTED, null, Pin.NEVER, kinds);
    }
    if (region.fatalitiesPerCollision() != null) {
      catalog.add("fatality-rate", PER_HOUR, Pin.NEVER, names).atMost(1, "fatality-rate");
    }
    if (region.overflight() != null) {
      new GroundRisk(region.overflight()).addTo(catalog);
    }
    return catalog;
  }

  /** {@code sizes} gives null for a category that was never heard of. */
  Sheet write(Sheet sheet, Function<String, @Nullable Double> sizes) {
    sheet.put("area", null, region.model().areaKm2());
    Map<String, Double> aircraft = new HashMap<>();
    for (TrafficCategory category : region.categories()) {
      Double registered = sheet.term("registered", category.name(), sizes.apply(category.name()));
      if (registered != null) {
        aircraft.put(category.name(), registered);
        sheet.mix(null, category.name(), registered, null, null);
      }
      if (region.observation() != null) {
        sheet.put(
            EXPECTED, category.name(), registered == null ? null : category.meanLow(registered));
      }
    }
    for (int i = 0; i < region.drones().size(); i++) {
      rates.put(
          region.drones().get(i).name(),
          writeDrone(sheet, region.drones().get(i), region.encounters().get(i), aircraft));
    }
    for (MissionTraffic traffic : missions) {
      MissionAir air = region.mission(traffic.getMission());
      rates.put(
          air.name(),
          new MissionRate(region, air, requireNonNull(rates.get(air.drone().name())))
              .write(sheet, traffic));
    }
    Overflight overflight = region.overflight();
    if (overflight != null) {
      if (region.missions().isEmpty()) {
        // Older rules give a mission the rate of its drone.
        overflight
            .missions()
            .forEach(
                mission -> rates.put(mission.name(), rates.get(mission.flyer().drone().name())));
      }
      new GroundRisk(overflight).write(sheet, rates);
    }
    return sheet;
  }

  /** Those that were written, by the name of a drone or a mission. */
  Map<String, Rate> rates() {
    return rates;
  }

  private Rate writeDrone(
      Sheet sheet,
      Drone drone,
      List<DroneRegion.Encounter> encounters,
      Map<String, Double> aircraft) {
    Map<String, Double> parts = new LinkedHashMap<>();
    List<String> unheard = new ArrayList<>();
    for (DroneRegion.Encounter encounter : encounters) {
      String category = encounter.category().name();
      double horizontal =
          sheet.knownTerm("horizontal-rate", encounter.subject(), encounter.horizontalRate());
      double vertical =
          sheet.knownTerm(
              "vertical-probability", encounter.subject(), encounter.verticalProbability());
      Double registered = aircraft.get(category);
      Double expected =
          registered == null
              ? null
              : MidAirModel.rate(registered, encounter.category(), horizontal, vertical);
      Double meanLow = observed.get(category);
      if (meanLow != null && meanLow > 0) {
        expected =
            StrictMath.max(
                requireNonNullElse(expected, 0.0),
                region.model().observedRate(meanLow, drone, encounter.category(), vertical));
      }
      Double rate = sheet.term("mid-air-rate-by-class", encounter.subject(), expected);
      // Receivers miss low aircraft, so observation alone is only a lower bound.
      if (registered == null && sheet.pin("mid-air-rate-by-class", encounter.subject()) == null) {
        unheard.add(category);
      }
      if (rate != null) {
        parts.put(category, rate);
      }
    }
    String shortfall =
        unheard.isEmpty() || sheet.pin("mid-air-rate", drone.name()) != null
            ? null
            : "nothing is known of "
                + String.join(", ", unheard)
                + ", so this is a lower bound; a count of 0 says that there is none";
    Double rate =
        sheet.sum("mid-air-rate", drone.name(), parts.isEmpty() ? null : parts, shortfall);
    Double fatalities = region.fatalitiesPerCollision();
    if (fatalities != null) {
      sheet.result(
          "fatality-rate", drone.name(), rate == null ? null : rate * fatalities, parts, shortfall);
    }
    return new Rate(rate, parts, shortfall);
  }
}
