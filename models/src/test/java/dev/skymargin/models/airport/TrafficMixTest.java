package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.aircraft.AircraftClass;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Expected values are worked by hand from the model's equations. */
class TrafficMixTest {
  private static final TrafficGroup JETS =
      new TrafficGroup("09", Phase.LANDING, AircraftClass.JET_2_4, 3000, 4000.0);
  private static final TrafficGroup PROPS =
      new TrafficGroup("27", Phase.LANDING, AircraftClass.TURBOPROP_T2, 1000, 2000.0);

  @Test
  void theRateIsWeighedByMovementsAndTheAreaByCrashes() {
    CrashFrequencies mix =
        new CrashFrequencies(
            List.of(
                JETS, PROPS, new TrafficGroup("09", Phase.TAKEOFF, AircraftClass.LIGHT, 100, null)),
            CrashRates.PUBLISHED,
            2);

    assertThat(mix.crashRate()).isCloseTo((444e-6 + 782e-6) / 4000, withinPercentage(1e-9));
    assertThat(mix.destroyedAreaM2())
        .isCloseTo((444 * 4000 + 782 * 2000) / 1226.0, withinPercentage(1e-9));
    assertThat(mix.total()).isCloseTo(2 * (444e-6 + 782e-6 + 327e-6), withinPercentage(1e-9));
  }

  @Test
  void anUnknownTypeAloneCountsAsA75TonneJet() {
    CrashFrequencies mix =
        new CrashFrequencies(
            List.of(new TrafficGroup("09", Phase.LANDING, null, 10, null)),
            CrashRates.PUBLISHED,
            1);

    assertThat(mix.crashRate()).isCloseTo(0.148e-6, withinPercentage(1e-9));
    assertThat(mix.destroyedAreaM2())
        .isCloseTo(21.12 * Math.pow(75_000, 0.474), withinPercentage(1e-9));
  }

  @Test
  void movementsWithNoRunwayFollowTheKnownOnesElseTheUsualSharesElseGoEvenly() {
    TrafficGroup lost = new TrafficGroup(null, Phase.LANDING, AircraftClass.LIGHT, 100, null);
    RunwayUse usual =
        new RunwayUse(
            List.of("09", "27"),
            Map.of(new Flow("09", Phase.LANDING), 1.0, new Flow("27", Phase.LANDING), 4.0));

    assertThat(usual.assign(List.of(lost, JETS, PROPS)))
        .extracting(TrafficGroup::movements)
        .startsWith(75.0, 25.0);
    assertThat(usual.assign(List.of(lost)))
        .extracting(TrafficGroup::movements)
        .containsExactly(20.0, 80.0);
    assertThat(new RunwayUse(List.of("09", "27"), Map.of()).assign(List.of(lost)))
        .extracting(TrafficGroup::movements)
        .containsExactly(50.0, 50.0);
  }
}
