package dev.skymargin.app.server.history;

import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where on its topic to find the assessment that a site had at any moment. One is marked whenever
 * the last mark is {@link #REACH} offsets back, so a search reads no more than that, however many
 * sites share the partition.
 */
public final class Bookmarks {
  static final int REACH = 200;

  /** {@code life} grows when the site's time goes back, as its chart then begins again. */
  private record Head(
      long life, long marked, long offset, long timeMs, long journalOffset, String version) {}

  private final Table table;
  private final Map<String, Head> heads = new HashMap<>();

  public Bookmarks(Store store) {
    table = Table.in(store, "bookmarks");
  }

  /**
   * Takes the assessment at an offset of the topic. One that it has had already changes nothing.
   */
  public synchronized void add(Assessment assessment, long offset) {
    Instant asOf = assessment.getAsOf();
    Head before = head(assessment.getSite());
    if (before != null && offset <= before.offset) {
      return;
    }
    Table site = table.part(assessment.getSite());
    long timeMs = asOf == null ? Timing.EARLIEST_MS : asOf.toEpochMilli();
    boolean goesOn = before != null && timeMs >= before.timeMs;
    long life = before != null && goesOn ? before.life : offset;
    String version = assessment.getSiteVersion();
    if (before == null || !before.version.equals(version)) {
      site.part("versions")
          .put(Packer.of(version), Packer.of(before == null ? 0 : before.journalOffset));
    }
    if (assessment.getUnwatchedFrom() != null) {
      site.part("gaps")
          .put(Packer.of(-assessment.getUnwatchedFrom().toEpochMilli()), Packer.of(timeMs));
    }
    long marked =
        before != null && goesOn && offset - before.marked < REACH ? before.marked : offset;
    if (marked == offset) {
      // Negated, as a scan goes forward and the latest mark is wanted.
      site.part("times " + life).put(Packer.of(-timeMs), Packer.of(offset));
      site.part("entries")
          .put(Packer.of(-assessment.getJournalOffset()).whole(-offset), Packer.of(offset));
      site.put(
          Packer.of("head"),
          Packer.of(life)
              .whole(offset)
              .whole(timeMs)
              .whole(assessment.getJournalOffset())
              .text(version));
    }
    heads.put(
        assessment.getSite(),
        new Head(life, marked, offset, timeMs, assessment.getJournalOffset(), version));
  }

  /** The offset of the last mark that is as of a time or earlier. */
  synchronized OptionalLong before(String siteId, Instant time) {
    Head head = head(siteId);
    return head == null
        ? OptionalLong.empty()
        : first(table.part(siteId).part("times " + head.life), -time.toEpochMilli());
  }

  /** The same by the journal entry that an assessment rests on. */
  synchronized OptionalLong before(String siteId, long journalOffset) {
    return first(table.part(siteId).part("entries"), -journalOffset);
  }

  /**
   * The journal offset of the last assessment before a version of the site came into force, or 0.
   */
  synchronized long entryBefore(String siteId, String version) {
    Unpacker stored = table.part(siteId).part("versions").get(Packer.of(version));
    return stored == null ? 0 : stored.whole();
  }

  /** Whether a time lies in a gap that a later assessment has told of. */
  synchronized boolean isInGap(String siteId, Instant time) {
    OptionalLong endMs =
        first(table.part(siteId).part("gaps"), -time.minus(Freshness.OLDEST).toEpochMilli());
    return endMs.isPresent() && time.toEpochMilli() < endMs.getAsLong();
  }

  private static OptionalLong first(Table marks, long from) {
    long[] offset = {0};
    return marks.forFirst(1, from, Long.MAX_VALUE, (key, value) -> offset[0] = value.whole()) == 0
        ? OptionalLong.empty()
        : OptionalLong.of(offset[0]);
  }

  private @Nullable Head head(String siteId) {
    Head head = heads.get(siteId);
    Unpacker stored = head != null ? null : table.part(siteId).get(Packer.of("head"));
    if (stored == null) {
      return head;
    }
    long life = stored.whole();
    long marked = stored.whole();
    return new Head(life, marked, marked, stored.whole(), stored.whole(), stored.text());
  }
}
