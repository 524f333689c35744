package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.time.Instant;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The journal entries that some figures rest on, summed up. */
public final class Basis {
  /** Stands for the file of a record that came straight from a producer. */
  public static final String NO_FILE = "a producer";

  private final SortedMap<String, Long> recordsBySource = new TreeMap<>();
  private long lastOffset = -1;
  private String lastHash = "";
  private long leftOut;
  private @Nullable Instant lastReceivedAt;

  /** Input records, by the file that they came from. Repeats and expired ones are among them. */
  public SortedMap<String, Long> recordsBySource() {
    return Collections.unmodifiableSortedMap(recordsBySource);
  }

  public long records() {
    return recordsBySource.values().stream().mapToLong(Long::longValue).sum();
  }

  public long lastOffset() {
    return lastOffset;
  }

  public String lastHash() {
    return lastHash;
  }

  public @Nullable Instant lastReceivedAt() {
    return lastReceivedAt;
  }

  /** Records about the time asked for, or before it, that came later. */
  public long lateRecords() {
    return leftOut;
  }

  void use(JournalLine line, boolean isRecord) {
    lastOffset = line.getOffset();
    lastHash = line.getHash();
    JournalEntry entry = line.getEntry();
    if (entry != null && isRecord) {
      recordsBySource.merge(requireNonNullElse(entry.getFile(), NO_FILE), 1L, Long::sum);
      lastReceivedAt = entry.getWrittenAt();
    }
  }

  void late() {
    leftOut++;
  }
}
