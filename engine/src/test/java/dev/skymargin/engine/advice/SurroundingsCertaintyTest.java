package dev.skymargin.engine.advice;

import static dev.skymargin.engine.MonteCarlo.Z95;
import static dev.skymargin.engine.MonteCarlo.assertAgrees;
import static dev.skymargin.engine.MonteCarlo.find;
import static dev.skymargin.engine.MonteCarlo.multiple;
import static dev.skymargin.engine.MonteCarlo.term;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * An airport's zones, contours and people against a Monte Carlo. A monitor assesses other traffic
 * for each node of a grid: more movements stand for a higher crash rate, and a greater mass for a
 * greater area. Jets use runway 27, and a second class uses 09.
 */
class SurroundingsCertaintyTest {
  /** A town east of the runway, which thins out to the north. */
  private static final String TOWN =
      "ncols 8\nnrows 4\nxllcorner 12.04\nyllcorner 44.982\ncellsize 0.01\n"
          + "900 900 900 900 900 900 900 900\n".repeat(2)
          + "5000 5000 4000 4000 3000 3000 2000 2000\n".repeat(2);

  private static final double[] JET_SCORES = {-2.6, -1, 1, 2.6};
  private static final double[] OTHER_SCORES = {-2.9, -2.3, -1.5, -0.5, 0.5, 1.5, 2.3, 2.9};
  private static final double[] AREA_SCORES = {-2.2, 0, 2.2};

  /** A monitor whose traffic can be replaced. */
  private static final class Trial {
    private final String yaml;
    private final String otherClass;
    private final long others;
    private final String town;
    private final Driver monitor = new Driver(Driver.AIRPORT + Driver.EVENTS);
    private List<MovementCount> flown = List.of();

    Trial(String keys, String otherClass, long others) {
      this(keys, otherClass, others, TOWN);
    }

    Trial(String keys, String otherClass, long others, String town) {
      this.town = town;
      yaml = Driver.AIRPORT.replace("zones: []\n", keys) + Driver.EVENTS + "windows: [365d]\n";
      this.otherClass = otherClass;
      this.others = others;
    }

    Site limited(List<String> figures, ToDoubleFunction<String> limit) {
      String limits =
          figures.stream()
              .map(figure -> figure + ": " + limit.applyAsDouble(figure))
              .collect(Collectors.joining(", ", "limits: {", "}"));
      return Sites.parse(
          SiteSource.sent(
              "site.yaml",
              (yaml + limits).getBytes(UTF_8),
              yaml.contains("town") ? Map.of("town", town.getBytes(UTF_8)) : Map.of()));
    }

    Assessment fly(double jets, double other, double area) {
      flown.forEach(count -> monitor.send(MovementCount.newBuilder(count).setCount(0).build()));
      double mass = Math.pow(area, 1 / 0.474);
      flown = new ArrayList<>();
      for (Operation operation : Operation.values()) {
        flown.add(count(operation, "27", "jet-2-4", 15_000 * jets, 70_000 * mass));
        flown.add(
            count(
                operation,
                "09",
                otherClass,
                others * other,
                otherClass.equals("light") ? 1000 : 20_000 * mass));
      }
      return monitor.send(flown).tick();
    }

    /** With each limit at a multiple of its figure, and the monitor left to compute them all. */
    Map<String, Certainty> certainty(List<String> figures, double multiple) {
      fly(1, 1, 1);
      monitor.send(limited(figures, figure -> 1).journalBodies());
      Assessment now = monitor.tick();
      Site site = limited(figures, figure -> multiple * value(now, figure));
      return Certainty.of(site, monitor.send(site.journalBodies()).tick()).stream()
          .collect(Collectors.toMap(Certainty::figure, figure -> figure));
    }

    private static MovementCount count(
        Operation operation, String end, String aircraft, double count, double massKg) {
      return new MovementCount(
          Driver.START,
          Driver.hour(24 * 365),
          operation,
          Math.round(count),
          "XTST",
          end,
          aircraft,
          null,
          massKg);
    }
  }

  @Test
  void zonesAndContoursFollowTheMixOfJetsAndLightAircraft() {
    List<String> figures =
        List.of(
            "zone-length/27@1e-6",
            "zone-half-width/09@1e-6",
            "contour-area/1e-6",
            "people-exposed/1e-6");
    Trial trial = new Trial("zones: [1e-6]\npopulation: town\n", "light", 5000);
    Map<String, Certainty> found = trial.certainty(figures, 1.2);

    assertAgreesOnAGrid(trial, figures, found);
    Certainty people = found.get("people-exposed/1e-6");
    assertThat(value(trial.fly(1, term(people, "crashRates.light").reachesLimitAt(), 1), people))
        .isCloseTo(people.limit(), withinPercentage(1));
    assertThat(value(trial.fly(1, 1, term(people, "destroyedArea").reachesLimitAt()), people))
        .isCloseTo(people.limit(), withinPercentage(1));
  }

  /** Its people come inside all at once, when the risk there reaches the level. */
  @Test
  void aHamletJustOutsideTheContourHasTheChanceOfItsOwnRisk() {
    String hamlet = "lat,lon,people,cell_m\n45.003,12.04,40,10\n";
    Trial trial =
        new Trial(
            "zones: [1e-6]\npopulation: town\nuncertainty: {destroyedArea: 1}\n",
            "light",
            1500,
            hamlet);
    trial.monitor.apply(
        Driver.AIRPORT.replace("lat: 45.001, lon: 12.045", "lat: 45.003, lon: 12.04")
            + Driver.EVENTS
            + "windows: [365d]");
    double jets = value(trial.fly(1, 0, 1), "individual-risk/school");
    double light = value(trial.fly(0, 1, 1), "individual-risk/school");
    trial.fly(1, 1, 1);
    Site site = trial.limited(List.of("people-exposed/1e-6"), figure -> 20);
    Certainty people =
        find(site, trial.monitor.send(site.journalBodies()).tick(), "people-exposed/1e-6");

    assertThat(people.value()).isZero();
    assertThat(jets / light).isBetween(0.3, 3.0);
    assertAgrees(
        people, random -> jets * multiple(random, 2) + light * multiple(random, 3) > 1e-6 ? 40 : 0);
  }

