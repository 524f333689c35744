package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.replay.Prose;
import dev.skymargin.engine.state.Packer;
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

  private final Table entries;

  /** By attempt and offset, until the monitor has come to them. */
  private final Table sentences;

  private @Nullable Commit commit;

  ImportQueue(String siteId, Store store) {
    this.siteId = siteId;
    commits = Table.in(store, COMMITS);
    attempts = Table.in(store, siteId).part("import attempts");
    entries = Table.in(store, siteId).part("import entries");
    sentences = Table.in(store, siteId).part("import prose");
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

  /** That of the last assessment in the record up to the one in hand. Each is asked for in turn. */
  Prose proseAt(long offset) {
    Table own = sentences.part(requireNonNull(commit).attempt);
    Unpacker next = own.get(Packer.of(offset));
    if (next == null) {
      Unpacker last = own.get(LAST_PROSE);
      return last == null ? Prose.NONE : Prose.unpack(last);
    }
    Prose prose = Prose.unpack(next);
    own.delete(Packer.of(offset));
    own.put(LAST_PROSE, prose.pack());
    return prose;
  }

  void commit(ImportPart part, long kafkaOffset) {
    commit = new Commit(part.attempt(), part.offset(), part.shift(kafkaOffset));
    commits.put(
        Packer.of(siteId), Packer.of(commit.attempt).whole(commit.lastOffset).whole(commit.shift));
    dropAbandoned();
  }

  /** Once the site has a journal, no other attempt can become it. */
  void dropAbandoned() {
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

  /** The next few after an offset, which stay until each is removed. None before the commit. */
  List<Waiting> after(long offset, int most) {
    List<Waiting> next = new ArrayList<>();
    if (commit != null) {
      entries
          .part(commit.attempt)
          .forFirst(most, offset + 1, Long.MAX_VALUE, (key, value) -> next.add(unpack(key, value)));
    }
    return next;
  }

  void remove(Waiting entry) {
    entries.part(requireNonNull(commit).attempt).delete(Packer.of(entry.offset));
  }

  private JournalHash hashOf(ImportPart part) {
    Unpacker stored = attempts.get(Packer.of(part.attempt()));
    return stored == null ? new JournalHash() : new JournalHash(stored.bytes());
  }

  private void put(String attempt, Waiting entry) {
    Packer value = new Packer().flag(entry.readable).bytes(Unpacker.bytesIn(entry.value));
    entry.checkpoints.forEach(value::bytes);
    entries.part(attempt).put(Packer.of(entry.offset), value);
  }

  private static Waiting unpack(Unpacker key, Unpacker value) {
    Waiting entry =
        new Waiting(key.whole(), value.flag(), ByteBuffer.wrap(value.bytes()), new ArrayList<>());
    while (value.hasMore()) {
      entry.checkpoints.add(value.bytes());
    }
    return entry;
  }
}
