package dev.skymargin.app.load;

import dev.skymargin.engine.journal.Claims;
import dev.skymargin.engine.journal.EventTime;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Registration;
import java.time.Instant;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Notices the records of a load that a monitor will take for corrections of earlier ones in it. */
final class Repeats {
  /** Beyond this many, a share is known well enough. */
  private static final int MOST_REMEMBERED = 1 << 19;

  private static final long MOVEMENT_MS = 3 * 60_000;
  private static final long HOUR_MS = 3_600_000;

  /** Pairs of a key, or 0, and a time. A map of boxed numbers cost a load a tenth of its time. */
  private long[] table = new long[1 << 10];

  private int remembered;

  /** What it has in common with an earlier one, or null if it is new. */
  @Nullable String of(SpecificRecord record) {
    if (record instanceof Movement movement && !movement.getCancelled()) {
      String flight = movement.getOperation() + " " + movement.getCallsign();
      String id = movement.getId();
      if (id == null) {
        return isNear(flight, movement.getTime(), MOVEMENT_MS)
            ? "the same callsign and operation, under 3 minutes apart"
            : null;
      }
      boolean repeats =
          id.startsWith("row:")
              ? isNear(id + flight, movement.getTime(), 12 * HOUR_MS)
              : isNear(id, Instant.EPOCH, 1);
      return repeats ? "the same id" : null;
    }
    if (record instanceof PositionReport report) {
      return isNear(report.getCallsign() + " " + report.getFix(), report.getTime(), HOUR_MS)
          ? "the same callsign and fix, under an hour apart"
          : null;
    }
    if (record instanceof Registration entry) {
      return isNear(entry.getRegistration(), entry.getTime(), 1)
          ? "the same registration and time"
          : null;
    }
    if (record instanceof Deviation || record instanceof HeightDeviation) {
      Function<String, @Nullable Object> fields = Claims.fields(record);
      return !"NIL".equals(fields.apply("callsign"))
              && isNear(
                  record.getSchema().getName() + fields.apply("callsign"),
                  Instant.ofEpochMilli(EventTime.of(record).toMs()),
                  HOUR_MS)
          ? "the same callsign, under an hour apart"
          : null;
    }
    return null;
  }

  private boolean isNear(String name, Instant time, long withinMs) {
    long timeMs = time.toEpochMilli();
    long key = 0;
    for (int i = 0; i < name.length(); i++) {
      key = (key + name.charAt(i)) * 0x9e3779b97f4a7c15L;
    }
    key += Math.floorDiv(timeMs, withinMs);
    boolean near = false;
    for (long slot = key - 1; slot <= key + 1; slot++) {
      int place = placeOf(slot);
      near |= table[place] != 0 && Math.abs(table[place + 1] - timeMs) < withinMs;
    }
    if (4 * remembered >= table.length) {
      makeRoom();
    }
    put(key, timeMs);
    return near;
  }

  private void makeRoom() {
    long[] old = remembered < MOST_REMEMBERED ? table : new long[0];
    table = new long[old.length > 0 ? 2 * old.length : table.length];
    remembered = 0;
    for (int place = 0; place < old.length; place += 2) {
      if (old[place] != 0) {
        put(old[place], old[place + 1]);
      }
    }
  }

  private void put(long key, long timeMs) {
    int place = placeOf(key);
    remembered += table[place] == 0 ? 1 : 0;
    table[place] = key;
    table[place + 1] = timeMs;
  }

  /** Four keys that follow each other lie together, as a search asks for three. */
  private int placeOf(long key) {
    int place =
        (int) (2 * (key + (((key >>> 2) * 0x9e3779b97f4a7c15L) >>> 32))) & (table.length - 1);
    while (table[place] != 0 && table[place] != key) {
      place = (place + 2) & (table.length - 1);
    }
    return place;
  }
}
