package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongLongHashMap;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the counts of one load that differ only in what no record holds, such as the airline. A
 * monitor would take each for a correction of the one before.
 */
public final class CountSums {
  private static final long MOST_IN_A_COUNT = 10_000_000;

  /** A sum that has changed in this file, with the first of its rows. */
  private record Open(SpecificRecord record, Row row, boolean standsForRow) {}

  /** All are by a digest of their keys. */
  private final LongLongHashMap totals = new LongLongHashMap();

  private final Map<Long, Open> open = new LinkedHashMap<>();
  private final LongLongHashMap parts = new LongLongHashMap();
  private final LongHashSet partsOfFile = new LongHashSet();

  /** A wrong count goes on alone, to be rejected, and does not spoil a sum. */
  static boolean isSound(SpecificRecord record) {
    long count = (Long) record.get(countIn(record));
    return count >= 0 && count <= MOST_IN_A_COUNT;
  }

  /** Two counts with one key are the same to a monitor. */
  static String keyOf(SpecificRecord record) {
    StringBuilder key = new StringBuilder(record.getSchema().getName());
    for (Schema.Field field : record.getSchema().getFields()) {
      String value = Objects.toString(record.get(field.pos()), "");
      key.append('\n')
          .append(
              switch (field.name()) {
                case "count", "expected", "source" -> "";
                case "mtow_kg" -> value.equals("0.0") ? "" : value;
                case "runway" -> value.replaceFirst("^.*?0?(\\d\\d?)\\s*(\\w?)$", "$1$2");
                default -> value;
              });
    }
    return key.toString().toUpperCase(Locale.ROOT);
  }

  /**
   * Gives null if the count opens a new sum, and else what became of it.
   *
   * @param rest what else its row says
   * @param standsForRow whether a new sum is the first record that the row gives
   */
  @Nullable LeftAside add(SpecificRecord record, String rest, Row row, boolean standsForRow) {
    within("counts", parts.size() + 1L);
    String key = keyOf(record);
    long whole = RowIds.digest(key);
    long part = RowIds.digest(key + rest);
    long count = (Long) record.get(countIn(record));
    boolean opens = !totals.containsKey(whole);
    boolean again = !partsOfFile.add(part);
    boolean known = parts.containsKey(part);
    long replaced = parts.put(part, count);
    totals.addTo(whole, count - replaced);
    Open first = open.getOrDefault(whole, new Open(record, row, standsForRow && opens));
    open.put(whole, new Open(record, first.row, first.standsForRow));
    LeftAside twice = again && replaced != count ? LeftAside.CONTRADICTED : LeftAside.REPEATED;
    return known ? twice : opens ? null : LeftAside.SUMMED;
  }

  /** Sends the sums that have changed. A total of both operations goes as two halves. */
  void flush(TrafficFile.Sink sink) {
    long odd = 0;
    for (Map.Entry<Long, Open> each : open.entrySet()) {
      Open sum = each.getValue();
      long total = totals.get(each.getKey());
      sum.record.put(countIn(sum.record), total);
      if (sum.record instanceof MovementCount both && both.getOperation() == Operation.unknown) {
        // Odd movements go to each side in turn.
        odd += total % 2;
        both.setOperation(Operation.takeoff);
        both.setCount((total + odd % 2) / 2);
        var landings = MovementCount.newBuilder(both).setCount(total - both.getCount());
        sink.record(both, sum.row, sum.standsForRow);
        sink.record(landings.setOperation(Operation.landing).build(), sum.row, false);
      } else {
        sink.record(sum.record, sum.row, sum.standsForRow);
      }
    }
    open.clear();
    partsOfFile.clear();
  }

  private static int countIn(SpecificRecord record) {
    String name = record instanceof ExpectedCount ? "expected" : "count";
    return record.getSchema().getField(name).pos();
  }
}
