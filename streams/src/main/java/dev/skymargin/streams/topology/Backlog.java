package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The records of a site that its task has taken from the journal topic, and its monitor has not
 * applied. They wait in the store in numbered batches, so that the partition can go on.
 */
final class Backlog {
  /** No site has these ids. The first has a row for each site that is behind. */
  private static final String HEADS = "/backlogs";

  private static final String BATCHES = "/batches";
  private static final int PIECE_BYTES = 256 << 10;

  private final Packer site;
  private final Table heads;
  private final Table batches;
  private long first;
  private long next;

  /** The batch that has the last removal of the site, and its offset there. */
  private long removalBatch = -1;

  private long removalOffset = -1;
  private boolean held;

  private long records;

  Backlog(String siteId, Store store) {
    site = Packer.of(siteId);
    heads = Table.in(store, HEADS);
    batches = Table.in(store, BATCHES).part(siteId);
    Unpacker head = heads.get(site);
    if (head != null) {
      first = head.whole();
      next = head.whole();
      removalBatch = head.whole();
      removalOffset = head.whole();
      held = head.flag();
      records = head.whole();
    }
  }

  static List<String> sites(Store store) {
    List<String> sites = new ArrayList<>();
    Table.in(store, HEADS).forEach((site, head) -> sites.add(site.text()));
    return sites;
  }

  boolean isEmpty() {
    return first == next;
  }

  long records() {
    return records;
  }

  /** That of the last removal that waits, or −1. */
  long removalOffset() {
    return removalBatch >= first ? removalOffset : -1;
  }

  /** Whether a {@link Hold} has been published, and not withdrawn. */
  boolean isHeld() {
    return held;
  }

  void setHeld(boolean now) {
    held = now;
    save();
  }

  /** {@code removal} is the offset of the last removal among the records, or −1. */
  void add(List<JournalRecord> batch, long removal, long nowMs) {
    records += batch.size();
    Packer all = new Packer();
    batch.forEach(record -> record.pack(all));
    byte[] bytes = all.toBytes();
    for (int from = 0; from < bytes.length; from += PIECE_BYTES) {
      byte[] piece = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + PIECE_BYTES));
      batches.put(Packer.of(next).whole(from), Packer.of(nowMs).bytes(piece));
    }
    if (removal >= 0) {
      removalBatch = next;
      removalOffset = removal;
    }
    next++;
    save();
  }

  /** Since when its first batch has waited. It must have one. */
  long sinceMs() {
    long[] sinceMs = {0};
    batches.forFirst(1, first, first + 1, (key, piece) -> sinceMs[0] = piece.whole());
    return sinceMs[0];
  }

  /** Reads the first batches until there is enough for a turn, and says how many it read. */
  int read(Inbox into) {
    int count = 0;
    for (; first + count < next && !into.isFull(); count++) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      batches.forEach(
          first + count,
          first + count + 1,
          (key, piece) -> {
            piece.whole();
            bytes.writeBytes(piece.bytes());
          });
      for (Unpacker in = Unpacker.of(bytes.toByteArray()); in.hasMore(); ) {
        into.add(JournalRecord.unpack(in));
      }
    }
    return count;
  }

  /** Removes so many batches, which have so many records. */
  void removeFirst(int count, int theirRecords) {
    if (count > 0) {
      records -= theirRecords;
      List<Packer> keys = new ArrayList<>();
      batches.forEach(
          first,
          first + count,
          (key, piece) -> keys.add(Packer.of(key.whole()).whole(key.whole())));
      keys.forEach(batches::delete);
      first += count;
      save();
    }
  }

  private void save() {
    if (isEmpty() && !held) {
      heads.delete(site);
    } else {
      heads.put(
          site,
          Packer.of(first)
              .whole(next)
              .whole(removalBatch)
              .whole(removalOffset)
              .flag(held)
              .whole(records));
    }
  }
}
