package dev.skymargin.engine.replay;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RecordHeader;
import dev.skymargin.schemas.RecordRow;
import dev.skymargin.schemas.RecordSeal;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes a site's record to an Avro container file: what was published, then the journal, then the
 * seal.
 */
public final class RecordWriter implements Closeable {
  static final int FORMAT = 1;

  /** Assessments repeat each other, and compress only within a block. */
  private static final int BLOCK_BYTES = 1 << 20;

  private final DataFileWriter<RecordRow> file;
  private final JournalHash hash = new JournalHash();
  private final NavigableMap<Long, List<Checkpoint>> checkpoints = new TreeMap<>();
  private long entries;
  private long assessments;
  private long alerts;

  /** {@code deflateLevel} runs from 1, the fastest, to 9. */
  public RecordWriter(OutputStream out, String siteId, Instant now, int deflateLevel)
      throws IOException {
    file =
        new DataFileWriter<>(AvroBytes.fileWriter(RecordRow.class))
            .setCodec(CodecFactory.deflateCodec(deflateLevel))
            .setSyncInterval(BLOCK_BYTES)
            .create(AvroBytes.schemaOf(RecordRow.class), out);
    append(new RecordHeader(FORMAT, siteId, now));
  }

  public void add(Assessment assessment) {
    assessments++;
    append(assessment);
  }

  public void add(Alert alert) {
    alerts++;
    append(alert);
  }

  /**
   * Comes before the journal, and is written with its entry. Of an idle site's renewals, the first
   * and the last say all.
   */
  public void add(Checkpoint checkpoint) {
    List<Checkpoint> same =
        checkpoints.computeIfAbsent(checkpoint.getJournalOffset(), offset -> new ArrayList<>());
    int count = same.size();
    if (count >= 2
        && renews(checkpoint, same.get(count - 1))
        && renews(checkpoint, same.get(count - 2))) {
      same.remove(count - 1);
    }
    same.add(checkpoint);
  }

  public void add(long offset, JournalEntry entry) {
    entries++;
    hash.add(offset, entry);
    append(new JournalLine(offset, entry, null, hash.hex(), takeCheckpoints(offset)));
  }

  public void addUnreadable(long offset, ByteBuffer value) {
    entries++;
    hash.add(offset, value);
    append(new JournalLine(offset, null, value, hash.hex(), takeCheckpoints(offset)));
  }

  /** Marks the file as whole. */
  public RecordSeal seal() {
    RecordSeal seal = new RecordSeal(entries, assessments, alerts, hash.hex());
    append(seal);
    return seal;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** With those whose own entry is missing, as they are the evidence of that. */
  private @Nullable List<Checkpoint> takeCheckpoints(long offset) {
    if (checkpoints.isEmpty() || checkpoints.firstKey() > offset) {
      return null;
    }
    Map<Long, List<Checkpoint>> due = checkpoints.headMap(offset, true);
    List<Checkpoint> taken = due.values().stream().flatMap(List::stream).toList();
    due.clear();
    return taken;
  }

  private static boolean renews(Checkpoint later, Checkpoint earlier) {
    return later.getKey().equals(earlier.getKey())
        && later.getJournalHash().equals(earlier.getJournalHash())
        && later.getPublishedHash().equals(earlier.getPublishedHash());
  }

  private void append(SpecificRecord item) {
    try {
      file.append(new RecordRow(item));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
