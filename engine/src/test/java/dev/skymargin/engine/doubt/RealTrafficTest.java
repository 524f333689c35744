package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Doubt on real traffic, whole and damaged. It prints the figures of docs/doubt.md. */
class RealTrafficTest {
  private static final Duration TICK = Duration.ofMinutes(5);
  private static final String CHANGI = AIRPORT + "windows: [365d]\ntimeZone: Asia/Singapore\n";

  @Test
  void changisWholeMonthRaisesNothing() throws IOException {
    List<Movement> month = changi();
    Driver driver = new Driver(CHANGI);
    SortedMap<Instant, Doubt> raised = new TreeMap<>();

    feed(
        driver,
        month,
        month.get(0).getTime(),
        month.get(month.size() - 1).getTime(),
        assessment -> {
          missing(assessment).forEach(doubt -> raised.put(doubt.getFrom(), doubt));
          return false;
        });

    assertThat(raised).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"dead, 60, 76", "halved, 180, 76", "halved at random, 180, 72"})
  void changiDoubtsAThinnedFeedInTimeAtEveryHour(String damage, int withinMinutes, int leastInTime)
      throws IOException {
    List<Movement> month = changi();
    Instant first = month.get(0).getTime();
    Random random = new Random(1);
    List<Long> minutes = new ArrayList<>();
    Driver driver = new Driver(CHANGI);
    Instant fedTo = first;
    // Every hour of the day, and every weekday, from the second week on.
    for (int hours = 8 * 24; hours < 30 * 24; hours += 7) {
      Instant start =
          first
              .truncatedTo(ChronoUnit.DAYS)
              .plus(Duration.ofHours(hours))
              .plus(Duration.ofMinutes(5L * random.nextInt(12)));
      driver.send(between(month, fedTo, start)).tickAt(start);
      fedTo = start;
      Instant end = start.plus(Duration.ofHours(12));
      List<Movement> rest = between(month, start, end);
      List<Movement> thinned =
          IntStream.range(0, damage.equals("dead") ? 0 : rest.size())
              .filter(i -> damage.equals("halved") ? i % 2 == 0 : random.nextBoolean())
              .mapToObj(rest::get)
              .toList();

      Instant doubted =
          feed(
              driver.fork(),
              thinned,
              start,
              end,
              assessment -> missing(assessment).anyMatch(doubt -> doubt.getTo().isAfter(start)));

      minutes.add(Duration.between(start, doubted).toMinutes());
    }
    Collections.sort(minutes);
    long inTime = minutes.stream().filter(each -> each <= withinMinutes).count();
    System.out.printf(
        "Changi, %s: doubted after a median %d min, at most %d; in time in %d of %d%n",
        damage, minutes.get(minutes.size() / 2), Collections.max(minutes), inTime, minutes.size());
    assertThat(inTime).isGreaterThanOrEqualTo(leastInTime);
  }

  @Test
  void europesYearsStayQuietAndTheirLossesAreSeen() throws IOException {
    Map<String, List<MovementCount>> years = new TreeMap<>();
    for (String[] row : rows("PBWG-EUR-airport-traffic.csv.gz")) {
      for (int column = 2;
          column <= 3 && row[1].startsWith("2019") && !row[2].equals("NA") && !row[3].equals("NA");
          column++) {
        Instant day = Instant.parse(row[1] + "T00:00:00Z");
        years
            .computeIfAbsent(row[0], airport -> new ArrayList<>())
            .add(
                new MovementCount(
                    day,
                    day.plus(Duration.ofDays(1)),
                    column == 2 ? Operation.landing : Operation.takeoff,
                    Long.parseLong(row[column]),
                    "XTST",
                    null,
                    null,
                    "A320",
                    null));
      }
    }
    List<Double> quiet = new ArrayList<>();
    List<Double> restored = new ArrayList<>();
    years.forEach(
        (airport, year) -> {
          Figure whole = riskOf(year);
          Figure damaged =
              riskOf(
                  year.stream()
                      .map(
                          day ->
                              day.getFrom().isBefore(Instant.parse("2019-05-31T00:00:00Z"))
                                  ? day
                                  : MovementCount.newBuilder(day)
                                      .setCount(Math.round(0.7 * day.getCount()))
                                      .build())
                      .toList());
          quiet.add(whole.getBound() / whole.getValue());
          restored.add(damaged.getBound() / whole.getValue());
        });

    Collections.sort(quiet);
    long mostlyRestored = restored.stream().filter(share -> share >= 0.95).count();
    System.out.printf(
        "%d years: bound of whole traffic a median %.3f of the value, at most %.3f; 95%% restored"
            + " in %d%n",
        quiet.size(), quiet.get(quiet.size() / 2), Collections.max(quiet), mostlyRestored);
    assertThat(quiet).hasSizeGreaterThan(20);
    assertThat(quiet.get(quiet.size() / 2)).isLessThan(1.03);
    assertThat(mostlyRestored).isGreaterThanOrEqualTo(Math.round(0.85 * restored.size()));
  }

  private static Figure riskOf(List<MovementCount> year) {
    return new Driver(AIRPORT + EVENTS + "windows: [365d]\nrunwayShares: {27: 0.7, 09: 0.3}")
        .send(year)
        .figure("individual-risk/school");
  }

  /**
   * Sends traffic as it happens, until a test of the assessment holds. Gives the time at which that
   * was, or the end.
   */
  private static Instant feed(
      Driver driver, List<Movement> traffic, Instant from, Instant to, Predicate<Assessment> done) {
    Instant now = from;
    while (now.isBefore(to)) {
      Assessment assessment =
          driver.send(between(traffic, now, now.plus(TICK))).tickAt(now.plus(TICK));
      driver.assessments.clear();
      now = now.plus(TICK);
      if (done.test(assessment)) {
        break;
      }
    }
    return now;
  }

  private static Stream<Doubt> missing(Assessment assessment) {
    return assessment.getDoubts().stream()
        .filter(doubt -> DoubtKind.FALL.isOf(doubt) || DoubtKind.OUTAGE.isOf(doubt));
  }

  private static List<Movement> between(List<Movement> sorted, Instant from, Instant to) {
    return sorted.subList(firstAt(sorted, from), firstAt(sorted, to));
  }

  private static int firstAt(List<Movement> sorted, Instant time) {
    return -1
        - Collections.binarySearch(
            sorted, null, (movement, none) -> movement.getTime().isBefore(time) ? -1 : 1);
  }

  /** Its real times, on the test airport's runway. */
  private static List<Movement> changi() throws IOException {
    List<Movement> month = new ArrayList<>();
    for (String file : List.of("Arrivals", "Departures")) {
      for (String[] row : rows("SIN-" + file + "_JunJul24.csv.gz")) {
        month.add(
            Driver.landing(Instant.parse(row[2].replace(' ', 'T') + "Z"), row[0])
                .setOperation(file.equals("Arrivals") ? Operation.landing : Operation.takeoff)
                .build());
      }
    }
    month.sort(Comparator.comparing(Movement::getTime));
    return month;
  }

  private static List<String[]> rows(String name) throws IOException {
    Path file =
        Path.of(System.getProperty("skymargin.root"))
            .resolveSibling("shared/data/movements")
            .resolve(name);
    assumeTrue(
        Files.exists(file) || System.getenv("SKYMARGIN_CI") != null,
        "needs ../shared/data/movements");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(",", -1))
          .toList();
    }
  }
}
