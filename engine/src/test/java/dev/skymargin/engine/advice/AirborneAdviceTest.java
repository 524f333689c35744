package dev.skymargin.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.airspace.Flights;
import dev.skymargin.engine.airspace.Watched;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.RegisterCount;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Advice that turns a setting or prevents level busts: in corridors, airspaces and drone regions.
 */
class AirborneAdviceTest extends AdviceRig {
  private static final String CORRIDOR =
      Driver.CORRIDOR.replace("rnp: 4\n", "") + Driver.EVENTS + "windows: [30d]\n";

  @Test
  void aCorridorsSettingsEachEndItsBreach() {
    String site = CORRIDOR + "rnp: 8.5\nspacingNm: 30\npriorFlights: 2000\n";
    String yaml =
        site + "limits: {vertical-risk: 1, lateral-risk: " + lateral(site, 40) / 1.1 + "}\n";
    Advice advice = advise(yaml, passings(yaml, 40));

    assertThat(advice.remedies())
        .extracting(Advice.Remedy::kind)
        .containsExactly("cut", "spacing", "rnp", "clean-flights");
    for (Advice.Remedy remedy : advice.remedies().subList(1, 4)) {
      assertThat(tightest(passings(edited(yaml, remedy), 40)))
          .as(remedy.summary())
          .isBetween(0.9, 0.95);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.5, 100})
  void theRemedyForLevelBustsIsTheSecondsToRemoveAtTheWorstFix(double timesTheLimit) {
    String site = CORRIDOR + "rnp: 4\nfixed: {vertical-occupancy/same: 0.2}\n";
    double risk = Driver.figure(busts(site, 900, 2), "total-vertical-risk", "30d").getValue();
    String yaml =
        site
            + "limits: {vertical-risk: 1, lateral-risk: 1, total-vertical-risk: "
            + risk / timesTheLimit
            + "}\n";
    Advice advice = advise(yaml, busts(yaml, 900, 2));

    Matcher words =
        Pattern.compile("Remove ([\\d.]+) s of the 900 s at a wrong level at AG")
            .matcher(advice.remedies().get(0).summary());
    assertThat(words.lookingAt()).as(advice.toString()).isTrue();
    assertThat(tightest(busts(yaml, 900 - Double.parseDouble(words.group(1)), 2)))
        .isBetween(0.84, 0.94);
    assertThat(advice.remedies().stream().anyMatch(remedy -> remedy.kind().equals("cut")))
        .isEqualTo(timesTheLimit < 2);
  }

  @Test
  void aCutInACorridorCountsTheEvidenceThatItLoses() {
    // With no prior flights, half the flights are half the occupancy, and twice the bound on gross
    // errors.
    String site = CORRIDOR + "rnp: 1\nspacingNm: 30\n";
    String yaml =
        site + "limits: {vertical-risk: 1, lateral-risk: " + lateral(site, 400) / 1.3 + "}\n";
    Advice advice = advise(yaml, passings(yaml, 400));

    assertThat(advice.remedies())
        .filteredOn(remedy -> remedy.kind().equals("cut"))
        .allSatisfy(cut -> assertThat(cut.summary()).containsPattern("9\\d(\\.\\d)?% of all"));
    assertThat(advice.noRemedy()).extracting(Advice.NoRemedy::kind).contains("rnp");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aDroneRegionsSettingsEachEndItsBreach(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<RegisterCount> counts =
        Stream.of("fixed-wing", "rotorcraft", "balloon", "glider", "hems", "uas")
            .map(
                category ->
                    new RegisterCount(
                        Driver.START, category, (long) random.nextInt(100, 5000), "IT"))
            .toList();
    String site = Driver.DRONES + Driver.EVENTS;
    double rate = new Driver(site).send(counts).value("mid-air-rate/matrice-600-pro");
    String yaml = site + "limits: {mid-air-rate: " + rate / random.nextDouble(1.05, 3) + "}\n";
    Advice advice = advise(yaml, new Driver(yaml).send(counts).tick());

    assertThat(advice.remedies()).extracting(Advice.Remedy::kind).contains("hours", "mitigation");
    assertThat(advice.remedies())
        .allSatisfy(
            remedy ->
                assertThat(tightest(new Driver(edited(yaml, remedy)).send(counts).tick()))
                    .as(remedy.summary())
                    .isBetween(0.9, 0.95));
  }

  @Test
  void anAirspacesRemedyForLevelBustsIsTheSecondsToRemoveAtTheWorstFix() {
    double risk =
        Driver.figure(inAnAirspace(Flights.SITE, 90), "total-vertical-risk", "1d").getValue();
    String yaml =
        Flights.SITE + "limits: {vertical-risk: 1, total-vertical-risk: " + risk / 1.5 + "}\n";

    Advice.Remedy remedy = advise(yaml, inAnAirspace(yaml, 90)).remedies().get(0);

    Matcher words =
        Pattern.compile("Remove ([\\d.]+) s of the 90 s at a wrong level at AG")
            .matcher(remedy.summary());
    assertThat(words.matches()).as(remedy.summary()).isTrue();
    assertThat(tightest(inAnAirspace(yaml, 90 - Double.parseDouble(words.group(1)))))
        .isBetween(0.9, 0.95);
  }

  private static Assessment inAnAirspace(String yaml, double secondsAtAg) {
    Instant time = Driver.START.plusSeconds(600);
    return new Watched(yaml)
        .load(
            Flights.through("aaaaa1", 600, 0, 90, 35_000),
            Flights.through("aaaaa2", 600, 500, 270, 36_000))
        .monitor
        .send(
            new HeightDeviation(time, "A1", "XUIR", secondsAtAg, 0, "E", "AG"),
            new HeightDeviation(time, "B2", "XUIR", 2.0, 0, "I", "BG"))
        .tick();
  }

  private static Assessment busts(String yaml, double secondsAtAg, double secondsAtBg) {
    Driver monitor = new Driver(yaml);
    for (int i = 0; i < 40; i++) {
      monitor.send(
          Driver.report(Driver.minute(360L * i), "A" + i, "AG").setNext("AE").build(),
          Driver.report(Driver.minute(360L * i), "B" + i, "BG").setNext("BE").build());
    }
    monitor.send(
        new HeightDeviation(Driver.minute(360), "A1", "A", secondsAtAg, 0, "E", "AG"),
        new HeightDeviation(Driver.minute(720), "B2", "B", secondsAtBg, 0, "I", "BG"));
    return monitor.tick();
  }

  private static String edited(String yaml, Advice.Remedy remedy) {
    return SiteEdits.apply(
            SiteSource.of("site.yaml", yaml),
            remedy.changes().stream().map(change -> ((Change.OfSetting) change).edit()).toList())
        .text();
  }

  private static double lateral(String yaml, int pairs) {
    return Driver.figure(passings(yaml, pairs), "lateral-risk", "30d").getValue();
  }

  /** Over ten days. */
  private static Assessment passings(String yaml, int pairs) {
    Driver monitor = new Driver(yaml);
    for (int i = 0; i < pairs; i++) {
      Instant time = Driver.minute(14_400L * i / pairs);
      monitor.send(
          Driver.report(time, "A" + i, "AG").setNext("AE").build(),
          Driver.report(time, "B" + i, "BG").setNext("BE").build());
    }
    return monitor.tick();
  }
}
