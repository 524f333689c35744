package dev.skymargin.connectors.check;

import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/**
 * Notices a day with more movements than the runways can take, as when passengers are read for
 * them.
 */
final class RunwayCapacity {
  /**
   * One every 40 seconds, all day and all night. The busiest single runways take about half of
   * that.
   */
  private static final long MOST_A_DAY = 2160;

  private static final long DAY_S = 86_400;

  private final int runways;

  /** By how many the movements of a day differ from those of the day before. */
  private final NavigableMap<Long, double[]> changes = new TreeMap<>();

  /** With no {@code ends}, the site is not known, and nothing is said. */
  RunwayCapacity(int ends) {
    runways = (ends + 1) / 2;
  }

  void add(SpecificRecord record) {
    if (record instanceof Movement movement && !movement.getCancelled()) {
      spread(1, movement.getTime(), movement.getTime());
    } else if (record instanceof MovementCount count) {
      spread(count.getCount(), count.getFrom(), count.getTo());
    }
  }

  List<Oddity> oddities(String file) {
    double onDay = 0;
    double most = 0;
    long busiest = 0;
    for (Map.Entry<Long, double[]> change : changes.entrySet()) {
      onDay += change.getValue()[0];
      busiest = onDay > most ? change.getKey() : busiest;
      most = Math.max(most, onDay);
    }
    return runways == 0 || most <= MOST_A_DAY * runways
        ? List.of()
        : List.of(
            new Oddity.Suspicion(
                "capacity/" + file,
                "it has "
                    + Check.counted(Math.round(most), "movement")
                    + " a day about "
                    + LocalDate.ofEpochDay(busiest)
                    + ", which is not possible on "
                    + Check.counted(runways, "runway")
                    + ". Its numbers may be passengers, running totals or those of several"
                    + " airports, or their period may be longer than was read; `skymargin inspect`"
                    + " shows how it was read"));
  }

  private void spread(long movements, Instant from, Instant to) {
    long firstDay = Math.floorDiv(from.getEpochSecond(), DAY_S);
    long days =
        Math.max(1, Math.round((double) (to.getEpochSecond() - from.getEpochSecond()) / DAY_S));
    changes.computeIfAbsent(firstDay, day -> new double[1])[0] +=
        (double) movements / (double) days;
    changes.computeIfAbsent(firstDay + days, day -> new double[1])[0] -=
        (double) movements / (double) days;
  }
}
