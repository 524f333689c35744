package dev.skymargin.connectors.check;

import static dev.skymargin.connectors.files.Findings.counted;

import dev.skymargin.connectors.files.Findings;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.RepeatKey;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Notices the records of a file that a monitor will take for corrections of earlier ones in it.
 * Where the two differ, they may be two flights, and the earlier one goes into the bound.
 */
final class Repeats {
  enum Effect {
    NEW,
    REPEATS,
    DISPLACES
  }

  /** Beyond this many, the earlier ones are forgotten. */
  private static final int MOST_REMEMBERED = 1 << 19;

  /** A key or 0, a time, and traits. */
  private static final int WIDTH = 3;

  private static final long DAY_MS = 86_400_000;

  /** A map of boxed numbers cost a load a tenth of its time. */
  private long[] table = new long[WIDTH << 9];

  private int remembered;

  /**
   * While a file is in time order, what is over a day old lies here, so that the table stays small
   * enough for the processor's cache. Null once a record has gone back that far.
   */
  private LongStream.@Nullable Builder past = LongStream.builder();

  private int inPast;
  private long pastUntilMs = Long.MIN_VALUE;
  private long records;
  private long repeats;
  private long displaced;
  private long firstDisplacingLine;
  private String inCommon = "";

  /** {@code aircraft} is a movement's registration or address. */
  Effect of(SpecificRecord record, @Nullable String aircraft, long line) {
    records++;
    RepeatKey key = InputTopic.repeatKeyOf(record, aircraft);
    if (key == null) {
      return Effect.NEW;
    }
    Effect effect = see(key);
    repeats += effect == Effect.REPEATS ? 1 : 0;
    if (effect == Effect.DISPLACES && displaced++ == 0) {
      firstDisplacingLine = line;
    }
    if (effect == Effect.DISPLACES ? displaced == 1 : effect == Effect.REPEATS && displaced == 0) {
      inCommon = key.inCommon();
    }
    return effect;
  }

  void report(Findings findings) {
    if (displaced > 0) {
      findings.add("displaced", counted(displaced, "row"), firstDisplacingLine, inCommon);
    } else if (10 * repeats > records) {
      findings.add("repeated", counted(repeats, "row"), inCommon);
    }
  }

  /** Three hashes of 16 bits, each 0 for what is not known. */
  private static long traits(RepeatKey key) {
    long traits = 0;
    for (Object value : key.traits()) {
      traits = traits << 16 | (value == null ? 0 : 1 + (hash(value.toString()) >>> 1) % 0xffff);
    }
    return traits;
  }

  private static boolean differ(long traits, long others) {
    boolean differ = false;
    for (int shift = 0; shift <= 32; shift += 16) {
      long one = traits >> shift & 0xffff;
      long other = others >> shift & 0xffff;
      differ |= one != 0 && other != 0 && one != other;
    }
    return differ;
  }

  /** Of any case, as intake brings all to one. */
  private static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash + Character.toUpperCase(text.charAt(i))) * 0x9e3779b97f4a7c15L;
    }
    return hash;
  }

  private Effect see(RepeatKey record) {
    long timeMs = record.time().toEpochMilli();
    long traits = traits(record);
    long key = hash(record.name()) + Math.floorDiv(timeMs, record.sameMs());
    if (past != null && timeMs - record.sameMs() < pastUntilMs) {
      long[] earlier = past.build().toArray();
      past = null;
      putAll(earlier, timeMs);
    }
    Effect effect = Effect.NEW;
    for (long slot = key - 1; slot <= key + 1; slot++) {
      int place = placeOf(slot);
      long betweenMs = Math.abs(table[place + 1] - timeMs);
      if (table[place] != 0 && betweenMs < record.sameMs() && effect != Effect.REPEATS) {
        effect =
            betweenMs >= record.apartMs() || differ(traits, table[place + 2])
                ? Effect.DISPLACES
                : Effect.REPEATS;
      }
    }
    put(key, timeMs, traits, timeMs);
    return effect;
  }

  private void makeRoom(long nowMs) {
    long[] old = table;
    if (past != null) {
      pastUntilMs = Math.max(pastUntilMs, nowMs - DAY_MS);
      if (inPast > MOST_REMEMBERED) {
        past = LongStream.builder();
        inPast = 0;
      }
      for (int place = 0; place < old.length; place += WIDTH) {
        if (old[place] != 0 && old[place + 1] < pastUntilMs) {
          past.add(old[place]).add(old[place + 1]).add(old[place + 2]);
          old[place] = 0;
          remembered--;
          inPast++;
        }
      }
    }
    boolean forget = remembered >= MOST_REMEMBERED;
    table = new long[!forget && 4 * WIDTH * remembered >= old.length ? 2 * old.length : old.length];
    remembered = 0;
    putAll(forget ? new long[0] : old, nowMs);
  }

  private void putAll(long[] entries, long nowMs) {
    for (int place = 0; place < entries.length; place += WIDTH) {
      if (entries[place] != 0) {
        put(entries[place], entries[place + 1], entries[place + 2], nowMs);
      }
    }
  }

  private void put(long key, long timeMs, long traits, long nowMs) {
    if (2 * WIDTH * remembered >= table.length) {
      makeRoom(nowMs);
    }
    int place = placeOf(key);
    remembered += table[place] == 0 ? 1 : 0;
    table[place] = key;
    table[place + 1] = timeMs;
    table[place + 2] = traits;
  }

  /** Four keys that follow each other lie together, as a search asks for three. */
  private int placeOf(long key) {
    int last = table.length / WIDTH - 1;
    int slot = (int) (key + (((key >>> 2) * 0x9e3779b97f4a7c15L) >>> 32)) & last;
    while (table[WIDTH * slot] != 0 && table[WIDTH * slot] != key) {
      slot = (slot + 1) & last;
    }
    return WIDTH * slot;
  }
}
