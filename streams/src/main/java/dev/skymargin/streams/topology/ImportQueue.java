package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.replay.Prose;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.JournalEntry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one site that wait in the store: those of an import until its commit, and then
 * until the monitor has come to them. What arrives meanwhile waits behind them. So an import needs
 * no long transaction, which would hold up every other site on the partition.
 */
final class ImportQueue {
  /** No site has this id. One table for all, so that a new task finds the imports under way. */
  private static final String COMMITS = "/imports";

  /** The key of the last prose that was taken. No entry has this offset. */
  private static final Packer LAST_PROSE = Packer.of(-1);

  /** Each row costs a write and a delete in the changelog, so it holds many entries. */
  private static final int ROW_BYTES = 64 << 10;

  /**
   * Starts a row. Release 0.2 has one entry in each, and starts with a flag, which is never this.
   */
  private static final long OF_MANY = 1;

  /**
   * An entry that waits.
   *
   * @param readable whether the value is to be decoded
   */
  record Waiting(long offset, boolean readable, ByteBuffer value, List<byte[]> checkpoints) {}

  private record Commit(String attempt, long lastOffset, long shift) {}

  private final String siteId;
  private final Table commits;

  /** The running hash of each attempt that is not yet decided. */
  private final Table attempts;

  /** By attempt, in rows, each under the offset of its last entry. */
  private final Table entries;

  /** By attempt and offset, until the monitor has come to them. */
  private final Table sentences;

  private final Saver saver;
  private @Nullable Commit commit;

  /** The row that is not stored yet. */
  private final List<Waiting> row = new ArrayList<>();

  private String rowAttempt = "";
  private int rowBytes;

  /** That of the record's next assessment, or −1 until it is looked up. */
  private long nextPublishedOffset = -1;

  private @Nullable Prose lastProse;

  ImportQueue(String siteId, Store store) {
    this.siteId = siteId;
    commits = Table.in(store, COMMITS);
    attempts = Table.in(store, siteId).part("import attempts");
    entries = Table.in(store, siteId).part("import entries");
    sentences = Table.in(store, siteId).part("import prose");
    saver = entries.saver(this::storeRow);
    Unpacker stored = commits.get(Packer.of(siteId));
    commit = stored == null ? null : new Commit(stored.text(), stored.whole(), stored.whole());
  }

  static List<String> importedSites(Store store) {
    List<String> sites = new ArrayList<>();
    Table.in(store, COMMITS).forEach((site, commit) -> sites.add(site.text()));
    return sites;
  }

  boolean isCommitted() {
    return commit != null;
  }

  /** That of the record's last entry, or −1 if the site was not imported. */
  long lastImportedOffset() {
    return commit == null ? -1 : commit.lastOffset;
  }

  /** The offset in the site's journal of an ordinary entry. */
  long journalOffset(long kafkaOffset) {
    return commit == null ? kafkaOffset : kafkaOffset + commit.shift;
  }

  /** {@code content} is as {@link JournalHash#add} takes it. */
  void stage(ImportPart part, byte[] value, Object content) {
    JournalHash hash = hashOf(part);
    hash.add(part.offset(), content);
    attempts.put(Packer.of(part.attempt()), new Packer().bytes(hash.bytes()));
    put(
        part.attempt(),
        new Waiting(
            part.offset(),
            content instanceof JournalEntry,
            ByteBuffer.wrap(value),
            part.checkpoints()));
    if (part.prose() != null) {
      sentences.part(part.attempt()).put(Packer.of(part.offset()), part.prose().pack());
    }
  }

  /**
   * Whether what was staged is, entry for entry, the journal that the importer verified, with its
   * words.
   */
  boolean isWhole(ImportPart check) {
    return hashOf(check).hex().equals(check.hash())
        && sentences.part(check.attempt()).get(Packer.of(check.offset())) != null;
  }

  /**
   * The first offset from one on at which the record has an assessment, or the greatest long. The
   * offsets that are asked for never fall.
   */
  long nextPublished(long offset) {
    if (nextPublishedOffset < offset) {
      nextPublishedOffset = Long.MAX_VALUE;
      ownSentences()
          .forFirst(1, offset, Long.MAX_VALUE, (key, prose) -> nextPublishedOffset = key.whole());
    }
    return nextPublishedOffset;
  }

