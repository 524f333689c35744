package dev.skymargin.connectors.files;

import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the counts of one load that differ only in what no record holds, such as the airline. A
 * monitor would take each for a correction of the one before.
 */
public final class CountSums {
  private static final int MOST_PARTS = 4_000_000;
  private static final long MOST_IN_A_COUNT = 10_000_000;

  private static final class Sum {
    private long total;
    private boolean sent;

    /** The rest is held until the end of the file. */
    private @Nullable SpecificRecord record;

    private Row row = NO_ROW;
    private boolean standsForRow;
  }

  private static final Row NO_ROW = new Row(0, List.of());

  private final Map<Long, Sum> sums = new HashMap<>();
  private final Map<Long, Long> parts = new HashMap<>();
  private final Set<Long> partsOfFile = new HashSet<>();
  private final List<Sum> changed = new ArrayList<>();
  private final RowIds digests = new RowIds();

  /** What a count did. */
  enum Effect {
    OPENED,
    ADDED,
    REPLACED,
    /** It replaced another number of the same file. */
    CONTRADICTED
  }

  static boolean isCount(InputTopic kind) {
    return kind == InputTopic.MOVEMENT_COUNTS
        || kind == InputTopic.REGISTER_COUNTS
        || kind == InputTopic.EXPECTED_COUNTS;
  }

  /** A wrong count goes on alone, to be rejected, and does not spoil a sum. */
  static boolean isSound(SpecificRecord record) {
    long count = (Long) record.get(countIn(record));
    return count >= 0 && count <= MOST_IN_A_COUNT;
  }

  /**
   * @param rest what else its row says
   * @param standsForRow whether a new sum is the first record that the row gives
   */
  Effect add(SpecificRecord record, String rest, Row row, boolean standsForRow, String file) {
    if (parts.size() == MOST_PARTS) {
      throw new FileException(
          file, "a load may have 4 million counts; load a year or an airport at a time");
    }
    StringBuilder key = new StringBuilder(record.getSchema().getName());
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value =
          field.pos() == countIn(record) || field.name().equals("source")
              ? null
              : record.get(field.pos());
      key.append('\n')
          .append(
              value instanceof Instant time
                  ? time.toEpochMilli()
                  : value instanceof Double mass && mass == 0
                      ? null
                      : value != null && field.name().equals("runway")
                          ? value.toString().replaceFirst("^.*?0?(\\d\\d?)\\s*(\\w?)$", "$1$2")
                          : value);
    }
    String same = key.toString().toUpperCase(Locale.ROOT);
    long count = (Long) record.get(countIn(record));
    long part = digests.digest(same + rest);
    Long replaced = parts.put(part, count);
    boolean again = !partsOfFile.add(part);
    Sum sum = sums.computeIfAbsent(digests.digest(same), first -> new Sum());
    sum.total += count - (replaced == null ? 0 : replaced);
    Effect effect =
        replaced != null
            ? (again && replaced != count ? Effect.CONTRADICTED : Effect.REPLACED)
            : sum.sent || sum.record != null ? Effect.ADDED : Effect.OPENED;
    if (sum.record == null) {
      sum.row = row;
      sum.standsForRow = standsForRow && effect == Effect.OPENED;
      changed.add(sum);
    }
    sum.record = record;
    return effect;
  }

  /** Sends the sums that have changed. A total of both operations goes as two halves. */
  void flush(TrafficFile.Sink sink) {
    long odd = 0;
    for (Sum sum : changed) {
      SpecificRecord record = Objects.requireNonNull(sum.record);
      record.put(countIn(record), sum.total);
      MovementCount landings = null;
      if (record instanceof MovementCount both && both.getOperation() == Operation.unknown) {
        // Odd movements go to each side in turn.
        odd += sum.total % 2;
        both.setCount((sum.total + odd % 2) / 2);
        both.setOperation(Operation.takeoff);
        landings =
            MovementCount.newBuilder(both)
                .setOperation(Operation.landing)
                .setCount(sum.total - both.getCount())
                .build();
      }
      if (sum.standsForRow) {
        sink.record(record, sum.row);
      } else {
        sink.another(record, sum.row);
      }
      if (landings != null) {
        sink.another(landings, sum.row);
      }
      sum.record = null;
      sum.row = NO_ROW;
      sum.sent = true;
    }
    changed.clear();
    partsOfFile.clear();
  }

  private static int countIn(SpecificRecord record) {
    return record
        .getSchema()
        .getField(record instanceof ExpectedCount ? "expected" : "count")
        .pos();
  }
}
