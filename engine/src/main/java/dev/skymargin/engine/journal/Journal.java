package dev.skymargin.engine.journal;

import dev.skymargin.schemas.JournalLine;
import java.util.function.Predicate;

/** One site's journal, wherever it is kept. It may grow, but what it has never changes. */
public interface Journal {
  String siteId();

  /**
   * Visits the lines from an offset on, in order, while the visitor returns true. They may lack
   * their hashes.
   */
  void read(long fromOffset, Predicate<JournalLine> visitor);
}
