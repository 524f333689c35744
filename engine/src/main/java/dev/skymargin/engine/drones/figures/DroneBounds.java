package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.drones.site.DroneDoubts;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.WorseReading;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MissionTraffic;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes one assessment of a region, and its bounds. Each doubt with a size worsens the region or
 * its traffic on top of those before it, so the last bound holds them all.
 */
public final class DroneBounds {
  /** Stands for a doubt with no size, to see which figures it moves. */
  private static final double ANY_NUMBER = 1e9;

  private final DroneRegion region;
  private final Findings findings;
  private final long asOfMs;

  /** The longest window's mean numbers of low aircraft, where surveillance covers it. */
  private final Map<String, Double> seen = new HashMap<>();

  /** Those of them that may raise the rate. */
  private final Map<String, Double> observed = new HashMap<>();

  /** By category, the longest window's doubts on whether aircraft were low. */
  private final Map<String, List<Doubt>> unsure = new HashMap<>();

  private final Map<String, Double> worstObserved = new HashMap<>();
  private DroneRegion worstRegion;

  private final MissionBounds missions;

  /** The surveys are in the order of the region's missions. */
  public DroneBounds(
      DroneRegion region, List<MissionSurvey> surveys, Findings findings, long asOfMs) {
    missions = new MissionBounds(region, surveys, findings);
    this.region = region;
    this.findings = findings;
    this.asOfMs = asOfMs;
    worstRegion = region;
  }

  /**
   * Whether a doubt of the register is one that only its records show. The others are found again.
   */
  public static boolean isOfRecords(Doubt doubt) {
    return Stream.of(
            DroneDoubts.OLD_COUNT,
            DroneDoubts.REGISTER_FALL,
            DoubtKind.REJECTS,
            DroneDoubts.SPARSE_REGISTER)
        .anyMatch(kind -> kind.isOf(doubt));
  }

  /**
   * Writes a window's observed traffic, before the rates. That of the longest enters them.
   *
   * @param doubts each with the mean number of a category's aircraft that may have been low too
   */
  public void observe(
      Timing.Window window,
      long coveredMs,
      Function<String, @Nullable Double> meanAircraft,
      List<Doubt> doubts) {
    Set<String> counted = requireNonNull(region.observation()).counted();
    boolean longest = window.equals(findings.site().timing().longest());
    Sheet sheet = findings.sheet(window, coveredMs);
    for (TrafficCategory category : region.categories()) {
      Double mean =
          sheet.term(DroneFigures.OBSERVED, category.name(), meanAircraft.apply(category.name()));
      if (mean != null && longest) {
        seen.put(category.name(), mean);
        if (counted.contains(category.name())) {
          observed.put(category.name(), mean);
        }
      }
    }
    Map<String, Double> lifted = new HashMap<>();
    for (Doubt doubt : findings.doubtUnlessConfirmed(doubts)) {
      String category = requireNonNull(doubt.getSubject());
      Sheet supposed = findings.supposed().sheet(window, coveredMs);
      supposed.put(
          DroneFigures.OBSERVED,
          category,
          requireNonNullElse(meanAircraft.apply(category), 0.0)
              + lifted.merge(category, requireNonNull(doubt.getAmount()), Double::sum));
      sheet.raiseBounds(List.of(doubt), supposed);
      if (longest && sheet.pin(DroneFigures.OBSERVED, category) == null) {
        unsure.computeIfAbsent(category, first -> new ArrayList<>()).add(doubt);
      }
    }
  }

  /** {@code sizes} gives null for a category that was never heard of. */
  public void write(Function<String, @Nullable Double> sizes, List<Doubt> ofRecords) {
    DroneFigures figures = new DroneFigures(region, observed, missions.measured());
    Sheet sheet = figures.write(findings.sheetForNow(), sizes);
    worstObserved.putAll(observed);
    List<Doubt> doubts = findings.doubtUnlessConfirmed(ofRecords);
    List<Doubt> falls = doubts.stream().filter(DroneDoubts.REGISTER_FALL::isOf).toList();
    Function<String, @Nullable Double> whole =
        plus(
            sizes,
            category -> DoubtKind.amountOf(falls, doubt -> category.equals(doubt.getSubject())));
    if (!falls.isEmpty()) {
      sheet.raiseBounds(falls, worst(whole));
    }
    if (!region.old().knowNoSlips()) {
      WorseReading.of(region).forEach(reading -> doubtSite(reading, sheet, whole));
      region.categories().forEach(category -> doubtLowTraffic(category, sheet, whole));
      missions.raise(
          sheet, one -> supposing(worstRegion, worstObserved, List.of(one), whole), asOfMs);
      putBackRejects(doubts, sheet, whole);
      doubtCoverage(sheet, sizes);
    }
    for (Doubt doubt : doubts) {
      String subject = doubt.getSubject();
      if (doubt.getAmount() == null) {
        sheet.unbound(
            List.of(doubt),
            supposing(
                region,
                observed,
                missions.measured(),
                plus(
                    sizes,
                    category -> (subject == null || subject.equals(category)) ? ANY_NUMBER : 0)));
      }
    }
    missions.publish(sheet, figures.rates());
  }

