package dev.skymargin.engine.replay;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of a journal that one model version decides.
 *
 * @param from when its first entry was written
 * @param to the same for its last
 */
public record Stretch(
    int modelVersion, long firstOffset, long lastOffset, Instant from, Instant to) {
  /** Follows a journal, line by line. */
  static final class Finder {
    private final List<Stretch> stretches = new ArrayList<>();
    private int version = Rules.FIRST.number();
    private Instant time = Instant.EPOCH;

    void add(JournalLine line) {
      JournalEntry entry = line.getEntry();
      if (entry != null) {
        time = entry.getWrittenAt();
        version =
            entry.getRules() == null ? version : Math.max(version, entry.getRules().getVersion());
      }
      int last = stretches.size() - 1;
      if (last >= 0 && stretches.get(last).modelVersion == version) {
        Stretch open = stretches.get(last);
        stretches.set(
            last, new Stretch(version, open.firstOffset, line.getOffset(), open.from, time));
      } else {
        stretches.add(new Stretch(version, line.getOffset(), line.getOffset(), time, time));
      }
    }

    /** Whether the last line is under rules that this release does not have. */
    boolean isInLaterRelease() {
      return version > Rules.NEWEST.number();
    }

    List<Stretch> found() {
      return List.copyOf(stretches);
    }
  }
}
