package dev.skymargin.engine.past;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes a monitor that has all that is known of one time on through later ones, a step at a time.
 * Each step gets the entries that tell of it, in the journal's order, and the edits of its time.
 */
final class Course {
  /** The journal is read again for each so many, as they wait in memory. */
  private static final int MOST_LINES = 100_000;

  private final Past past;
  private final Contents contents;
  private final List<Section> life;
  private final Run run;
  private final long afterOffset;
  private final Deque<Section> edits = new ArrayDeque<>();

  /** Counts that reach past the last step. A monitor takes them only up to its end, so again. */
  private final List<JournalLine> open = new ArrayList<>();

  /** By the end of the step that first needs them. */
  private final NavigableMap<Long, List<JournalLine>> waiting = new TreeMap<>();

  private long readToMs;
  private int lines;

  Course(Past past, Contents contents, List<Section> life, Run run, long afterOffset) {
    this.past = past;
    this.contents = contents;
    this.life = life;
    this.run = run;
    this.afterOffset = afterOffset;
    life.stream().filter(each -> each.edited && each.firstOffset > afterOffset).forEach(edits::add);
  }

  void walk(long fromMs, long toMs, long stepMs, Consumer<Assessment> visitor) {
    visitor.accept(run.conclude(Findings.Effort.STATUS_ONLY));
    readToMs = fromMs;
    for (long timeMs = fromMs; timeMs < toMs; ) {
      if (readToMs == timeMs) {
        read(timeMs, toMs, stepMs, timeMs == fromMs);
      }
      timeMs = endOfStep(timeMs + 1, stepMs, toMs);
      visitor.accept(stepTo(timeMs));
    }
  }

  private Assessment stepTo(long timeMs) {
    run.endAt(timeMs);
    open.addAll(Objects.requireNonNullElse(waiting.remove(timeMs), List.of()));
    open.sort(Comparator.comparingLong(JournalLine::getOffset));
    open.forEach(run::tell);
    open.removeIf(line -> !goesOn(Lines.content(line), timeMs));
    while (!edits.isEmpty() && edits.peek().startMs <= timeMs) {
      Section edit = edits.remove();
      Site site = Objects.requireNonNull(past.siteAfter(edit.firstOffset));
      List<SpecificRecord> entries = new ArrayList<>(site.journalBodies());
      entries.add(new RulesRaised(site.rules().number()));
      run.tell(edit.firstOffset, Instant.ofEpochMilli(edit.openedAtMs), entries);
    }
    return run.conclude(Findings.Effort.STATUS_ONLY);
  }

  /** Collects the entries of as many of the next steps as there is room for. */
  private void read(long doneMs, long toMs, long stepMs, boolean isFirst) {
    readToMs = toMs;
    lines = 0;
    for (Section section : life) {
      if (section.aboutFromMs > readToMs || section.aboutToMs <= doneMs) {
        continue;
      }
      contents.read(
          List.of(section),
          afterOffset,
          line -> {
            SpecificRecord content = Lines.content(line);
            EventTime about = Lines.about(content);
            if (about != null && (about.isAfter(doneMs) || (isFirst && goesOn(content, doneMs)))) {
              long firstMs = about.fromMs() == about.toMs() ? about.toMs() : about.fromMs() + 1;
              if (firstMs <= readToMs) {
                hold(endOfStep(Math.max(firstMs, doneMs + 1), stepMs, toMs), line);
              }
            }
          });
    }
  }

  private void hold(long stepEndMs, JournalLine line) {
    waiting.computeIfAbsent(stepEndMs, absent -> new ArrayList<>()).add(line);
    if (++lines > MOST_LINES && waiting.size() > 1) {
      lines -= waiting.pollLastEntry().getValue().size();
      readToMs = waiting.lastKey();
    }
  }

  /** The tracker's spells are short, and a second copy of one would count twice. */
  private static boolean goesOn(@Nullable SpecificRecord content, long timeMs) {
    EventTime about = Lines.about(content);
    return about != null && about.toMs() > timeMs && !(content instanceof Tracked);
  }

  private static long endOfStep(long timeMs, long stepMs, long lastMs) {
    return Math.min(lastMs, -Math.floorDiv(-timeMs, stepMs) * stepMs);
  }
}
