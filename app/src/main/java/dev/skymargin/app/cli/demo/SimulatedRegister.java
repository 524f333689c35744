package dev.skymargin.app.cli.demo;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.schemas.RegisterCount;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/**
 * A simulated rush of drone registrations in Italy, which takes the largest drone past its limit.
 */
final class SimulatedRegister {
  private static final String REGION = "DEMO-IT";

  /** Italy's manned fleet in 2019 (Milano 2021), and a simulated number of drones. */
  private static final Map<String, Long> AT_THE_START =
      Map.of(
          "fixed-wing",
          13_314L,
          "rotorcraft",
          504L,
          "balloon",
          87L,
          "glider",
          144L,
          "hems",
          48L,
          "uas",
          31_000L);

  private static final int RUSH_PER_SECOND = 1200;
  private static final int MANNED_CHANGE_AT = 15 * RUSH_PER_SECOND;
  private static final int RUSH_SIZE = 28_000;

  private final Instant start;
  private int registered;

  SimulatedRegister(Instant start) {
    this.start = start;
  }

  List<SpecificRecord> counts() {
    return AT_THE_START.entrySet().stream()
        .<SpecificRecord>map(
            count -> new RegisterCount(start, count.getKey(), count.getValue(), REGION))
        .toList();
  }

  String news() {
    return Numbers.whole(registered) + " more drones have been registered.";
  }

  /**
   * One second's counts: the rush, beside a small change in the manned fleet. Empty once it is
   * over.
   */
  List<SpecificRecord> nextSecond(Instant now) {
    List<SpecificRecord> records = new ArrayList<>();
    if (registered == MANNED_CHANGE_AT) {
      records.add(new RegisterCount(now, "rotorcraft", 590L, REGION));
      records.add(new RegisterCount(now, "fixed-wing", 12_100L, REGION));
    }
    if (registered < RUSH_SIZE) {
      registered += RUSH_PER_SECOND;
      records.add(
          new RegisterCount(
              now, "uas", requireNonNull(AT_THE_START.get("uas")) + registered, REGION));
    }
    return records;
  }
}
