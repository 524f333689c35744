package dev.skymargin.engine.past;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.JournalEntry;
import java.time.Instant;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The input records that some figures rest on, summed up. */
public final class Basis {
  /** Stands for the file of a record that came straight from a producer. */
  public static final String NO_FILE = "a producer";

  private final SortedMap<String, Long> recordsBySource = new TreeMap<>();
  private long late;
  private @Nullable Long lastReceivedMs;

  /** By the file that they came from. Repeats and expired ones are among them. */
  public SortedMap<String, Long> recordsBySource() {
    return Collections.unmodifiableSortedMap(recordsBySource);
  }

  public long records() {
    return recordsBySource.values().stream().mapToLong(Long::longValue).sum();
  }

  public @Nullable Instant lastReceivedAt() {
    return lastReceivedMs == null ? null : Instant.ofEpochMilli(lastReceivedMs);
  }

  /** Records about the time asked for, or before it, that came later. */
  public long lateRecords() {
    return late;
  }

  void use(JournalEntry record) {
    recordsBySource.merge(requireNonNullElse(record.getFile(), NO_FILE), 1L, Long::sum);
    lastReceivedMs = record.getWrittenAt().toEpochMilli();
  }

  void use(Basis later) {
    later.recordsBySource.forEach(
        (source, count) -> recordsBySource.merge(source, count, Long::sum));
    lastReceivedMs = later.lastReceivedMs == null ? lastReceivedMs : later.lastReceivedMs;
  }

  void late() {
    late++;
  }

  Packer pack() {
    Packer out = new Packer().optionalWhole(lastReceivedMs);
    recordsBySource.forEach((source, count) -> out.text(source).whole(count));
    return out;
  }

  static Basis unpack(Unpacker in) {
    Basis basis = new Basis();
    basis.lastReceivedMs = in.optionalWhole();
    while (in.hasMore()) {
      basis.recordsBySource.put(in.text(), in.whole());
    }
    return basis;
  }
}
