package dev.skymargin.models.consequences;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrashPhysicsTest {
  private static final Plane PLANE = new Plane(new GeoPoint(45, 12));
  private static final FlightPath LANDING =
      FlightPath.of(
          Runway.between(
              new Runway.End("36", new GeoPoint(45, 12), 0),
              new Runway.End("18", new GeoPoint(45.02, 12), 0)),
          new Flow("36", Phase.LANDING),
          null,
          List.of(),
          PLANE);

  @ParameterizedTest
  @CsvSource({
    "LANDING,15,3.483,236.9,66.14,-5.55",
    "LANDING,150,12.948,820.3,57.52,-26.32",
    "TAKEOFF,100,21.999,1578.8,64.63,-31.47"
  })
  void theGlideMatchesTheWorkedValuesAndANumericalIntegration(
      Phase phase,
      double heightM,
      double timeS,
      double distanceM,
      double horizontalMs,
      double verticalMs) {
    Glide glide = CrashPhysics.USUAL.stage(phase).glide();
    Glide.Impact impact = glide.from(heightM);
    assertThat(impact.timeS()).isCloseTo(timeS, withinPercentage(0.02));
    assertThat(impact.distanceM()).isCloseTo(distanceM, withinPercentage(0.03));
    assertThat(impact.horizontalMs()).isCloseTo(horizontalMs, withinPercentage(0.02));
    assertThat(impact.verticalMs()).isCloseTo(verticalMs, withinPercentage(0.1));

    // Newton's law, with lift and drag from their fixed coefficients. The study takes lift at the
    // speed of the moment.
    double pressure = 0.5 * 1.225 * 122.6 / glide.massKg();
    double lift = 9.81 / (pressure * glide.speedMs() * glide.speedMs());
    double stepS = 1e-5;
    double forward = glide.speedMs();
    double up = glide.climbMs();
    double flownM = 0;
    for (double leftM = heightM; leftM > 0; leftM += up * stepS) {
      up += (pressure * lift * forward * forward - 9.81) * stepS;
      forward -=
          pressure
              * (glide.parasiteDrag() + glide.inducedDrag() * lift * lift)
              * forward
              * forward
              * stepS;
      flownM += forward * stepS;
    }
    assertThat(impact.distanceM()).isCloseTo(flownM, withinPercentage(0.01));
    assertThat(impact.verticalMs()).isCloseTo(up, withinPercentage(0.01));
  }

  @Test
  void aPoolOfFiveTonnesAndATankInItsHeat() {
    PoolFire pool = Fuel.USUAL.pool(5000);
    assertThat(2 * pool.radiusM()).isCloseTo(27.86, withinPercentage(0.02));
    assertThat(pool.heightM()).isCloseTo(26.14, withinPercentage(0.02));
    assertThat(pool.fluxKwM2(30)).isCloseTo(5.73, withinPercentage(0.1));
    Map.of(12.5, 16.7, 7.0, 26.2, 5.0, 32.7, 3.0, 44.2)
        .forEach(
            (flux, distanceM) ->
                assertThat(pool.distanceM(flux)).isCloseTo(distanceM, withinPercentage(0.3)));
    assertThat(new Tank("", new Spot(0, 0), 15, 5000.0, distanceM -> 0).failureChance(15))
        .isCloseTo(0.30, withinPercentage(2));
  }

  /** Deep pools and long exposure, so that every cause takes its part. */
  @Test
  void theCausesAgreeWithAMonteCarloOfCrashes() {
    CrashPhysics usual = CrashPhysics.USUAL;
    Fuel fuel = new Fuel(0.002, 820, 0.039, 60, 0.1, 0.1, 0.0425);
    CrashPhysics physics =
        new CrashPhysics(
            usual.landing(), usual.takeoff(), 450, 3, 15, 1800, 15, usual.spillsKg(), fuel, 5);
    Spot person = new Spot(20, -1500);
    List<Tank> tanks =
        List.of(
            new Tank("a", new Spot(-60, -1480), 10, 100.0, distanceM -> 0.6),
            new Tank("b", new Spot(-40, -1560), 10, null, distanceM -> 1));
    Random random = new Random(3);
    List<PoolFire> pools = usual.spillsKg().stream().map(fuel::pool).toList();
    double[] causes = new double[3];
    for (Wreck wreck : Wreck.of(physics, Phase.LANDING)) {
      double meanM = (15 - wreck.heightM()) / Math.tan(Math.toRadians(3)) + wreck.distanceM();
      for (int i = 0, draws = Math.abs(meanM + 1500) < 900 ? 20_000 : 0; i < draws; i++) {
        Spot site =
            new Spot(
                wreck.acrossSdM() * random.nextGaussian(),
                meanM + wreck.alongSdM() * random.nextGaussian());
        int spill = -1;
        for (double left = random.nextDouble() - wreck.scenarios().get(0);
            left > 0 && spill < 2;
            left -= wreck.scenarios().get(spill + 1)) {
          spill++;
        }
        double awayM = site.minus(person).lengthM();
        int cause = awayM < wreck.deadlyRadiusM() ? 0 : -1;
        if (cause < 0
            && spill >= 0
            && ((awayM < fuel.flashRadiusM(usual.spillsKg().get(spill))
                    && random.nextDouble() < 0.1)
                || random.nextDouble() < pools.get(spill).deathChance(awayM))) {
          cause = 1;
        }
        for (Tank tank : tanks) {
          double toWallM = site.minus(tank.place()).lengthM() - tank.radiusM();
          double flux = spill < 0 ? 0 : pools.get(spill).fluxKwM2(toWallM);
          boolean fails =
              toWallM < wreck.deadlyRadiusM()
                  || (flux >= 5 && random.nextDouble() < tank.failureChance(flux));
          cause =
              cause < 0 && fails && random.nextDouble() < tank.lethality().applyAsDouble(0)
                  ? 2
                  : cause;
        }
        if (cause >= 0) {
          causes[cause] += 6e-8 * wreck.share() / draws;
        }
      }
    }

    LocalRisk.Causes computed = new LocalRisk(physics, tanks).perMovement(LANDING, person);

    assertThat(computed.impact()).isCloseTo(causes[0], withinPercentage(2));
    assertThat(computed.fire()).isCloseTo(causes[1], withinPercentage(3));
    assertThat(computed.domino()).isCloseTo(causes[2], withinPercentage(3));
  }
}
