package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** project, map and sora. */
class PlanningCommandsTest {
  private static final String MANNED = "fixed-wing,rotorcraft,balloon,glider,hems";

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drones"})
  void yearZeroIsTheAssessment(String example) throws IOException {
    JsonNode present = Call.ok("assess", Project.example(example), "--format", "json").json();
    JsonNode years =
        Call.ok(
                "project",
                Project.example(example),
                "--growth",
                "4%",
                "--years",
                2,
                "--format",
                "json")
            .json();

    assertThat(years).hasSize(3);
    assertThat(years.get(0).path("status")).isEqualTo(present.path("status"));
    assertThat(years.get(0).path("figures")).hasSameSizeAs(present.path("figures"));
    for (int i = 0; i < present.path("figures").size(); i++) {
      assertThat(years.get(0).path("figures").get(i).path("value").asDouble())
          .as("%s", present.path("figures").get(i))
          .isCloseTo(
              present.path("figures").get(i).path("value").asDouble(), withinPercentage(1e-4));
    }
  }

  /** CARSAMMA 2003, table 3.4.2, for 2012. The 2% with RVSM is from its rule, not its misprint. */
  @Test
  void theStudysTableOfOccupancy() throws IOException {
    Function<String, List<Double>> in2012 =
        step -> {
          JsonNode years =
              project(
                  "corridor",
                  "--growth",
                  "2%,4%,6%",
                  "--years",
                  10,
                  "--step",
                  step,
                  "--set",
                  "fixed.occupancy/same=0.028");
          return Stream.of(10, 21, 32)
              .map(i -> Math.rint(1e4 * value(years.get(i), "occupancy/same")) / 1e4)
              .toList();
        };
    assertThat(in2012.apply("3:0%")).containsExactly(0.0341, 0.0414, 0.0501);
    assertThat(in2012.apply("3:-15%")).containsExactly(0.0290, 0.0352, 0.0426);
  }

  /** Milano 2021, appendix A, for the Matrice. */
  @ParameterizedTest
  @CsvSource({
    "50%,fixed-wing,,5.04e-8",
    "100%,fixed-wing,120,8.07e-8",
    "100%,rotorcraft,176.4,2.00e-7",
    "100%,hems,240,6.29e-8",
    "100%,uas,25.2,2.81e-7",
    "900%,uas,42,2.34e-6"
  })
  void theThesissTablesOfMoreTraffic(
      String step, String category, @Nullable Double hours, double rate) {
    JsonNode year =
        project(
                "drones",
                "--years",
                0,
                "--step",
                "0:" + step,
                "--only",
                category.equals("uas") ? "uas" : MANNED,
                "--set",
                "formulation=published",
                hours == null ? List.of() : "--set=traffic." + category + ".hoursPerYear=" + hours)
            .get(0);

    assertThat(value(year, "mid-air-rate-by-class/matrice-600-pro/" + category))
        .isCloseTo(rate, withinPercentage(0.7));
    assertThat(value(year, category.equals("uas") ? "registered/glider" : "registered/uas"))
        .isEqualTo(category.equals("uas") ? 144 : 13_566);
  }

  @Test
  void theYearOfACrossingIsNamed() throws IOException {
    double now = value(project("corridor", "--years", 0).get(0), "lateral-risk");

    assertThat(
            Call.ok(
                    "project",
                    Project.example("corridor"),
                    "--growth",
                    "10%",
                    "--set",
                    "limits.lateral-risk=" + 1.4 * now)
                .out())
        .contains(
            "lateral-risk: the limit of",
            "is crossed in year 4",
            "vertical-risk: the limit of 2.5e-9 is not crossed");
  }

  @ParameterizedTest
  @CsvSource({
    "corridor,--set=spacingNm=10,1,further apart than the RNP",
        "drones,--set=ceilingM=0,1,ceilingM", "corridor,--set=spacing=30,1,spacingNm",
    "corridor,--growth=4,2,like 4%", "drones,--only=drone,2,has no 'drone'",
        "airport,--step=1990:5%,2,outside the years"
  })
  void aValueThatTheModelsCannotTake(String example, String option, int code, String message)
      throws IOException {
    Call call = Call.of("project", Project.example(example), option);
    assertThat(call.err()).contains(message);
    assertThat(List.of(call.exitCode(), call.out())).containsExactly(code, "");
  }

