package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Findings.counted;

import com.carrotsearch.hppc.LongDoubleHashMap;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import java.time.Instant;
import java.time.LocalDate;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;

/** Notices a day with more movements than the runways can take, as when passengers are read. */
public final class RunwayCapacity {
  /** One every 40 seconds, day and night. The busiest single runways take about half of that. */
  private static final long MOST_A_DAY = 2160;

  private static final long DAY_S = 86_400;

  /** By how many the movements of a day differ from those of the day before. */
  private final LongDoubleHashMap changes = new LongDoubleHashMap();

  public void add(SpecificRecord record) {
    if (record instanceof Movement movement && !movement.getCancelled()) {
      spread(1, movement.getTime(), movement.getTime());
    } else if (record instanceof MovementCount count) {
      spread((double) count.getCount(), count.getFrom(), count.getTo());
    }
  }

  /** With no runways, the site is not known, and nothing is said. */
  public void report(Findings findings, SiteRules site) {
    int runways = (site.known("runway").size() + 1) / 2;
    double onDay = 0;
    double most = 0;
    LocalDate busiest = LocalDate.EPOCH;
    for (long day : LongStream.of(changes.keys().toArray()).sorted().toArray()) {
      onDay += changes.get(day);
      busiest = onDay > most ? LocalDate.ofEpochDay(day) : busiest;
      most = Math.max(most, onDay);
    }
    if (runways > 0 && most > MOST_A_DAY * runways) {
      String movements = counted(Math.round(most), "movement");
      findings.add("capacity", movements, busiest, counted(runways, "runway"));
    }
  }

  private void spread(double movements, Instant from, Instant to) {
    long first = Math.floorDiv(from.getEpochSecond(), DAY_S);
    long days = Math.max(1, (to.getEpochSecond() - from.getEpochSecond() + DAY_S / 2) / DAY_S);
    changes.addTo(first, movements / (double) days);
    changes.addTo(first + days, -movements / (double) days);
  }
}
