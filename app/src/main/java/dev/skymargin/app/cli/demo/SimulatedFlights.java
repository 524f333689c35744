package dev.skymargin.app.cli.demo;

import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Simulated traffic for the demo's airport and corridor. A minute's traffic depends on that minute
 * alone, so history and live feed join up.
 */
final class SimulatedFlights {
  private static final List<String> AIRPORT_FLEET =
      List.of(
          "A320", "A320", "A320", "A20N", "A20N", "A321", "A319", "B738", "B738", "B38M", "E190",
          "CRJ9", "AT76", "AT76", "A359", "A333", "C56X", "C172");
  private static final List<String> CORRIDOR_FLEET =
      List.of("B763", "B763", "B763", "A320", "A320", "B752", "A343", "B744", "MD11");

  /** Each route's name, then its fixes from north to south. */
  private static final List<List<String>> ROUTES =
      List.of(
          List.of("UL780", "MOXES", "SORTA", "SULNA"), List.of("UL302", "ILMAR", "IREMI", "ATEDA"));

  private static final double MOVEMENTS_PER_DAYTIME_MINUTE = 0.22;
  private static final double PASSINGS_PER_MINUTE = 0.028;

  private static final int FREIGHT_NIGHTS = 21;
  private static final int FREIGHTERS_A_NIGHT = 45;

  private SimulatedFlights() {}

  /** The airport's log of the minutes in {@code [fromMinute, toMinute)}, counted from 1970. */
  static List<SpecificRecord> movements(long fromMinute, long toMinute) {
    List<SpecificRecord> records = new ArrayList<>();
    for (long minute = fromMinute; minute < toMinute; minute++) {
      SplittableRandom random = new SplittableRandom(minute);
      Instant time = Instant.ofEpochSecond(60 * minute);
      boolean night = time.atOffset(ZoneOffset.UTC).getHour() < 5;
      if (random.nextDouble() < MOVEMENTS_PER_DAYTIME_MINUTE / (night ? 8 : 1)) {
        records.add(movement(time, "SIM" + minute % 10_000, minute, random));
      }
    }
    return records;
  }

  /** The same for the corridor's gates. */
  static List<SpecificRecord> passings(long fromMinute, long toMinute) {
    List<SpecificRecord> records = new ArrayList<>();
    for (long minute = fromMinute; minute < toMinute; minute++) {
      SplittableRandom random = new SplittableRandom(-minute);
      if (random.nextDouble() < PASSINGS_PER_MINUTE) {
        records.add(passing(Instant.ofEpochSecond(60 * minute), "SIM" + minute % 10_000, random));
      }
    }
    return records;
  }

  /** For each route, that nobody had a deviation of either kind to report. */
  static List<SpecificRecord> nilReturns(Instant time) {
    return Stream.<SpecificRecord>concat(
            ROUTES.stream()
                .map(
                    route ->
                        Deviation.newBuilder()
                            .setTime(time)
                            .setCallsign("NIL")
                            .setRoute(route.get(0))
                            .setDeviationNm(0)
                            .build()),
            ROUTES.stream()
                .map(
                    route ->
                        HeightDeviation.newBuilder()
                            .setTime(time)
                            .setCallsign("NIL")
                            .setRoute(route.get(0))
                            .build()))
        .toList();
  }

  static HeightDeviation levelBust(Instant time, double seconds) {
    return HeightDeviation.newBuilder()
        .setTime(time)
        .setCallsign("SIM1")
        .setRoute("UL780")
        .setFix("SORTA")
        .setCategory("E")
        .setSeconds(seconds)
        .build();
  }

  /**
   * Three weeks of heavy freighters, which come from the south-east at night and leave that way,
   * whatever the wind.
   */
  static List<SpecificRecord> freighters(Instant until) {
    List<SpecificRecord> records = new ArrayList<>();
    for (int night = FREIGHT_NIGHTS; night >= 0; night--) {
      for (int i = 0; i < 2 * FREIGHTERS_A_NIGHT; i++) {
        boolean lands = i < FREIGHTERS_A_NIGHT;
        records.add(
            Movement.newBuilder()
                .setTime(
                    until
                        .truncatedTo(ChronoUnit.DAYS)
                        .minus(Duration.ofDays(night))
                        .plusSeconds(300L * i + 30))
                .setOperation(lands ? Operation.landing : Operation.takeoff)
                .setAirport("DEMO")
                .setRunway(lands ? "32L" : "14L")
                .setCallsign("BOX" + i)
                .setType("B744")
                .setCargo(true)
                .build());
      }
    }
    records.removeIf(record -> ((Movement) record).getTime().isAfter(until));
    return records;
  }

  private static Movement movement(
      Instant time, String callsign, long minute, SplittableRandom random) {
    // The wind holds for half a day, and is from the north-west three times in five.
    boolean northWest = minute / 720 % 5 < 3;
    boolean lands = random.nextBoolean();
    String runway = northWest ? (lands ? "32L" : "32R") : (lands ? "14R" : "14L");
    return Movement.newBuilder()
        .setTime(time)
        .setOperation(lands ? Operation.landing : Operation.takeoff)
        .setAirport("DEMO")
        .setRunway(runway)
        .setCallsign(callsign)
        .setType(pick(AIRPORT_FLEET, random))
        .setCargo(random.nextInt(25) == 0)
        .build();
  }

  private static PositionReport passing(Instant time, String callsign, SplittableRandom random) {
    List<String> route = pick(ROUTES, random);
    boolean southbound = random.nextBoolean();
    // Each direction has its own levels, so that pairs fly the same way.
    int level = (southbound ? 310 : 320) + 20 * random.nextInt(4);
    return new PositionReport(
        time,
        callsign,
        route.get(2),
        level,
        pick(CORRIDOR_FLEET, random),
        route.get(0),
        440.0 + random.nextInt(50),
        route.get(southbound ? 3 : 1));
  }

  private static <T> T pick(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
