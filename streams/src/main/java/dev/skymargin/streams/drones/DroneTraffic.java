package dev.skymargin.streams.drones;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Tracked;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Sheet;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.FigureCatalog.Pin;
import dev.skymargin.streams.site.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** From a region's register to the mid-air rate of each drone. */
final class DroneTraffic implements Traffic {
  private static final String OBSERVED = "observed-low-traffic";
  private static final String EXPECTED = "expected-low-traffic";
  private static final String PER_HOUR = "1/flight hour";

  private final DroneRegion region;
  private final Register register;
  private final Timing timing;
  private final @Nullable LowTraffic low;

  DroneTraffic(DroneRegion region, Register register, Timing timing, @Nullable LowTraffic low) {
    this.timing = timing;
    this.low = low;
    this.region = region;
    this.register = register;
  }

  static FigureCatalog catalog(
      List<Drone> drones,
      List<TrafficCategory> categories,
      List<List<DroneRegion.Encounter>> encounters,
      boolean hasFatalities,
      boolean observes) {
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
    if (observes) {
      List<String> kinds = categories.stream().map(TrafficCategory::name).toList();
      catalog
          .add("coverage", null, Pin.NEVER)
          .add(OBSERVED, null, Pin.AMOUNT, kinds)
          .add(EXPECTED, null, Pin.NEVER, kinds);
    }
    return hasFatalities ? catalog.add("fatality-rate", PER_HOUR, Pin.NEVER, names) : catalog;
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    if (record instanceof Tracked tracked) {
      return low == null ? Outcome.IGNORED : low.add(tracked, sequence);
    }
    return record instanceof RegisterCount count
        ? register.add(count)
        : register.add((Registration) record);
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    Map<String, Double> observed = low == null ? Map.of() : observe(low, asOfMs, findings);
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
      if (low != null) {
        sheet.put(
            EXPECTED, category.name(), registered == null ? null : category.meanLow(registered));
      }
    }
    for (int i = 0; i < region.drones().size(); i++) {
      writeDrone(sheet, region.drones().get(i), region.encounters().get(i), aircraft, observed);
    }
  }

  /**
   * Writes each window's observed traffic, and gives that which enters the rate: the longest
   * window's.
   */
  private Map<String, Double> observe(LowTraffic seen, long asOfMs, Findings findings) {
    Set<String> counted = requireNonNull(region.observation()).counted();
    Map<String, Double> entering = new HashMap<>();
    seen.slideTo(asOfMs);
    for (Timing.Window window : timing.windows()) {
      Sheet sheet = findings.sheet(window, seen.coveredMs(window));
      for (TrafficCategory category : region.categories()) {
        Double mean =
            sheet.term(OBSERVED, category.name(), seen.meanAircraft(window, category.name()));
        if (mean != null && window.equals(timing.longest()) && counted.contains(category.name())) {
          entering.put(category.name(), mean);
        }
      }
    }
    if (entering.size() < counted.size()) {
      findings.warn(
          "no surveillance covers the last "
              + timing.longest().label()
              + ", so the rates rest on the register alone");
    }
    return entering;
  }

  private void writeDrone(
      Sheet sheet,
      Drone flown,
      List<DroneRegion.Encounter> encounters,
      Map<String, Double> aircraft,
      Map<String, Double> observed) {
    String drone = flown.name();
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
      Double expected =
          registered == null
              ? null
              : MidAirModel.rate(registered, encounter.category(), horizontal, vertical);
      Double meanLow = observed.get(category);
      if (meanLow != null && meanLow > 0) {
        expected =
            StrictMath.max(
                requireNonNullElse(expected, 0.0),
                region.model().observedRate(meanLow, flown, encounter.category(), vertical));
      }
      Double rate = sheet.term("mid-air-rate-by-class", encounter.subject(), expected);
      // Receivers miss low aircraft, so observation alone is only a lower bound.
      if (registered == null && sheet.pin("mid-air-rate-by-class", encounter.subject()) == null) {
        unheard.add(category);
      }
      if (rate != null) {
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
