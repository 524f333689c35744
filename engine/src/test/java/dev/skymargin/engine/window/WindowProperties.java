package dev.skymargin.engine.window;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Tick;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import org.apache.avro.specific.SpecificRecord;

/** Seeded simulated traffic over 6 days, in windows of 1 and 3. */
@PropertyDefaults(tries = 30)
class WindowProperties {
  private static final String TIMING = EVENTS + "windows: [1d, 3d]\nwarmUp: 0\noutageAfter: 3h\n";
  private static final int MINUTES = 6 * 24 * 60;

  @Property(seed = "1")
  void orderAndRepeatsDoNotChangeTheFigures(@ForAll long seed, @ForAll boolean airport) {
    Random random = new Random(seed);
    List<SpecificRecord> records =
        airport ? airportTraffic(random) : List.copyOf(corridorTraffic(random));
    List<SpecificRecord> shuffled = new ArrayList<>(records);
    shuffled.addAll(records.stream().filter(record -> random.nextInt(5) == 0).toList());
    Collections.shuffle(shuffled, random);
    String site = (airport ? AIRPORT : CORRIDOR) + TIMING;

    assertThat(values(new Driver(site).send(shuffled).tick()))
        .isEqualTo(values(new Driver(site).send(records).tick()));
  }

  @Property(seed = "2")
  void anAirportWindowIsARecount(@ForAll long seed) {
    Driver driver = new Driver(AIRPORT + TIMING + "overlap: separate\n");
    List<SpecificRecord> sent = new ArrayList<>();
    for (SpecificRecord record : roughlyInOrder(airportTraffic(new Random(seed)), seed)) {
      sent.add(record);
      Assessment assessment = driver.send(record).tick();
      for (int days : List.of(1, 3)) {
        long edgeMs = assessment.getAsOf().minus(Duration.ofDays(days)).toEpochMilli();
        double expected = sent.stream().mapToDouble(each -> movementsFrom(edgeMs, each)).sum();

        assertThat(figure(assessment, "movements", days + "d").getValue())
            .isCloseTo(expected, withinPercentage(1e-9));
      }
    }
  }

  @Property(seed = "3")
  void aCorridorWindowIsARecount(@ForAll long seed) {
    List<PositionReport> reports = corridorTraffic(new Random(seed));
    Assessment assessment =
        new Driver(CORRIDOR + TIMING).send(roughlyInOrder(reports, seed)).tick();

    for (int days : List.of(1, 3)) {
      Instant edge = assessment.getAsOf().minus(Duration.ofDays(days));
      List<PositionReport> passings =
          reports.stream()
              .filter(report -> report.getFix().endsWith("G") && !report.getTime().isBefore(edge))
              .toList();
      int[] pairs = new int[2];
      for (PositionReport one : passings) {
        for (PositionReport other : passings) {
          if (other.getFix().charAt(0) == one.getFix().charAt(0) + 1
              && one.getLevel() == other.getLevel()
              && Duration.between(one.getTime(), other.getTime()).abs().toMinutes() <= 10) {
            pairs[one.getCallsign().charAt(0) == other.getCallsign().charAt(0) ? 0 : 1]++;
          }
        }
      }

      assertThat(figure(assessment, "flights", days + "d").getValue()).isEqualTo(passings.size());
      assertThat(figure(assessment, "proximate-pairs/same", days + "d").getValue())
          .isEqualTo(pairs[0]);
      assertThat(figure(assessment, "proximate-pairs/opposite", days + "d").getValue())
          .isEqualTo(pairs[1]);
    }
  }

  @Property(seed = "4", tries = 6)
  void aRestartAtAnyEntryChangesNothing(@ForAll long seed, @ForAll boolean airport) {
    Random random = new Random(seed);
    String site = (airport ? AIRPORT.replace("zones: []", "zones: [1e-7]") : CORRIDOR) + TIMING;
    Driver steady = new Driver(site);
    Driver restarted = new Driver(site);
    for (SpecificRecord record :
        roughlyInOrder(airport ? airportTraffic(random) : corridorTraffic(random), seed)) {
      List<SpecificRecord> bodies =
          random.nextInt(20) == 0 ? List.of(record, new Tick()) : List.of(record);
      steady.send(bodies);
      restarted.send(bodies);
      if (random.nextInt(4) == 0) {
        restarted.restart();
      }
    }

    assertThat(restarted.assessments).isEqualTo(steady.assessments);
    assertThat(restarted.alerts).isNotEmpty().isEqualTo(steady.alerts);
  }

  private static List<SpecificRecord> airportTraffic(Random random) {
    List<SpecificRecord> records = new ArrayList<>();
    for (int minute = 0;
        minute < MINUTES;
        minute += 1 + random.nextInt(random.nextInt(20) == 0 ? 600 : 60)) {
      records.add(
          random.nextInt(10) == 0
              ? landings(
                  minute(minute - 1 - random.nextInt(2000)), minute(minute), random.nextInt(50))
              : landing(minute(minute), "A" + minute)
                  .setRunway(random.nextBoolean() ? "09" : null)
                  .setType(random.nextBoolean() ? "AT76" : "B744")
                  .build());
    }
    return records;
  }

  /**
   * A callsign starts with the flight's direction, which only the order of its two reports shows.
   */
  private static List<PositionReport> corridorTraffic(Random random) {
    List<PositionReport> reports = new ArrayList<>();
    for (int minute = 0; minute < MINUTES; minute += random.nextInt(30)) {
      char route = "ABC".charAt(random.nextInt(3));
      boolean east = random.nextBoolean();
      boolean before = random.nextBoolean();
      String callsign = (east ? "E" : "W") + reports.size();
      int legMinutes = 7 + random.nextInt(3);
      reports.add(
          report(minute(minute), callsign, route + "G")
              .setLevel(350 + 10 * random.nextInt(2))
              .build());
      reports.add(
          report(
                  minute(minute + (before ? -legMinutes : legMinutes)),
                  callsign,
                  route + (east == before ? "W" : "E"))
              .build());
    }
    return reports;
  }

  private static List<SpecificRecord> roughlyInOrder(
      List<? extends SpecificRecord> records, long seed) {
    List<SpecificRecord> order = new ArrayList<>(records);
    for (int from = 0; from < order.size(); from += 12) {
      Collections.shuffle(
          order.subList(from, Math.min(order.size(), from + 12)), new Random(seed + from));
    }
    return order;
  }

  private static double movementsFrom(long edgeMs, SpecificRecord record) {
    if (record instanceof MovementCount count) {
      double fromMs = count.getFrom().toEpochMilli();
      double toMs = count.getTo().toEpochMilli();
      return count.getCount() * Math.max(0, toMs - Math.max(fromMs, edgeMs)) / (toMs - fromMs);
    }
    return ((Movement) record).getTime().toEpochMilli() >= edgeMs ? 1 : 0;
  }

  private static List<String> values(Assessment assessment) {
    return assessment.getFigures().stream()
        .map(
            figure ->
                figure.getName()
                    + figure.getSubject()
                    + figure.getWindow()
                    + "="
                    + figure.getValue())
        .toList();
  }
}
