package dev.skymargin.engine.past;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Brings a monitor to any entry of a journal, from the snapshot before its section. */
final class Runs {
  private final String siteId;
  private final Contents contents;
  private final Function<SiteSource, Site> parser;
  private final Snapshots snapshots;
  private final Table rows;

  /** For each section with a snapshot after it: whether one of its records replaced another. */
  private final List<Boolean> corrects = new ArrayList<>();

  Runs(String siteId, Contents contents, Store store, Function<SiteSource, Site> parser) {
    this.siteId = siteId;
    this.contents = contents;
    this.parser = parser;
    snapshots = new Snapshots(store, Packer.of(siteId).text("snapshots"));
    rows = Table.in(store, siteId).part("runs");
    rows.forEach((number, row) -> corrects.add(row.flag()));
  }

  /** Makes the next snapshot. False if there is none to make. */
  boolean snapshotNext() {
    int number = corrects.size();
    if (number >= contents.closed()) {
      return false;
    }
    Section section = contents.get(number);
    // Each starts afresh, so one that a crash cut short is made again with the very same keys.
    Snapshots.Copy state = snapshots.open(number);
    Run run = new Run(siteId, state, parser, null);
    contents.read(section.firstOffset, section.lastOffset, line -> run.apply(line, section));
    run.settle();
    state.save();
    rows.put(Packer.of(number), new Packer().flag(run.hasCorrected()));
    corrects.add(run.hasCorrected());
    return true;
  }

  /** Whether a record in it may take back one of another time. */
  boolean mayCorrect(Section section) {
    snapshotBefore(section.number + 1);
    return section.number >= corrects.size() || corrects.get(section.number);
  }

  /** A monitor that has taken the entries up to an offset, and assessed those from another. */
  Run to(long lastOffset, long looksFrom) {
    Section first = contents.holding(Math.min(lastOffset, looksFrom));
    snapshotBefore(first.number);
    return feed(
        new Run(siteId, snapshots.open(first.number), parser, null), first, lastOffset, looksFrom);
  }

  /** A monitor at the end of a section that is closed. */
  Run after(Section section) {
    snapshotBefore(section.number + 1);
    return new Run(siteId, snapshots.open(section.number + 1), parser, null);
  }

  /** As {@link #to}, but from the journal's start, so that it has all the alerts. */
  Run fromTheStart(long lastOffset, long looksFrom, @Nullable Site other) {
    return feed(
        new Run(siteId, new MemoryStore(), parser, other), contents.get(0), lastOffset, looksFrom);
  }

  private Run feed(Run run, Section first, long lastOffset, long looksFrom) {
    run.looksFrom = looksFrom;
    Section[] section = {first};
    contents.read(
        first.firstOffset,
        lastOffset,
        line -> {
          if (line.getOffset() > section[0].lastOffset) {
            section[0] = contents.get(section[0].number + 1);
          }
          run.apply(line, section[0]);
        });
    return run;
  }

  private void snapshotBefore(int section) {
    boolean more = true;
    while (more && corrects.size() < section) {
      more = snapshotNext();
    }
  }
}