  /** That of the last assessment in the record up to the one in hand. Each is asked for in turn. */
  Prose proseAt(long offset) {
    if (nextPublished(offset) == offset) {
      lastProse = Prose.unpack(requireNonNull(ownSentences().get(Packer.of(offset))));
      ownSentences().delete(Packer.of(offset));
      ownSentences().put(LAST_PROSE, lastProse.pack());
      nextPublishedOffset = -1;
    } else if (lastProse == null) {
      Unpacker stored = ownSentences().get(LAST_PROSE);
      lastProse = stored == null ? Prose.NONE : Prose.unpack(stored);
    }
    return lastProse;
  }

  void commit(ImportPart part, long kafkaOffset) {
    commit = new Commit(part.attempt(), part.offset(), part.shift(kafkaOffset));
    commits.put(
        Packer.of(siteId), Packer.of(commit.attempt).whole(commit.lastOffset).whole(commit.shift));
    dropAbandoned();
  }

  /** Once the site has a journal, no other attempt can become it. */
  void dropAbandoned() {
    saver.saveNow();
    List<String> all = new ArrayList<>();
    attempts.forEach((attempt, hash) -> all.add(attempt.text()));
    all.stream()
        .filter(attempt -> commit == null || !attempt.equals(commit.attempt))
        .forEach(
            attempt -> {
              entries.part(attempt).clear();
              sentences.part(attempt).clear();
            });
    attempts.clear();
  }

  /** After the commit. */
  void add(Waiting entry) {
    put(requireNonNull(commit).attempt, entry);
  }

  /** The next few after an offset, which stay until they are removed. None before the commit. */
  List<Waiting> after(long offset) {
    saver.saveNow();
    List<Waiting> next = new ArrayList<>();
    if (commit != null) {
      entries
          .part(commit.attempt)
          .forFirst(
              1, offset + 1, Long.MAX_VALUE, (key, value) -> unpack(key.whole(), value, next));
    }
    next.removeIf(entry -> entry.offset <= offset);
    return next;
  }

  /** Takes the last of those few, once all are applied. */
  void removeUpTo(Waiting last) {
    entries.part(requireNonNull(commit).attempt).delete(Packer.of(last.offset));
  }

  private Table ownSentences() {
    return sentences.part(requireNonNull(commit).attempt);
  }

  private JournalHash hashOf(ImportPart part) {
    Unpacker stored = attempts.get(Packer.of(part.attempt()));
    return stored == null ? new JournalHash() : new JournalHash(stored.bytes());
  }

  private void put(String attempt, Waiting entry) {
    int bytes = entry.value.remaining();
    for (byte[] checkpoint : entry.checkpoints) {
      bytes += checkpoint.length;
    }
    if (!attempt.equals(rowAttempt) || rowBytes + bytes > ROW_BYTES) {
      saver.saveNow();
    }
    row.add(entry);
    rowAttempt = attempt;
    rowBytes += bytes;
    saver.changed();
  }

  private void storeRow() {
    Packer value = new Packer().small(OF_MANY);
    for (Waiting entry : row) {
      value
          .small(entry.offset)
          .flag(entry.readable)
          .bytes(Unpacker.bytesIn(entry.value))
          .small(entry.checkpoints.size());
      entry.checkpoints.forEach(value::bytes);
    }
    entries.part(rowAttempt).put(Packer.of(row.get(row.size() - 1).offset), value);
    row.clear();
    rowBytes = 0;
  }

  private static void unpack(long lastOffset, Unpacker row, List<Waiting> out) {
    long form = row.small();
    while (row.hasMore()) {
      boolean many = form == OF_MANY;
      Waiting entry =
          new Waiting(
              many ? row.small() : lastOffset,
              many ? row.flag() : form != 0,
              ByteBuffer.wrap(row.bytes()),
              new ArrayList<>());
      for (long left = many ? row.small() : Long.MAX_VALUE; left > 0 && row.hasMore(); left--) {
        entry.checkpoints.add(row.bytes());
      }
      out.add(entry);
    }
  }
}