  @Test
  void underAPinnedRateAZoneFollowsTheAreaAlone() {
    String zone = "zone-length/27@1e-6";
    Trial trial = new Trial("zones: [1e-6]\nfixed: {crash-rate: 2e-7}\n", "executive-jet", 1500);
    Certainty length = trial.certainty(List.of(zone), 1.1).get(zone);

    assertThat(length.low())
        .isCloseTo(value(trial.fly(1, 1, 1 / 1.5), zone), withinPercentage(0.5));
    assertThat(length.high()).isCloseTo(value(trial.fly(1, 1, 1.5), zone), withinPercentage(0.5));
  }

  @Test
  void theStudysOneMeanAreaMovesWithTheRates() {
    List<String> figures = List.of("individual-risk/school");
    Trial trial = new Trial("zones: []\nformulation: published\n", "executive-jet", 1500);

    assertAgreesOnAGrid(trial, figures, trial.certainty(figures, 1.2));
  }

  /** Each is a sum over the classes, but the F–N curve leaps where a crash first kills N. */
  @Test
  void deathsAndExcursionsAreSumsOverTheClasses() {
    List<String> deaths = List.of("expected-fatalities", "societal-risk/10", "societal-risk/20");
    List<String> excursions =
        List.of("overrun-frequency/27", "veer-off-frequency/09", "excursion-exposure");
    List<String> figures = new ArrayList<>(deaths);
    figures.addAll(excursions);
    figures.add("accident-probability/10y");
    Trial trial = new Trial("zones: []\npopulation: town\nexcursions: {}\n", "executive-jet", 1500);
    Map<String, Certainty> found = trial.certainty(figures, 1.2);
    double step = 0.04;
    List<Assessment> jets = ladder(step, area -> trial.fly(1, 0, area));
    List<Assessment> others = ladder(step, area -> trial.fly(0, 1, area));
    int middle = jets.size() / 2;

    for (String figure : figures.subList(0, 6)) {
      double[] ofJets = jets.stream().mapToDouble(each -> value(each, figure)).toArray();
      double[] ofOthers = others.stream().mapToDouble(each -> value(each, figure)).toArray();
      double areaFactor = deaths.contains(figure) ? 1.5 : 1;
      assertAgrees(
          found.get(figure),
          random -> {
            double rung = middle + Math.log(multiple(random, areaFactor)) / step;
            return multiple(random, 2) * between(ofJets, rung)
                + multiple(random, 3) * between(ofOthers, rung);
          });
    }
    assertAgrees(
        found.get("accident-probability/10y"),
        random ->
            -Math.expm1(
                -10
                    * (30_000 * 0.148e-6 * multiple(random, 2)
                        + 3000 * 2.23e-6 * multiple(random, 3))));
  }

  /** Between the nodes, the logarithm of a figure is Lagrange's polynomial in the scores. */
  private static void assertAgreesOnAGrid(
      Trial trial, List<String> figures, Map<String, Certainty> found) {
    List<Assessment> nodes = new ArrayList<>();
    for (double area : AREA_SCORES) {
      for (double jets : JET_SCORES) {
        for (double other : OTHER_SCORES) {
          nodes.add(
              trial.fly(
                  Math.pow(2, jets / Z95), Math.pow(3, other / Z95), Math.pow(1.5, area / Z95)));
        }
      }
    }
    for (String figure : figures) {
      double[] logs = nodes.stream().mapToDouble(node -> Math.log(value(node, figure))).toArray();
      assertAgrees(
          found.get(figure),
          random -> {
            double[] byJets = lagrange(JET_SCORES, random.nextGaussian());
            double[] byOther = lagrange(OTHER_SCORES, random.nextGaussian());
            double log = 0;
            int node = 0;
            for (double area : lagrange(AREA_SCORES, random.nextGaussian())) {
              for (double jets : byJets) {
                for (double other : byOther) {
                  log += area * jets * other * logs[node++];
                }
              }
            }
            return Math.exp(log);
          });
    }
  }

  private static double[] lagrange(double[] nodes, double score) {
    double[] weights = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      weights[i] = 1;
      for (double other : nodes) {
        weights[i] *=
            other == nodes[i] ? 1 : (Math.max(-3, Math.min(3, score)) - other) / (nodes[i] - other);
      }
    }
    return weights;
  }

  private static List<Assessment> ladder(double step, DoubleFunction<Assessment> atArea) {
    return IntStream.rangeClosed(-17, 17)
        .mapToObj(rung -> atArea.apply(Math.exp(step * rung)))
        .toList();
  }

  private static double between(double[] values, double place) {
    double within = Math.max(0, Math.min(values.length - 1.001, place));
    int below = (int) within;
    return values[below] + (within - below) * (values[below + 1] - values[below]);
  }

  private static double value(Assessment assessment, Certainty figure) {
    return value(assessment, figure.figure());
  }

  private static double value(Assessment assessment, String figure) {
    return Driver.figure(assessment, figure, "365d").getValue();
  }
}
