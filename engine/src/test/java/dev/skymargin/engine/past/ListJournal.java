package dev.skymargin.engine.past;

import dev.skymargin.engine.journal.Journal;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.util.List;
import java.util.function.Predicate;

/** A journal in a list, which may grow. It counts the lines that it gives out. */
final class ListJournal implements Journal {
  private final List<JournalEntry> entries;
  long linesRead;

  ListJournal(List<JournalEntry> entries) {
    this.entries = entries;
  }

  @Override
  public String siteId() {
    return "test";
  }

  @Override
  public void read(long fromOffset, Predicate<JournalLine> visitor) {
    for (int at = (int) fromOffset; at < entries.size(); at++) {
      linesRead++;
      if (!visitor.test(new JournalLine((long) at, entries.get(at), null, "", null))) {
        return;
      }
    }
  }
}
