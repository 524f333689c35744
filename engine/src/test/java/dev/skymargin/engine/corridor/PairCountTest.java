package dev.skymargin.engine.corridor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.PositionReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PairCountTest {
  private static final String SITE =
      CORRIDOR + EVENTS + "windows: [1h, 1d]\nproximityMinutes: 10\n";

  @Test
  void crowdedLanesGiveThePairsThatAListOfThemAllGives() {
    Random random = new Random(1);
    List<PositionReport> flights = new ArrayList<>();
    OfflineRun run = new OfflineRun(Driver.site(SITE), null);
    for (int i = 0; i < 6000; i++) {
      // In no order, at few times, and a fifth are corrections.
      int number =
          i > 0 && random.nextInt(5) == 0 ? random.nextInt(flights.size()) : flights.size();
      boolean known = number < flights.size();
      String route = known ? route(flights.get(number)) : random.nextBoolean() ? "A" : "B";
      Instant time =
          known ? flights.get(number).getTime() : hour(3).plusSeconds(30L * random.nextInt(170));
      PositionReport flight =
          report(time, "F" + number, route + "G")
              .setNext(route + (random.nextInt(10) == 0 ? "W" : "E"))
              .setSpeed(400.0 + random.nextInt(100))
              .build();
      if (known) {
        flights.set(number, flight);
      } else {
        flights.add(flight);
      }
      run.add(flight);
    }
    Assessment assessment = Objects.requireNonNull(run.finish(0).getAssessment());

    Instant edge = Objects.requireNonNull(assessment.getAsOf()).minus(Duration.ofHours(1));
    List<PositionReport> inside =
        flights.stream().filter(each -> !each.getTime().isBefore(edge)).toList();
    long same = 0;
    long opposite = 0;
    double nearKt = 0;
    long inTheHour = 0;
    double inTheHourKt = 0;
    List<PositionReport> onB = inside.stream().filter(each -> route(each).equals("B")).toList();
    for (PositionReport one : inside.stream().filter(each -> route(each).equals("A")).toList()) {
      for (PositionReport other : onB) {
        boolean near =
            Math.abs(one.getTime().toEpochMilli() - other.getTime().toEpochMilli()) <= 600_000;
        boolean sameWay = one.getNext().charAt(1) == other.getNext().charAt(1);
        double differenceKt = Math.abs(one.getSpeed() - other.getSpeed());
        same += near && sameWay ? 1 : 0;
        opposite += near && !sameWay ? 1 : 0;
        nearKt += near && sameWay ? differenceKt : 0;
        inTheHour += sameWay ? 1 : 0;
        inTheHourKt += sameWay ? differenceKt : 0;
      }
    }
    assertThat(assessment.getLevels().stream().filter(level -> level.getWindow().equals("1h")))
        .singleElement()
        .extracting(level -> List.of(level.get(2), level.get(3), level.get(4)))
        .isEqualTo(List.of((long) inside.size(), same, opposite));
    assertThat(figure(assessment, "relative-speed", "1h").getValue())
        .isCloseTo(
            Math.max(nearKt / (double) same, inTheHourKt / (double) inTheHour),
            withinPercentage(1e-9));
    assertThat(assessment.getPairs())
        .hasSize(10)
        .allMatch(
            pair ->
                pair.getFirst()
                    .getTime()
                    .equals(
                        flights.stream()
                            .map(PositionReport::getTime)
                            .max(Comparator.naturalOrder())
                            .orElseThrow()));
  }

  @Test
  void reportsPastTheLimitOfFourHoursAreRejectedAndInDoubt() {
    OfflineRun run = new OfflineRun(Driver.site(SITE), null);
    for (int i = 0; i < 200_000; i++) {
      run.add(report(hour(1), "F" + i, "AW").build());
    }
    run.add(report(hour(1), "LATE", "AG").build());
    Assessment assessment = Objects.requireNonNull(run.finish(0).getAssessment());

    assertThat(assessment.getRejected()).isEqualTo(1);
    assertThat(assessment.getDoubts()).anyMatch(DoubtKind.REJECTS::isOf);
  }

  private static String route(PositionReport flight) {
    return flight.getFix().substring(0, 1);
  }
}
