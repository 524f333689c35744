package dev.skymargin.engine.airspace;

import static dev.skymargin.engine.airspace.Flights.SITE;
import static dev.skymargin.engine.airspace.Flights.inOrder;
import static dev.skymargin.engine.airspace.Flights.through;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.TrackPoint;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AirspaceTest {
  private static final double FLIGHT_H = 240.0 / 3600;

  /** Opposite, 2 NM and 300 ft apart at 600 s: 40% of the minima is kept, for 35.4 s. */
  private final List<SurveillancePosition> east = through("aaaaa1", 600, 0, 90, 35_000);

  private final List<SurveillancePosition> west = through("aaaaa2", 600, 2 * 1852, 270, 35_300);

  @Test
  void aLiveLossIsToldOnceWithinFifteenSecondsOfItsEnd() {
    List<SurveillancePosition> all = inOrder(Stream.concat(east.stream(), west.stream()).toList());
    int until =
        (int)
            all.stream()
                .filter(position -> position.getTime().isBefore(Driver.START.plusSeconds(618 + 8)))
                .count();

    Watched sky = new Watched(SITE).live(all.subList(0, until));
    assertThat(sky.told(Airspace.LOSSES)).hasSize(1);
    Encounter loss = sky.live(all.subList(until, all.size())).rest().told(Airspace.LOSSES).get(0);

    assertThat(sky.told(Airspace.LOSSES)).hasSize(1);
    assertThat(loss.getKept()).isCloseTo(0.4, withinPercentage(0.1));
    assertThat(loss.getSeverity()).isEqualTo("25-50");
    assertThat(loss.getTime())
        .isCloseTo(Driver.START.plusSeconds(600), within(20, ChronoUnit.MILLIS));
    assertThat((double) Duration.between(loss.getFrom(), loss.getTo()).toMillis())
        .isCloseTo(2 * Math.sqrt(25 - 4) * 1852 / 0.48, withinPercentage(0.1));
    assertThat(loss.getFirst().getTrack())
        .extracting(TrackPoint::getTime)
        .containsExactly(Driver.START.plusSeconds(508), Driver.START.plusSeconds(618));
    assertThat(sky.monitor.value("flight-hours")).isCloseTo(2 * FLIGHT_H, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theEncountersDependOnNoOrder(int seed) {
    List<SurveillancePosition> all = Flights.random(new Random(seed), 30);
    Predicate<SurveillancePosition> odd = position -> position.getIcao24().hashCode() % 2 == 0;
    List<SurveillancePosition> some = all.stream().filter(odd).toList();
    List<SurveillancePosition> rest = all.stream().filter(odd.negate()).toList();
    List<SurveillancePosition> early = all.subList(0, all.size() / 2);
    List<SurveillancePosition> late = all.subList(all.size() / 2, all.size());
    Watched plain = new Watched(SITE).load(all);
    assertThat(plain.encounters()).hasSizeGreaterThan(10);

    for (Watched other :
        List.of(
            new Watched(SITE)
                .load(
                    all.stream()
                        .sorted(Comparator.comparing(SurveillancePosition::getIcao24).reversed())
                        .toList()),
            new Watched(SITE).load(rest).load(some),
            new Watched(SITE).load(late).load(early),
            new Watched(SITE).load(all).load(all),
            new Watched(SITE).load(all).rest().load(all),
            new Watched(SITE).live(all).rest(),
            new Watched(SITE).load(some).live(rest).rest())) {
      assertThat(other.monitor.tick().getFigures()).isEqualTo(plain.monitor.tick().getFigures());
      assertThat(other.encounters())
          .usingRecursiveFieldByFieldElementComparatorIgnoringFields("first.track", "second.track")
          .containsExactlyInAnyOrderElementsOf(plain.encounters());
    }
  }

  @Test
  void theIntervalOfTheRiskIsThatOfItsCountsOfPassings() {
    String yaml = SITE + "uncertainty: {verticalOverlap: 1}";
    Assessment present =
        new Watched(yaml).load(east, through("aaaaa2", 600, 900, 270, 36_000)).monitor.tick();
    Certainty risk = Certainty.of(Driver.site(yaml), present).get(0);
    Certainty.Effect opposite = risk.terms().get(0);

    assertThat(opposite.term()).isEqualTo("passings/opposite");
    // One passing was seen, and these are the 5% and 95% points of Gamma(2).
    assertThat(opposite.low()).isCloseTo(0.35536 * risk.value(), withinPercentage(0.1));
    assertThat(opposite.high()).isCloseTo(4.7439 * risk.value(), withinPercentage(0.1));
    assertThat(risk.high()).isGreaterThan(opposite.high());
  }

  @Test
  void aPositionThatComesTooLateForItsPairIsMissingTime() {
    Watched sky =
        new Watched(SITE + "limits: {separation-losses: 0.5}").live(east).rest().live(west).rest();

    Figure losses = sky.monitor.figure("separation-losses");
    assertThat(losses.getValue()).isZero();
    assertThat(losses.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(losses.getReason()).contains("4 flight minutes came too late");
    assertThat(sky.load(east, west).monitor.figure("separation-losses").getStatus())
        .isEqualTo(Status.BREACH);
    assertThat(sky.monitor.tick().getDoubts()).isEmpty();
  }

  @Test
  void timeInAGapOrWithAGeometricAltitudeRaisesTheBoundOnEncountersByItsSquare() {
    List<SurveillancePosition> gapped = through("aaaaa3", 2000, 0, 90, 35_000);
    gapped.subList(10, 33).clear();
    List<SurveillancePosition> geometric = through("aaaaa4", 600, 0, 0, 35_000);
    geometric.forEach(
        position -> {
          position.setGeoaltitude(position.getAltitude());
          position.setAltitude(null);
        });

    Figure losses =
        new Watched(SITE + "limits: {separation-losses: 9}")
            .load(east, west, gapped, geometric)
            .monitor
            .figure("separation-losses");

    assertThat(losses.getValue()).isEqualTo(1);
    assertThat(losses.getBound()).isCloseTo(Math.pow(4 / 2.5, 2), withinPercentage(0.1));
  }

  @Test
  void anEchoIsNoLossAndDoublesNothing() {
    Watched sky = new Watched(SITE).load(east, west, through("~00001", 602, 150, 90, 35_025));

    assertThat(sky.monitor.value("separation-losses")).isEqualTo(1);
    assertThat(sky.monitor.value("losses-left-aside/echo")).isEqualTo(1);
    assertThat(sky.monitor.value("passings")).isZero();
    assertThat(sky.monitor.value("flight-hours")).isCloseTo(2 * FLIGHT_H, withinPercentage(1));
    assertThat(sky.told(Airspace.LOSSES)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {35_000, 0})
  void aWildAltitudeIsNoLossAndIsListed(double wildFt) {
    List<SurveillancePosition> above = through("aaaaa2", 600, 900, 270, 36_000);
    above.get(24).setAltitude(wildFt);

    Watched sky =
        new Watched(SITE)
            .live(inOrder(Stream.concat(east.stream(), above.stream()).toList()))
            .rest();

    assertThat(sky.told(Airspace.LOSSES)).isEmpty();
    assertThat(sky.told(Airspace.ENCOUNTERS))
        .extracting(Encounter::getStanding)
        .containsExactlyInAnyOrder(EncounterStanding.COUNTED, EncounterStanding.WILD_ALTITUDE);
    assertThat(sky.monitor.value("passings/opposite")).isEqualTo(1);
    assertThat(sky.monitor.value("positions-left-aside/wild-altitude")).isEqualTo(1);
  }

  @Test
  void aircraftOnTheGroundAreCountedAndNotPaired() {
    Stream.concat(east.stream(), west.stream())
        .forEach(
            position -> {
              position.setAltitude(400.0);
              position.setOnground(true);
            });

    Watched sky = new Watched(SITE.replace("levels: {from: 290, to: 410}", "")).load(east, west);

    assertThat(sky.told(Airspace.ENCOUNTERS)).isEmpty();
    assertThat(sky.monitor.value("positions-left-aside/on-ground")).isEqualTo(98);
  }

  @Test
  void aPairCountsWhileEitherIsInside() {
    Watched sky =
        new Watched(SITE)
            .load(
                through("aaaaa1", 600, 0, 90, 28_500),
                through("aaaaa2", 600, 0, 0, 28_200),
                through("aaaaa3", 600, 0, 200, 27_600));

    assertThat(sky.monitor.value("separation-losses")).isEqualTo(1);
    assertThat(sky.monitor.value("flight-hours")).isCloseTo(FLIGHT_H, withinPercentage(0.01));
  }

  @Test
  void aReviewerSetsAFormationAsideForGoodAndTheFiguresFollow() {
    List<SurveillancePosition> wingman = through("aaaaa2", 600, 900, 90, 35_000);
    Watched sky = new Watched(SITE + "limits: {separation-losses: 0.5}").load(east, wingman);
    Encounter loss = sky.told(Airspace.LOSSES).get(0);
    assertThat(sky.monitor.tick().getStatus()).isEqualTo(Status.BREACH);

    sky.monitor.send(review(loss, true)).restart();

    assertThat(sky.rest().load(east, wingman).monitor.tick().getStatus()).isEqualTo(Status.OK);
    assertThat(sky.monitor.value("passings")).isZero();
    assertThat(sky.monitor.value("losses-left-aside/set-aside")).isEqualTo(1);
    assertThat(sky.monitor.send(review(loss, false)).value("separation-losses")).isEqualTo(1);
    assertThat(sky.told(Airspace.LOSSES))
        .extracting(Encounter::getStanding)
        .containsExactly(
            EncounterStanding.COUNTED, EncounterStanding.SET_ASIDE, EncounterStanding.COUNTED);
  }

  @Test
  void aMendedFileWithdrawsItsFalseLoss() {
    Watched sky =
        new Watched(SITE).load(east, west).load(through("aaaaa2", 600, 2 * 1852, 270, 36_000));

    assertThat(sky.monitor.value("separation-losses")).isZero();
    assertThat(sky.told(Airspace.LOSSES))
        .extracting(Encounter::getStanding)
        .containsExactly(EncounterStanding.COUNTED, EncounterStanding.WITHDRAWN);
  }

  @Test
  void otherMinimaAreInDoubtUntilThePositionsAreLoadedAgain() {
    Watched sky = new Watched(SITE).load(east, west).edit(SITE + "minima: {verticalFt: 500}");

    assertThat(sky.monitor.tick().getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(sky.load(east, west).monitor.tick().getStatus()).isEqualTo(Status.OK);
    assertThat(sky.monitor.value("separation-losses")).isZero();
    assertThat(sky.monitor.value("flight-hours")).isCloseTo(2 * FLIGHT_H, withinPercentage(0.01));
  }

  @Test
  void aThousandAircraftAtOneSpotAreADoubtAndNoEncounters() {
    Watched sky =
        new Watched(SITE)
            .load(
                east,
                west,
                IntStream.range(0, 1000)
                    .mapToObj(
                        i -> through("b%05x".formatted(i), 2000, 0, 90, 35_000).subList(20, 30))
                    .flatMap(List::stream)
                    .toList());

    assertThat(sky.monitor.tick().getReason()).contains("close to over 20 others");
    assertThat(sky.told(Airspace.ENCOUNTERS)).hasSize(1);
  }

  @Test
  void aProjectionGrowsRiskWithTheHoursAndLossesWithTheirSquare() {
    Watched sky = new Watched(SITE).load(Flights.random(new Random(1), 30));
    Assessment now = sky.monitor.tick();

    Assessment doubled = new Projection(Driver.site(SITE), now, 2, true).inYear(Scenario.STEADY, 0);

    for (Map.Entry<String, Integer> factor :
        Map.of("flight-hours", 2, "vertical-risk", 2, "separation-losses", 4).entrySet()) {
      assertThat(Driver.figure(doubled, factor.getKey(), "1d").getValue())
          .isPositive()
          .isCloseTo(
              factor.getValue() * Driver.figure(now, factor.getKey(), "1d").getValue(),
              withinPercentage(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"vertical-risk, 3, 2", "separation-losses, 1.44, 0.2"})
  void headroomIsWhatCanBeAddedToTheHoursOfToday(
      String figure, double limitOverValue, double growth) {
    List<SurveillancePosition> traffic = Flights.random(new Random(1), 30);
    Driver plain = new Watched(SITE).load(traffic).monitor;
    double hoursPerYear =
        plain.value("flight-hours") / plain.value("coverage") * Timing.YEAR_MS / Timing.DAY_MS;
    String yaml =
        SITE
            + "limits: {%s%s: %s}"
                .formatted(
                    figure.equals("vertical-risk") ? "" : "vertical-risk: 1e-4, ",
                    figure,
                    limitOverValue * plain.value(figure));

    Advice.Headroom room =
        Adviser.advise(Driver.site(yaml), new Watched(yaml).load(traffic).monitor.tick())
            .headroom()
            .get(0);

    // The risk of an hour grows in step with the hours, and the losses with their square.
    assertThat((double) room.amount()).isCloseTo(growth * hoursPerYear, withinPercentage(0.1));
    assertThat(room)
        .isEqualTo(new Advice.Headroom.OfFlow("all", room.amount(), "flight hours", figure));
  }

  @Test
  void aLiveLossWhoseTracksStopIsToldWithinTwelveSecondsAndRevisedIfItGoesOn() {
    Map<Boolean, List<SurveillancePosition>> byLateness =
        inOrder(Stream.concat(east.stream(), west.stream()).toList()).stream()
            .collect(
                Collectors.partitioningBy(
                    position -> position.getTime().isAfter(Driver.START.plusSeconds(593))));

    // Feeding ends with the first pulse, of 2 s.
    Watched sky = new Watched(SITE).live(byLateness.get(false)).elapse(10);
    assertThat(sky.told(Airspace.LOSSES))
        .extracting(Encounter::getTo)
        .containsExactly(Driver.START.plusSeconds(593));

    List<Encounter> told = sky.live(byLateness.get(true)).rest().told(Airspace.LOSSES);
    assertThat(told)
        .extracting(Encounter::getId)
        .containsExactly(told.get(0).getId(), told.get(0).getId());
    assertThat(told.get(1).getKept()).isCloseTo(0.4, withinPercentage(0.1));
    assertThat(sky.monitor.value("separation-losses")).isEqualTo(1);
  }

  @Test
  void allLeavesTheWindowInTheEnd() {
    Watched sky =
        new Watched(SITE).load(east, west).load(through("aaaaa3", 2 * 86_400, 0, 90, 35_000));

    assertThat(sky.monitor.value("separation-losses")).isZero();
    assertThat(sky.monitor.value("flight-hours")).isCloseTo(FLIGHT_H, withinPercentage(0.01));
  }

  @Test
  void minimaInMetresAreRefused() {
    assertThatThrownBy(() -> Driver.site(SITE + "minima: {verticalFt: 300, toleranceFt: 60}"))
        .hasMessageContaining("would hide losses");
  }

  private static EncounterReview review(Encounter of, boolean setAside) {
    return new EncounterReview(
        of.getFrom(),
        of.getTo(),
        "XUIR",
        of.getFirst().getIcao24(),
        of.getSecond().getIcao24(),
        setAside,
        "Desk 1",
        false,
        "a formation",
        Driver.START);
  }
}
