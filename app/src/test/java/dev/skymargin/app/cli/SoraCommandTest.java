package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class SoraCommandTest {
  @Test
  void aForbiddenMitigationIsRefusedByItsRule() {
    Call.of(sora(3, 30, 20, "--people-per-km2 4000 --air-risk b --m1a medium --m1b medium"))
        .assertError(2, "annex B.2");
    Call.of(sora(1, 20, 4, "--ground gathering --air-risk b --m1a medium"))
        .assertError(2, "table B.2");
  }

  @Test
  void theExamplesOfTheAnnexComeOutAndEachStepCitesItsSource() {
    JsonNode answer =
        json(
            sora(
                3,
                30,
                20,
                "--people-per-km2 40 --air-risk b --airframe wing --height-ft 328.084"
                    + " --adjacent-people-per-km2 4000 --adjacent-shelter"));

    assertThat(answer.path("contingencyWidthM").asDouble())
        .isCloseTo(195.9, withinPercentage(0.01));
    assertThat(answer.path("contingencyHeightM").asDouble())
        .isCloseTo(149.52, withinPercentage(0.01));
    assertThat(answer.path("groundBufferM").asDouble()).isCloseTo(151.02, withinPercentage(0.01));
    assertThat(answer.path("sail").asText()).isEqualTo("III");
    assertThat(answer.path("adjacentAreaKm").asDouble()).isEqualTo(5.4);
    assertThat(answer.path("containment").asText()).isEqualTo("low");
    assertThat(answer.path("criticalAreaM2").asDouble())
        .isGreaterThan(answer.path("lethalAreaM2").asDouble());
    assertThat(answer.path("steps").toString()).contains("not checked against annex F");
    assertThat(answer.path("steps"))
        .hasSizeGreaterThan(10)
        .allMatch(step -> step.asText().matches(".*\\((table|figure|[AS]\\.\\d|Milano).*\\)"));
  }

  @Test
  void theAirRiskIsThatOfTheTopOfTheContingencyVolume() {
    String flight = "--ground controlled --airspace rural --height-ft 400";

    assertThat(json(sora(1, 20, 4, flight)).path("airRisk").asText()).isEqualTo("b");
    assertThat(json(sora(1, 20, 4, flight + " --airframe rotor")).path("airRisk").asText())
        .isEqualTo("c");
  }

  @Test
  void aSailThatNoContainmentServesSaysSo() {
    assertThat(
            Call.ok(
                    sora(
                        8,
                        50,
                        100,
                        "--ground controlled --air-risk a --adjacent-people-per-km2 6000"))
                .out())
        .contains("SAIL I, but no containment is enough");
  }

  @Test
  void anOptionThatWouldHaveNoEffectOrNoMeaningIsRefused() {
    String flight = "--ground controlled --air-risk a ";

    Call.of(sora(1, 20, 4, flight + "--airframe rotor")).assertError(2, "needs --height-ft");
    Call.of(sora(1, 20, 4, flight + "--airframe rotor --height-ft 100 --sora-version 2.0"))
        .assertError(2, "is for SORA 2.5");
    Call.of(sora(1, 20, 4, flight + "--adjacent-assembly 50000"))
        .assertError(2, "needs --adjacent-people-per-km2");
    Call.of(sora(1, 20, 4, flight + "--adjacent-people-per-km2 NaN")).assertError(2, "0 or more");
  }

  @Test
  void aClassUnderCBesideAnAirportIsRefusedOrConfirmedWithAReason() {
    String across = "--ground controlled --at 51.10,-0.15 --at 51.22,-0.15 ";

    Call.of(sora(1, 20, 4, across + "--air-risk b")).assertError(2, "London Gatwick Airport");
    Call.of(sora(1, 20, 4, across + "--airspace rural --height-ft 300"))
        .assertError(2, "--confirm-air-risk");
    assertThat(
            Call.ok(sora(1, 20, 4, across + "--air-risk b --confirm-air-risk closed-tonight"))
                .out())
        .contains("1.1 km from London Gatwick", "is confirmed: closed-tonight");
    assertThat(json(sora(1, 20, 4, across + "--air-risk c --vlos")).path("airRisk").asText())
        .isEqualTo("b");
    assertThat(Call.ok(sora(1, 20, 4, "--ground controlled --air-risk b --at=-24.6,134.2")).out())
        .contains("Airfields: none within 5 km");
    Call.of(sora(1, 20, 4, "--ground controlled --air-risk b --at 151,33"))
        .assertError(2, "a latitude and a longitude");
  }

  private static JsonNode json(List<String> call) {
    return Call.ok(call, "--format", "json").json();
  }

  private static List<String> sora(int sizeM, int speedMs, int massKg, String more) {
    return List.of(
        ("sora --size-m " + sizeM + " --speed-ms " + speedMs + " --mass-kg " + massKg + " " + more)
            .split(" "));
  }
}
