package dev.skymargin.streams.topology;

import java.util.ArrayList;
import java.util.List;

/** The records that gather for one turn. */
final class Inbox {
  private static final int MOST_RECORDS = 1000;
  private static final int MOST_BYTES = 4 << 20;

  private List<JournalRecord> records = new ArrayList<>();
  private long bytes;

  void add(JournalRecord entry) {
    records.add(entry);
    bytes += entry.record().value().length;
  }

  boolean isFull() {
    return records.size() >= MOST_RECORDS || bytes >= MOST_BYTES;
  }

  List<JournalRecord> takeAll() {
    List<JournalRecord> all = records;
    records = new ArrayList<>();
    bytes = 0;
    return all;
  }
}
