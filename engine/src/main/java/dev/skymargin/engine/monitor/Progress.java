package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** How far a site's monitor has come: its one value that changes with every journal entry. */
final class Progress {
  /** The stored form of all of a site's state. Format 1 has no rules, as it is under the first. */
  private static final long FORMAT = 2;

  /** What the records so far have left here. */
  record Heard(
      @Nullable Long lastEventMs,
      @Nullable Long lastTrafficMs,
      long rejected,
      long tooOld,
      boolean unassessed,
      boolean informed) {
    static Heard unpack(Unpacker in) {
      return new Heard(
          in.optionalWhole(), in.optionalWhole(), in.whole(), in.whole(), in.flag(), in.flag());
    }

    Packer packInto(Packer out) {
      return out.optionalWhole(lastEventMs)
          .optionalWhole(lastTrafficMs)
          .whole(rejected)
          .whole(tooOld)
          .flag(unassessed)
          .flag(informed);
    }
  }

  private final Table table;
  private final Saver saver;
  private JournalHash hash = new JournalHash();

  long offset = -1;
  Rules rules = Rules.FIRST;
  @Nullable Long asOfMs;
  @Nullable Long lastEventMs;
  @Nullable Long lastTrafficMs;

  /** The site's first tick: a feed that never starts is silent from then. */
  @Nullable Long firstTickMs;

  long rejected;
  long tooOld;

  /** How often the site's traffic has been forgotten. */
  long lives;

  /** Whether subscribers were last told that the feed cannot be trusted. */
  boolean stale;

  /** Whether anything has happened since the last assessment. */
  boolean unassessed;

  /** Whether traffic, or a new version of the site, has come since the last assessment. */
  boolean informed;

  /** Time never passes this, in a run that looks back. It is not stored. */
  @Nullable Long endMs;

  Progress(Table table) {
    this.table = table;
    saver = table.saver(this::write);
    Unpacker value = table.get(new Packer());
    if (value == null) {
      return;
    }
    long format = value.whole();
    if (format > FORMAT) {
      throw new SiteMonitor.LaterRelease("the stored state has format " + format);
    }
    hash = new JournalHash(value.bytes());
    offset = value.whole();
    asOfMs = value.optionalWhole();
    lastEventMs = value.optionalWhole();
    lastTrafficMs = value.optionalWhole();
    firstTickMs = value.optionalWhole();
    rejected = value.whole();
    tooOld = value.whole();
    stale = value.flag();
    unassessed = value.flag();
    informed = value.flag();
    if (format > 1) {
      rules = known(value.whole());
      lives = value.whole();
    }
  }

  void changed() {
    saver.changed();
  }

  private void write() {
    table.put(
        new Packer(),
        Packer.of(FORMAT)
            .bytes(hash.bytes())
            .whole(offset)
            .optionalWhole(asOfMs)
            .optionalWhole(lastEventMs)
            .optionalWhole(lastTrafficMs)
            .optionalWhole(firstTickMs)
            .whole(rejected)
            .whole(tooOld)
            .flag(stale)
            .flag(unassessed)
            .flag(informed)
            .whole(rules.number())
            .whole(lives));
  }

  /** {@code content} is as {@link JournalHash#add} takes it. */
  void chain(long entryOffset, Object content) {
    hash.add(entryOffset, content);
    offset = entryOffset;
  }

  String hashHex() {
    return hash.hex();
  }

  long timeMs() {
    return requireNonNullElse(asOfMs, Timing.EARLIEST_MS);
  }

  /** Time never goes back. */
  void moveTo(long timeMs) {
    asOfMs = later(asOfMs, timeMs);
  }

  Heard heard() {
    return new Heard(lastEventMs, lastTrafficMs, rejected, tooOld, unassessed, informed);
  }

  void hear(Heard instead) {
    lastEventMs = instead.lastEventMs;
    lastTrafficMs = instead.lastTrafficMs;
    rejected = instead.rejected;
    tooOld = instead.tooOld;
    unassessed = instead.unassessed;
    informed = instead.informed;
  }

  /** Forgets the site's traffic. The journal, and so its hash, goes on. */
  void reset() {
    lives++;
    asOfMs = null;
    lastEventMs = null;
    lastTrafficMs = null;
    firstTickMs = null;
    rejected = 0;
    tooOld = 0;
  }

  /** To go on under other rules would publish figures that the journal does not give. */
  static Rules known(long version) {
    Rules rules = Rules.numbered(version);
    if (rules == null) {
      throw new SiteMonitor.LaterRelease("the journal is under model version " + version);
    }
    return rules;
  }

  static long later(@Nullable Long knownMs, long timeMs) {
    return knownMs == null ? timeMs : StrictMath.max(knownMs, timeMs);
  }

  static @Nullable Instant instant(@Nullable Long timeMs) {
    return timeMs == null ? null : Instant.ofEpochMilli(timeMs);
  }
}
