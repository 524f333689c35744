package dev.skymargin.engine.past;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Tick;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Where a time falls in a journal. */
final class Cut {
  /** The last entry that is not later. */
  long offset;

  /** The last whole tick up to there, or else the start of its section. */
  long lastTickOffset;

  /** The load that brought the first entry that is later. */
  @Nullable String load;

  private boolean found;

  private Cut() {}

  /** After the last entry that had been written by a time, which the first one had. */
  static Cut byWallClock(Contents contents, long timeMs) {
    Section section =
        contents.all().stream()
            .filter(each -> each.lastWrittenMs > timeMs)
            .findFirst()
            .orElse(contents.last());
    return section.openedAtMs > timeMs
        ? before(contents, section)
        : within(contents, section, (entry, content) -> isWrittenAfter(entry, timeMs));
  }

  /**
   * After the last entry before the site's own time passed a moment. So an edit takes effect at the
   * site's time when it was made.
   */
  static Cut bySiteTime(Contents contents, List<Section> life, long timeMs) {
    List<Section> onward = sinceTimeWentBack(life, timeMs);
    for (Section section : onward) {
      boolean goesOn = section.number != onward.get(0).number;
      if (goesOn
          && section.openedAtMs > timeMs
          && (section.live || contents.get(section.number - 1).live)) {
        return before(contents, section);
      }
      if (section.live && section.lastWrittenMs > timeMs) {
        return within(contents, section, (entry, content) -> isWrittenAfter(entry, timeMs));
      }
      if (!section.live && section.lastTrafficMs > timeMs) {
        return within(contents, section, (entry, content) -> isTrafficAfter(content, timeMs));
      }
    }
    return within(contents, life.get(life.size() - 1), (entry, content) -> false);
  }

  /** A site that has left the live clock passes some times twice, and the last pass stands. */
  static List<Section> sinceTimeWentBack(List<Section> life, long timeMs) {
    int first = life.size() - 1;
    while (first > 0 && !(life.get(first).wentBack && life.get(first).startMs <= timeMs)) {
      first--;
    }
    return life.subList(first, life.size());
  }

  private static Cut before(Contents contents, Section section) {
    return within(contents, contents.get(section.number - 1), (entry, content) -> false);
  }

  private static Cut within(
      Contents contents, Section section, BiPredicate<JournalEntry, SpecificRecord> isLater) {
    Cut cut = new Cut();
    // A site's first version holds for all that is loaded into it.
    boolean born = section.number == section.life;
    cut.offset = born ? section.firstOffset : section.firstOffset - 1;
    cut.lastTickOffset = section.firstOffset;
    contents.read(cut.offset + 1, section.lastOffset, line -> cut.visit(line, isLater));
    return cut;
  }

  private void visit(JournalLine line, BiPredicate<JournalEntry, SpecificRecord> isLater) {
    if (found) {
      return;
    }
    JournalEntry entry = line.getEntry();
    SpecificRecord content = Lines.content(line);
    if (entry != null && content != null && isLater.test(entry, content)) {
      found = true;
      load = entry.getLoad();
      return;
    }
    offset = line.getOffset();
    if (content instanceof Tick tick && !Boolean.TRUE.equals(tick.getBrief())) {
      lastTickOffset = offset;
    }
  }

  private static boolean isWrittenAfter(JournalEntry entry, long timeMs) {
    return entry.getWrittenAt().toEpochMilli() > timeMs;
  }

  private static boolean isTrafficAfter(SpecificRecord content, long timeMs) {
    Input input = Inputs.find(content);
    return input != null && input.isTraffic() && EventTime.of(content).toMs() > timeMs;
  }
}
