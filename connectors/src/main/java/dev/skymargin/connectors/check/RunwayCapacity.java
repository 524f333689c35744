package dev.skymargin.connectors.check;

import static dev.skymargin.connectors.files.Findings.counted;

import dev.skymargin.connectors.files.Findings;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** Notices a day with more movements than the runways can take, as when passengers are read. */
final class RunwayCapacity {
  /** One every 40 seconds, day and night. The busiest single runways take about half of that. */
  private static final long MOST_A_DAY = 2160;

  private static final long DAY_S = 86_400;

  /** By how many the movements of a day differ from those of the day before. */
  private final Map<Long, double[]> changes = new HashMap<>();

  void add(SpecificRecord record) {
    if (record instanceof Movement movement && !movement.getCancelled()) {
      spread(1, movement.getTime(), movement.getTime());
    } else if (record instanceof MovementCount count) {
      spread((double) count.getCount(), count.getFrom(), count.getTo());
    }
  }

  /** With no runways, the site is not known, and nothing is said. */
  void report(Findings findings, int runways) {
    double onDay = 0;
    double most = 0;
    long busiest = 0;
    for (Map.Entry<Long, double[]> change : new TreeMap<>(changes).entrySet()) {
      onDay += change.getValue()[0];
      busiest = onDay > most ? change.getKey() : busiest;
      most = Math.max(most, onDay);
    }
    if (runways > 0 && most > MOST_A_DAY * runways) {
      String movements = counted(Math.round(most), "movement");
      findings.add(
          "capacity", movements, LocalDate.ofEpochDay(busiest), counted(runways, "runway"));
    }
  }

  private void spread(double movements, Instant from, Instant to) {
    long first = Math.floorDiv(from.getEpochSecond(), DAY_S);
    long days = Math.max(1, (to.getEpochSecond() - from.getEpochSecond() + DAY_S / 2) / DAY_S);
    changes.computeIfAbsent(first, day -> new double[1])[0] += movements / (double) days;
    changes.computeIfAbsent(first + days, day -> new double[1])[0] -= movements / (double) days;
  }
}
