package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.drones.site.Overflight;
import dev.skymargin.engine.kind.Formulas;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A region's rates again, from its published terms, with the uncertain ones left open. Traffic that
 * was observed is not varied, so it stays the floor of each category's rate.
 */
public final class DroneSensitivity {
  private static final String HOURS = "hoursPerYear.";
  private static final String SHARE = "shareBelow120m.";
  private static final String FAILURES = "failuresPerHour";

  private final DroneRegion region;
  private final Snapshot now;
  private final Snapshot longest;
  private final Formulas formulas;
  private final List<ToDoubleFunction<double[]>> hours = new ArrayList<>();
  private final List<ToDoubleFunction<double[]>> shares = new ArrayList<>();

  /** By drone or mission. */
  private final Map<String, ToDoubleFunction<double[]>> rates = new HashMap<>();

  private DroneSensitivity(DroneRegion region, Snapshot now, Snapshot longest) {
    this.region = region;
    this.now = now;
    this.longest = longest;
    formulas = new Formulas(now);
  }

  public static Map<String, Double> factors(DroneRegion region) {
    Map<String, Double> factors = new LinkedHashMap<>(Map.of(FAILURES, 10.0));
    region.categories().forEach(category -> factors.put(HOURS + category.name(), 2.0));
    region.categories().forEach(category -> factors.put(SHARE + category.name(), 3.0));
    return factors;
  }

  /** {@code longest} is the window whose observed traffic enters the rates. */
  public static Sensitivity of(
      DroneRegion region, Snapshot now, Snapshot longest, UncertainTerms terms) {
    return new DroneSensitivity(region, now, longest).with(terms);
  }

  private Formulas with(UncertainTerms terms) {
    // The first terms of a draw are the best spread, and this one is the widest.
    ToDoubleFunction<double[]> failures = terms.multiple(FAILURES, false);
    for (TrafficCategory category : region.categories()) {
      shares.add(terms.multiple(SHARE + category.name(), false));
      hours.add(terms.multiple(HOURS + category.name(), false));
    }
    for (int i = 0; i < region.drones().size(); i++) {
      addDrone(region.drones().get(i), region.encounters().get(i));
    }
    Overflight ground = region.overflight();
    if (ground != null) {
      ToDoubleFunction<double[]> perHour = Formulas.scaled(ground.failuresPerHour(), failures);
      ground
          .flyers()
          .forEach(
              flyer ->
                  addCasualties(flyer.drone().name(), flyer.drone(), flyer.worstDeaths(), perHour));
      ground
          .missions()
          .forEach(
              mission ->
                  addCasualties(
                      mission.name(), mission.flyer().drone(), mission.deaths(), perHour));
    }
    return formulas;
  }

  private void addDrone(Drone drone, List<DroneRegion.Encounter> encounters) {
    List<ToDoubleFunction<double[]>> parts =
        IntStream.range(0, encounters.size())
            .mapToObj(i -> byClass(drone, encounters.get(i), i))
            .toList();
    ToDoubleFunction<double[]> computed = Formulas.sum(parts);
    ToDoubleFunction<double[]> rate = formulas.put(DroneFigures.RATE, drone.name(), computed);
    rates.put(drone.name(), rate);
    formulas.put(
        "fatality-rate",
        drone.name(),
        Formulas.scaled(requireNonNullElse(region.fatalitiesPerCollision(), 0.0), rate));
    for (MissionAir air : region.missions()) {
      if (air.drone().name().equals(drone.name())) {
        double[] local =
            region.categories().stream()
                .mapToDouble(
                    category ->
                        now.amount(MissionRate.LOCAL_RATE, air.name() + "/" + category.name()))
                .toArray();
        rates.put(
            air.name(),
            formulas.put(
                DroneFigures.RATE,
                air.name(),
                draw -> {
                  double all = computed.applyAsDouble(draw);
                  double regional = rate.applyAsDouble(draw);
                  double sum = all > 0 ? 0 : regional;
                  for (int i = 0; i < local.length; i++) {
                    sum +=
                        Math.max(
                            local[i],
                            all > 0 ? regional * parts.get(i).applyAsDouble(draw) / all : 0);
                  }
                  return sum;
                }));
      }
    }
  }

  private ToDoubleFunction<double[]> byClass(
      Drone drone, DroneRegion.Encounter encounter, int place) {
    TrafficCategory category = encounter.category();
    double vertical = now.amount("vertical-probability", encounter.subject());
    double perHorizontal =
        MidAirModel.rate(now.amount("registered", category.name()), category, 1, vertical);
    ToDoubleFunction<double[]> expected =
        Formulas.product(
            shares.get(place),
            formulas.times("horizontal-rate", encounter.subject(), hours.get(place)));
    DroneRegion.Observation observation = region.observation();
    double floor =
        observation != null && observation.counted().contains(category.name())
            ? region
                .model()
                .observedRate(
                    longest.amount(DroneFigures.OBSERVED, category.name()),
                    drone,
                    category,
                    vertical)
            : 0;
    return formulas.put(
        "mid-air-rate-by-class",
        encounter.subject(),
        draw -> Math.max(floor, perHorizontal * expected.applyAsDouble(draw)));
  }

  /** Older rules give a mission the rate of its drone. */
  private void addCasualties(
      String subject, Drone drone, double deaths, ToDoubleFunction<double[]> failures) {
    ToDoubleFunction<double[]> collisions =
        requireNonNull(rates.getOrDefault(subject, rates.get(drone.name())));
    formulas.put(
        GroundRisk.CASUALTIES,
        subject,
        Formulas.sum(
            List.of(
                formulas.put(
                    GroundRisk.BY_CAUSE, subject + "/failure", Formulas.scaled(deaths, failures)),
                formulas.put(
                    GroundRisk.BY_CAUSE,
                    subject + "/collision",
                    Formulas.scaled(deaths, collisions)))));
  }
}
