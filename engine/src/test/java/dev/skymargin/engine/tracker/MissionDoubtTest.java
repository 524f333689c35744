package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What surveillance may have missed in a mission's air. */
class MissionDoubtTest extends MissionRig {

  @Test
  void trafficThatWasMeasuredUnderAnotherCeilingLeavesNoBoundAndIsNotLost() {
    Sky sky =
        sky(EXACT)
            .see(
                overhead(0),
                crossing(600, 0, 450),
                crossing(900, 0, 200).with(each -> each.setIcao24("b")));
    double before = sky.driver.value("mid-air-rate/run");

    sky.driver.apply(EXACT + "ceilingM: 150\n");
    assertThat(sky.driver.figure("mid-air-rate/run").getBound()).isNull();
    assertThat(sky.driver.figure("mid-air-rate/run").getReason()).contains("no longer counts");

    assertThat(sky.driver.apply(EXACT).value("mid-air-rate/run")).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "'', 600, ellipsoid, UNKNOWN",
    "'', 700, , OK",
    "geoidHeightFt: 0, 600, , OK",
    "geoidHeightFt: 250, 600, , BREACH"
  })
  void aHeightThatMayBeAboveTheEllipsoidIsInTheBound(
      String key, double heightFt, String doubt, Status status) {
    Sky sky =
        sky(EXACT.replace("geoidHeightFt: 0", key))
            .see(overhead(0), crossing(600, 0, heightFt), overhead(HOUR_S - 80));

    Figure rate = sky.driver.figure("mid-air-rate/run");

    assertThat(rate.getStatus()).isEqualTo(status);
    assertThat(rate.getBound())
        .isCloseTo(status == Status.OK ? 0 : rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(sky.driver.tick().getDoubts().stream().map(Doubt::getKind).findAny().orElse(null))
        .isEqualTo(doubt);
  }

  @Test
  void nearAnAirfieldItIsUnknownUntilLowTrafficHasBeenHeardThereForTheWarmUp() {
    Sky sky = sky(EXACT + STRIP);
    assertThat(sky.driver.figure("mid-air-rate/run").getReason())
        .contains("3.0 km from Farm", "no surveillance");

    // The low one is far from the airfield.
    IntStream.range(0, 8)
        .forEach(i -> sky.see(overhead(i * DAY_S / 2), crossing(i * DAY_S / 2 + 600, 12_000, 200)));
    assertThat(sky.driver.figure("mid-air-rate/run").getReason())
        .contains("heard no aircraft below");

    sky.see(atTheStrip(4 * DAY_S), atTheStrip(5 * DAY_S - 600));
    assertThat(sky.driver.figure("mid-air-rate/run").getStatus()).isEqualTo(Status.UNKNOWN);

    sky.see(atTheStrip(5 * DAY_S + HOUR_S), atTheStrip(6 * DAY_S));
    assertThat(sky.driver.figure("mid-air-rate/run").getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void aTimeInWhichTheAirfieldWasNotHeardDoesNotThinOutTheBound() {
    Sky sky = sky(EXACT + STRIP + "limits: {mid-air-rate: 0.1}\n");
    IntStream.range(0, 12).forEach(i -> sky.see(overhead(i * DAY_S / 2)));
    IntStream.rangeClosed(12, 16).forEach(i -> sky.see(crossing(i * DAY_S / 2, 0, 200)));

    Figure rate = sky.driver.figure("mid-air-rate/run");

    assertThat(rate.getValue()).isCloseTo(rate(100.0 / (8 * DAY_S), 6, 2), withinPercentage(1));
    assertThat(rate.getBound()).isCloseTo(rate(100.0 / (2 * DAY_S), 6, 2), withinPercentage(1));
  }

  private static Flight atTheStrip(long startS) {
    return placed(new Flight("a", -2000, 3000, 1200).to(2000, 3000, 1200, 80), startS);
  }
}