  private void doubtSite(
      WorseReading reading, Sheet sheet, Function<String, @Nullable Double> sizes) {
    double aircraft =
        Sheet.total(
            region.categories().stream()
                .map(category -> requireNonNullElse(sizes.apply(category.name()), 0.0))
                .toList());
    for (Doubt doubt : open(reading.kind(), null, aircraft, reading.suspicion())) {
      worstRegion = reading.change().apply(worstRegion);
      sheet.raiseBounds(List.of(doubt), worst(sizes));
    }
  }

  /**
   * Low traffic that was seen, or may have been, is in the bound even where the value leaves it
   * out.
   */
  private void doubtLowTraffic(
      TrafficCategory category, Sheet sheet, Function<String, @Nullable Double> sizes) {
    String name = category.name();
    Double mean = seen.get(name);
    Double pin = sheet.pin("registered", name);
    Double size = pin != null ? pin : sizes.apply(name);
    if (mean == null || size == null) {
      return;
    }
    List<Doubt> lifted = unsure.getOrDefault(name, List.of());
    double most = mean + DoubtKind.amountOf(lifted, doubt -> true);
    double expected = category.meanLow(size);
    boolean leftOut = !observed.containsKey(name);
    String key = "observed/" + name;
    if (leftOut && (most <= expected || findings.isConfirmed(key))) {
      return;
    }
    if (leftOut && mean > expected) {
      worstObserved.put(name, mean);
      sheet.raiseBounds(
          open(
              DroneDoubts.OBSERVED_TRAFFIC,
              name,
              mean - expected,
              new Suspicion(
                  key,
                  "surveillance sees a mean of "
                      + Decimals.rough(mean)
                      + " "
                      + name
                      + " below the ceiling, and the rate counts only the "
                      + Decimals.rough(expected)
                      + " that the register gives. Set observed: true for it under traffic")),
          worst(sizes));
    }
    if (!lifted.isEmpty()) {
      List<Doubt> now =
          lifted.stream()
              .map(doubt -> Doubt.newBuilder(doubt).setWindow(Site.NOW).build())
              .toList();
      now.forEach(findings::doubt);
      worstObserved.put(name, most);
      sheet.raiseBounds(now, worst(sizes));
    }
  }

  /** They go to the category that is worst for each figure. */
  private void putBackRejects(
      List<Doubt> doubts, Sheet sheet, Function<String, @Nullable Double> sizes) {
    List<Doubt> rejects =
        doubts.stream()
            .filter(doubt -> DoubtKind.REJECTS.isOf(doubt) && doubt.getAmount() != null)
            .toList();
    double aircraft = DoubtKind.amountOf(rejects, doubt -> true);
    if (aircraft > 0) {
      for (TrafficCategory each : region.categories()) {
        sheet.raiseBounds(
            rejects, worst(plus(sizes, category -> category.equals(each.name()) ? aircraft : 0)));
      }
    }
  }

  private void doubtCoverage(Sheet sheet, Function<String, @Nullable Double> sizes) {
    DroneRegion.Observation observation = region.observation();
    if (observation != null && observed.size() < observation.counted().size()) {
      Map<String, Double> any = new HashMap<>(observed);
      observation.counted().forEach(category -> any.putIfAbsent(category, ANY_NUMBER));
      Suspicion suspicion =
          new Suspicion(
              "no-surveillance",
              "no surveillance covers the last "
                  + findings.site().timing().longest().label()
                  + ", so the rates rest on the register alone. Load positions, or take out"
                  + " observed: true");
      for (Doubt doubt : open(DroneDoubts.NO_SURVEILLANCE, null, null, suspicion)) {
        sheet.unbound(List.of(doubt), supposing(region, any, missions.measured(), sizes));
      }
    }
  }

  private List<Doubt> open(
      DoubtKind kind, @Nullable String category, @Nullable Double aircraft, Suspicion suspicion) {
    return findings.doubtUnlessConfirmed(
        List.of(kind.doubt(Site.NOW, category, asOfMs, asOfMs, aircraft, suspicion)));
  }

  private Sheet worst(Function<String, @Nullable Double> sizes) {
    return supposing(worstRegion, worstObserved, missions.worst(), sizes);
  }

  private Sheet supposing(
      DroneRegion other,
      Map<String, Double> low,
      List<MissionTraffic> flown,
      Function<String, @Nullable Double> sizes) {
    return new DroneFigures(other, low, flown).write(findings.supposed().sheetForNow(), sizes);
  }

  private static Function<String, @Nullable Double> plus(
      Function<String, @Nullable Double> sizes, ToDoubleFunction<String> more) {
    return category -> {
      Double size = sizes.apply(category);
      return size == null ? null : size + more.applyAsDouble(category);
    };
  }
}
