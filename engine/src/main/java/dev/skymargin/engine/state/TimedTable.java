package dev.skymargin.engine.state;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A table whose keys start with a time. It is kept in {@link Blocks}. */
public final class TimedTable {
  private static final long HOUR_MS = 3_600_000;
  private static final byte[] NOTHING = {};

  @SuppressWarnings("ArrayRecordComponent") // Rows are only ever compared by their form.
  private record Row(long timeMs, byte[] key, byte[] value) {
    static Row of(byte[] key, byte[] value) {
      return new Row(Unpacker.of(key).whole(), key, value);
    }
  }

  private static final Blocks.Form<Row> FORM =
      new Blocks.Form<>() {
        @Override
        public long timeMs(Row row) {
          return row.timeMs;
        }

        @Override
        public int compare(Row one, Row other) {
          return Arrays.compareUnsigned(one.key, other.key);
        }

        @Override
        public void pack(Row row, Packer out) {
          out.bytes(row.key).bytes(row.value);
        }

        @Override
        public Row unpack(Unpacker in) {
          return Row.of(in.bytes(), in.bytes());
        }
      };

  private final Blocks<Row> rows;

  public TimedTable(Table table) {
    this(table, HOUR_MS);
  }

  /** {@code usualRangeMs} sets the length of a block, and so must never change. */
  public TimedTable(Table table, long usualRangeMs) {
    rows = new Blocks<>(table.part("blocks"), Math.max(HOUR_MS, usualRangeMs), FORM);
    // Format 1 has each row under its own key.
    table.drainTimed((key, value) -> rows.put(Row.of(key, value)));
  }

  public @Nullable Unpacker get(Packer key) {
    Row row = rows.get(Row.of(key.toBytes(), NOTHING));
    return row == null ? null : Unpacker.of(row.value);
  }

  public void put(Packer key, Packer value) {
    rows.put(Row.of(key.toBytes(), value.toBytes()));
  }

  public void delete(Packer key) {
    rows.remove(Row.of(key.toBytes(), NOTHING));
  }

  /** Visits the rows in {@code [fromMs, toMs)}, in key order. The visitor must not change them. */
  public void forEach(long fromMs, long toMs, BiConsumer<Unpacker, Unpacker> visitor) {
    forFirst(Integer.MAX_VALUE, fromMs, toMs, visitor);
  }

  /** Visits at most so many of those. */
  public void forFirst(int most, long fromMs, long toMs, BiConsumer<Unpacker, Unpacker> visitor) {
    int[] visited = {0};
    rows.scan(
        fromMs,
        toMs,
        null,
        row -> {
          visitor.accept(Unpacker.of(row.key), Unpacker.of(row.value));
          return ++visited[0] < most;
        });
  }

  public void forget(long fromMs, long toMs) {
    rows.forget(fromMs, toMs, row -> {});
  }

  public void clear() {
    rows.clear();
  }
}