  @ParameterizedTest
  @CsvSource({
    "airport,individual-risk",
    "airport,excursions",
    "airport,local-risk",
    "drones,total",
    "drones,zino/collision"
  })
  void everyLayerIsValidGeoJsonWithNestedContours(String example, String layer) throws IOException {
    JsonNode map = Call.ok("map", Project.example(example), "--layer", layer).json();
    List<Geometry> contours = new ArrayList<>();
    GeometryFactory factory = new GeometryFactory();
    for (JsonNode feature : map.path("features")) {
      if (feature.at("/properties/level").isNumber()) {
        contours.add(
            factory.createMultiPolygon(
                feature
                    .at("/geometry/coordinates")
                    .valueStream()
                    .map(
                        rings -> {
                          List<LinearRing> all =
                              rings
                                  .valueStream()
                                  .map(
                                      ring ->
                                          factory.createLinearRing(
                                              ring.valueStream()
                                                  .map(
                                                      corner ->
                                                          new Coordinate(
                                                              corner.get(0).asDouble(),
                                                              corner.get(1).asDouble()))
                                                  .toArray(Coordinate[]::new)))
                                  .toList();
                          assertThat(Orientation.isCCW(all.get(0).getCoordinates())).isTrue();
                          return factory.createPolygon(
                              all.get(0), all.subList(1, all.size()).toArray(LinearRing[]::new));
                        })
                    .toArray(Polygon[]::new)));
      }
    }
    assertThat(map.path("type").asText()).isEqualTo("FeatureCollection");
    assertThat(contours).hasSizeGreaterThan(1).allMatch(Geometry::isValid);
    assertThat(contours.get(1).intersection(contours.get(0)).getArea())
        .isCloseTo(contours.get(1).getArea(), withinPercentage(1));
  }

  @Test
  void aMissionHasItsClassAndMustBeOnTheMap() throws IOException {
    // The example's mission crosses the town's centre, with 9,000 people a square kilometre, in a
    // drone of 1.68 m.
    assertThat(value(project("drones", "--years", 0).get(0), "ground-risk-class/hospital-run"))
        .isEqualTo(7);
    assertThat(
            Call.of(
                    "project",
                    Project.example("drones"),
                    "--set",
                    "groundRisk.missions.hospital-run.path=[[45.06, 7.7], [45.06, 7.75]]")
                .err())
        .contains("off the map");
    assertThat(Call.of("map", Project.example("airport"), "--layer", "fire").err())
        .contains("individual-risk, excursions");
  }

  @Test
  void soraShowsItsStepsAndSaysWhatIsOutsideIt() {
    List<String> drone =
        List.of("sora", "--size-m", "1.7", "--speed-ms", "18", "--mass-kg", "15.5");
    JsonNode answer =
        Call.ok(
                drone,
                "--people-per-km2",
                4000,
                "--air-risk",
                "b",
                "--m2",
                "medium",
                "--format",
                "json")
            .json();

    assertThat(
            Stream.of("intrinsicGroundRisk", "finalGroundRisk", "airRisk", "sail")
                .map(key -> answer.path(key).asText()))
        .containsExactly("6", "5", "b", "IV");
    assertThat(
            Call.ok(
                    drone,
                    "--ground",
                    "gathering",
                    "--airspace",
                    "rural",
                    "--height-ft",
                    400,
                    "--sora-version",
                    "2.0")
                .out())
        .contains("Outside SORA");
    Call.of(drone, "--people-per-km2", 1, "--air-risk", "b", "--m1a", "high")
        .assertError(2, "has no M1(A)");
    Call.of(drone, "--people-per-km2", 1, "--airspace", "rural")
        .assertError(2, "needs --height-ft");
  }

  private static JsonNode project(String example, Object... options) {
    try {
      return Call.ok(
              "project",
              Project.example(example),
              Stream.of(options)
                  .flatMap(
                      each -> each instanceof List<?> several ? several.stream() : Stream.of(each))
                  .toList(),
              "--format",
              "json")
          .json();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double value(JsonNode assessment, String label) {
    return assessment
        .path("figures")
        .valueStream()
        .filter(
            figure ->
                label.equals(
                    figure.path("name").asText()
                        + (figure.path("subject").isNull()
                            ? ""
                            : "/" + figure.path("subject").asText())))
        .reduce((shorter, longer) -> longer)
        .orElseThrow()
        .path("value")
        .asDouble();
  }
}
