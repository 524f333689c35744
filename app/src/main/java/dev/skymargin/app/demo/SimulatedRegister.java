package dev.skymargin.app.demo;

import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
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

  /** One second's registrations: the rush, then a trickle. */
  List<SpecificRecord> nextSecond(Instant now) {
    List<SpecificRecord> records = new ArrayList<>();
    for (int left = registered < RUSH_SIZE ? RUSH_PER_SECOND : 1; left > 0; left--) {
      records.add(
          new Registration(
              now,
              "SIM-" + start.getEpochSecond() + "-" + registered++,
              "uas",
              REGION,
              RegisterAction.register,
              null));
    }
    return records;
  }
}
