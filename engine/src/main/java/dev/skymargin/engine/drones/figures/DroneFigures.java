package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureCatalog.Pin;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** From the aircraft in a region to the rates of each drone, for one assessment. */
public final class DroneFigures {
  public static final String OBSERVED = "observed-low-traffic";

  private static final String EXPECTED = "expected-low-traffic";
  private static final String PER_HOUR = "1/flight hour";

  /** Stands for a doubt with no size, to see which figures it moves. */
  private static final double ANY_NUMBER = 1e9;

  /** A mid-air rate, and what is missing from it. */
  record Rate(@Nullable Double perHour, @Nullable String shortfall) {}

  private final DroneRegion region;
  private final Findings findings;

  /** The mean numbers of low aircraft that may raise the rate. */
  private final Map<String, Double> observed = new HashMap<>();

  public DroneFigures(DroneRegion region, Findings findings) {
    this.region = region;
    this.findings = findings;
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
            .add("mid-air-rate", PER_HOUR, Pin.AMOUNT, names)
            .limitByDefault("mid-air-rate", 1e-6);
    if (region.observation() != null) {
      catalog
          .add("coverage", null, Pin.NEVER)
          .add(OBSERVED, null, Pin.AMOUNT, kinds)
          .add(EXPECTED, null, Pin.NEVER, kinds);
    }
    if (region.fatalitiesPerCollision() != null) {
      catalog.add("fatality-rate", PER_HOUR, Pin.NEVER, names);
    }
    if (region.overflight() != null) {
      new GroundRisk(region.overflight()).addTo(catalog);
    }
    return catalog;
  }

  /** Writes each window's observed traffic. That of the longest enters the rate. */
  public void observe(
      ToLongFunction<Timing.Window> coveredMs,
      BiFunction<Timing.Window, String, @Nullable Double> meanAircraft) {
    Set<String> counted = requireNonNull(region.observation()).counted();
    Timing timing = findings.site().timing();
    for (Timing.Window window : timing.windows()) {
      Sheet sheet = findings.sheet(window, coveredMs.applyAsLong(window));
      for (TrafficCategory category : region.categories()) {
        Double mean =
            sheet.term(OBSERVED, category.name(), meanAircraft.apply(window, category.name()));
        if (mean != null && window.equals(timing.longest()) && counted.contains(category.name())) {
          observed.put(category.name(), mean);
        }
      }
    }
    if (observed.size() < counted.size()) {
      findings.formerly(
          "no surveillance covers the last "
              + timing.longest().label()
              + ", so the rates rest on the register alone");
    }
  }

  /** {@code sizes} gives null for a category that was never heard of. */
  public void write(Function<String, @Nullable Double> sizes, List<Doubt> doubts) {
    Sheet sheet = write(findings.sheetForNow(), sizes);
    doubts.forEach(findings::doubt);
    List<Doubt> sized = doubts.stream().filter(doubt -> doubt.getAmount() != null).toList();
    if (!sized.isEmpty()) {
      sheet.raiseBounds(
          sized,
          withMore(
              sizes,
              category -> DoubtKind.amountOf(sized, doubt -> category.equals(doubt.getSubject()))));
    }
    for (Doubt doubt : doubts) {
      if (doubt.getAmount() == null) {
        sheet.unbound(
            List.of(doubt),
            withMore(sizes, category -> category.equals(doubt.getSubject()) ? ANY_NUMBER : 0));
      }
    }
  }

  private Sheet withMore(Function<String, @Nullable Double> sizes, ToDoubleFunction<String> more) {
    return write(
        findings.supposed().sheetForNow(),
        category -> {
          Double size = sizes.apply(category);
          return size == null ? null : size + more.applyAsDouble(category);
        });
  }

  private Sheet write(Sheet sheet, Function<String, @Nullable Double> sizes) {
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
    Map<String, Rate> rates = new HashMap<>();
    for (int i = 0; i < region.drones().size(); i++) {
      rates.put(
          region.drones().get(i).name(),
          writeDrone(sheet, region.drones().get(i), region.encounters().get(i), aircraft));
    }
    if (region.overflight() != null) {
      new GroundRisk(region.overflight()).write(sheet, rates);
    }
    return sheet;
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
    return new Rate(rate, shortfall);
  }
}
