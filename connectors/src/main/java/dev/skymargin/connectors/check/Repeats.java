package dev.skymargin.connectors.check;

import static dev.skymargin.connectors.files.Findings.counted;

import com.carrotsearch.hppc.LongLongHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.skymargin.connectors.files.Findings;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.RepeatKey;
import java.util.stream.IntStream;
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

  private static final long DAY_MS = 86_400_000;
  private static final int TRAITS = 3;
  private static final int TRAIT_BITS = 12;
  private static final long TRAIT_MASK = (1 << TRAIT_BITS) - 1;

  /**
   * By a record's name and slot of time, its time within that slot and then its traits. Each day
   * has its own table, so a file in time order works in one that fits the processor's cache.
   */
  private final LongObjectHashMap<LongLongHashMap> days = new LongObjectHashMap<>();

  private long records;
  private long repeats;
  private String inCommon = "";

  /** {@code aircraft} is a movement's registration or address. */
  Effect of(SpecificRecord record, @Nullable String aircraft, Row row, Findings findings) {
    if (++records % MOST_REMEMBERED == 0) {
      days.release();
    }
    RepeatKey key = InputTopic.repeatKeyOf(record, aircraft);
    if (key == null) {
      return Effect.NEW;
    }
    Effect effect = see(key);
    if (effect == Effect.DISPLACES) {
      findings.tally("displaced", row, key.inCommon());
    } else if (effect == Effect.REPEATS) {
      repeats++;
      inCommon = key.inCommon();
    }
    return effect;
  }

  void report(Findings findings) {
    if (10 * repeats > records) {
      findings.add("repeated", counted(repeats, "row"), inCommon);
    }
  }

  private Effect see(RepeatKey key) {
    long sameMs = key.sameMs();
    long name = hash(key.name());
    long slot = Math.floorDiv(key.time().toEpochMilli(), sameMs);
    long withinMs = Math.floorMod(key.time().toEpochMilli(), sameMs);
    long own = withinMs;
    for (int i = 0; i < TRAITS; i++) {
      Object trait = i < key.traits().size() ? key.traits().get(i) : null;
      // 0 stands for what is not known.
      own =
          own << TRAIT_BITS | (trait == null ? 0 : 1 + (hash(trait.toString()) >>> 1) % TRAIT_MASK);
    }
    Effect effect = Effect.NEW;
    for (long near = slot - 1; near <= slot + 1 && effect != Effect.REPEATS; near++) {
      long earlier = dayOf(near * sameMs).getOrDefault(name + near, -1);
      long betweenMs =
          Math.abs((near - slot) * sameMs + (earlier >> (TRAITS * TRAIT_BITS)) - withinMs);
      if (earlier >= 0 && betweenMs < sameMs) {
        effect =
            betweenMs >= key.apartMs() || differ(own, earlier) ? Effect.DISPLACES : Effect.REPEATS;
      }
    }
    dayOf(slot * sameMs).put(name + slot, own);
    return effect;
  }

  private LongLongHashMap dayOf(long timeMs) {
    long day = Math.floorDiv(timeMs, DAY_MS);
    LongLongHashMap table = days.get(day);
    if (table == null) {
      table = new LongLongHashMap();
      days.put(day, table);
    }
    return table;
  }

  private static boolean differ(long traits, long others) {
    return IntStream.range(0, TRAITS)
        .mapToLong(i -> TRAIT_MASK << (i * TRAIT_BITS))
        .anyMatch(
            its -> (traits & its) != 0 && (others & its) != 0 && (traits & its) != (others & its));
  }

  /** Of any case, as intake brings all to one. */
  private static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash + Character.toUpperCase(text.charAt(i))) * 0x9e3779b97f4a7c15L;
    }
    return hash;
  }
}
