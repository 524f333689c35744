package dev.skymargin.engine.past;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.Journal;
import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteVersions;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.ZoneTable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A journal's table of contents. All its sections are stored but the last, which still grows. */
final class Contents {
  private final Journal journal;
  private final Table rows;
  private final Table files;
  private final Function<SiteSource, Site> parser;
  private final List<Section> sections = new ArrayList<>();
  private final JournalHash hash;
  private @Nullable Section open;
  private @Nullable SiteVersions known;

  Contents(Journal journal, Table table, Function<SiteSource, Site> parser) {
    this.journal = journal;
    this.parser = parser;
    rows = table.part("sections");
    files = table.part("site");
    rows.forEach((number, row) -> sections.add(Section.unpack((int) number.whole(), row)));
    hash = sections.isEmpty() ? new JournalHash() : new JournalHash(last().lastHash);
  }

  /** Reads what the journal has gained. */
  void update() {
    journal.read(
        lastOffset() + 1,
        line -> {
          add(line);
          return true;
        });
  }

  /** −1 for an empty journal. */
  long lastOffset() {
    return sections.isEmpty() ? -1 : last().lastOffset;
  }

  List<Section> all() {
    return sections;
  }

  Section get(int number) {
    return sections.get(number);
  }

  Section last() {
    return sections.get(sections.size() - 1);
  }

  /** How many will not change again. */
  int closed() {
    return sections.size() - (open == null ? 0 : 1);
  }

  /** The last that starts at an offset or before it. */
  Section holding(long offset) {
    int number = sections.size() - 1;
    while (number > 0 && get(number).firstOffset > offset) {
      number--;
    }
    return get(number);
  }

  /** Those from a site's first version to its removal. */
  List<Section> life(int first) {
    return sections.stream().filter(section -> section.life == first).toList();
  }

  /** Visits the lines from one offset to another, both included. */
  void read(long fromOffset, long toOffset, Consumer<JournalLine> visitor) {
    if (fromOffset <= toOffset) {
      journal.read(
          fromOffset,
          line -> {
            if (line.getOffset() <= toOffset) {
              visitor.accept(line);
            }
            return line.getOffset() < toOffset;
          });
    }
  }

  /** Visits the lines of some sections, in order, that come after an offset. */
  void read(List<Section> some, long afterOffset, Consumer<JournalLine> visitor) {
    for (int first = 0, last = 0; first < some.size(); first = ++last) {
      while (last + 1 < some.size() && some.get(last + 1).number == some.get(last).number + 1) {
        last++;
      }
      read(
          Math.max(afterOffset + 1, some.get(first).firstOffset),
          some.get(last).lastOffset,
          visitor);
    }
  }

  /** The version that is in force at the end. */
  @Nullable Site site() {
    return sections.isEmpty() ? null : versions(last()).site();
  }

  private SiteVersions versions(Section section) {
    if (known == null) {
      known = new SiteVersions(journal.siteId(), files, section.rules, parser);
    }
    return known;
  }

  private void add(JournalLine line) {
    JournalEntry entry = line.getEntry();
    SpecificRecord content = entry == null ? null : Entries.content(entry);
    boolean edits =
        content instanceof SiteApplied
            || content instanceof SiteRemoved
            || content instanceof RulesRaised
            || content instanceof ZoneTable;
    if (open != null && (edits || open.isFull())) {
      rows.put(Packer.of(open.number), open.pack());
      open = null;
    }
    Section section = open;
    if (section == null) {
      Section before = sections.isEmpty() ? null : last();
      long timeMs =
          entry != null
              ? entry.getWrittenAt().toEpochMilli()
              : before == null ? Long.MIN_VALUE : before.lastWrittenMs;
      section = new Section(before, line.getOffset(), timeMs);
      sections.add(section);
      open = section;
    }
    if (content != null && (edits || content instanceof SiteChunk)) {
      follow(content, section);
    }
    if (entry != null && content != null) {
      section.add(line.getOffset(), entry, content);
    }
    hash.add(
        line.getOffset(),
        entry != null ? entry : requireNonNullElse(line.getUnreadable(), ByteBuffer.allocate(0)));
    section.lastOffset = line.getOffset();
    section.lastHash = hash.bytes();
  }

  /** After a restart the last section's entries come again, which changes nothing. */
  private void follow(SpecificRecord content, Section section) {
    SiteVersions versions = versions(section);
    if (content instanceof SiteChunk chunk) {
      versions.add(chunk);
      return;
    }
    if (content instanceof SiteApplied applied) {
      versions.apply(applied.getVersion());
    } else if (content instanceof SiteRemoved) {
      versions.clear();
    } else if (content instanceof ZoneTable zone) {
      versions.learn(zone);
    } else if (content instanceof RulesRaised raised
        && raised.getVersion() > section.rules.number()) {
      // A run refuses those of a later release, when it comes to them.
      section.rules = requireNonNullElse(Rules.numbered(raised.getVersion()), Rules.NEWEST);
      versions.raiseTo(section.rules);
    }
    section.openWith(versions.site());
  }
}
