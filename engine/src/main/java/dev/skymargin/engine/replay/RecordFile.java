package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.Journal;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RecordHeader;
import dev.skymargin.schemas.RecordRow;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.SeekableFileInput;
import org.apache.avro.file.SeekableInput;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** An exported record. It is streamed, any number of times and side by side. */
public final class RecordFile implements Journal {
  private interface Source {
    SeekableInput open() throws IOException;
  }

  private final Source source;
  private final String name;
  private final RecordHeader header;

  /** Where each block of the journal that has been read starts in the file, by its first line. */
  private final NavigableMap<Long, Long> blocks = new ConcurrentSkipListMap<>();

  /** Where the first of them starts, or −1 until a cursor has come to it. */
  private volatile long journalStart = -1;

  /**
   * Reads the header. {@code name} is what messages call the record.
   *
   * @throws RecordException if the file is no record that this release can read
   */
  public RecordFile(Path path, String name) {
    this(
        () -> {
          if (!Files.isRegularFile(path)) {
            throw new NoSuchFileException(name);
          }
          return new SeekableFileInput(path.toFile());
        },
        name);
  }

  /** The same for a copy that lasts only as long as this process needs it. */
  public RecordFile(ScratchFile copy, String name) {
    this(() -> copy.input(0), name);
  }

  private RecordFile(Source source, String name) {
    this.source = source;
    this.name = name;
    try (Rows<Object> rows = rows(Object.class)) {
      if (!(rows.take() instanceof RecordHeader first)) {
        throw new RecordException(name + " does not start with a record's header");
      }
      header = first;
    }
    if (header.getFormat() > RecordWriter.FORMAT) {
      throw new RecordException(
          name
              + " has format "
              + header.getFormat()
              + ", from a later Skymargin\nUpgrade this one.");
    }
  }

  public String name() {
    return name;
  }

  @Override
  public String siteId() {
    return header.getSite();
  }

  @Override
  public void read(long fromOffset, Predicate<JournalLine> visitor) {
    try (Rows<JournalLine> lines = rows(JournalLine.class)) {
      Map.Entry<Long, Long> known = blocks.floorEntry(fromOffset);
      if (known != null) {
        lines.file.seek(known.getValue());
      }
      for (JournalLine line = lines.take(); line != null; line = lines.take()) {
        if (line.getOffset() >= fromOffset && !visitor.test(line)) {
          return;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The rows of one kind, in order. Assessments and alerts are read only up to the journal, and
   * {@link Integrity} refuses a record that has any later.
   */
  public <T> Rows<T> rows(Class<T> kind) {
    return new Rows<>(kind);
  }

  public <T> void forEach(Class<T> kind, Consumer<T> visitor) {
    try (Rows<T> rows = rows(kind)) {
      for (T row = rows.take(); row != null; row = rows.take()) {
        visitor.accept(row);
      }
    }
  }

  /** The input record on a line, or null if it holds anything else. */
  public static @Nullable SpecificRecord input(JournalLine line) {
    JournalEntry entry = line.getEntry();
    return entry != null && Entries.isInput(Entries.content(entry)) ? Entries.content(entry) : null;
  }

  public static List<Checkpoint> checkpoints(JournalLine line) {
    return requireNonNullElse(line.getCheckpoints(), List.of());
  }

  /** Applies one line to a monitor, as the topology did. */
  static void apply(JournalLine line, SiteMonitor monitor) {
    JournalEntry entry = line.getEntry();
    if (entry != null) {
      monitor.apply(line.getOffset(), entry);
    } else {
      monitor.skip(line.getOffset(), (ByteBuffer) content(line));
    }
  }

  /** What the running hash covers. */
  public static Object content(JournalLine line) {
    return line.getEntry() != null
        ? line.getEntry()
        : requireNonNullElse(line.getUnreadable(), ByteBuffer.allocate(0));
  }

  /** A cursor over the file. */
  public final class Rows<T> implements AutoCloseable {
    private final Class<T> kind;
    private final DataFileReader<RecordRow> file;
    private @Nullable T next;
    private boolean ended;

    /** Where the block of the last line starts. */
    private long lastBlock = -1;

    private Rows(Class<T> kind) {
      this.kind = kind;

      try {
        file = new DataFileReader<>(source.open(), AvroBytes.fileReader(RecordRow.class));
        if (kind == JournalLine.class && journalStart >= 0) {
          file.seek(journalStart);
        }
      } catch (NoSuchFileException e) {
        throw new RecordException(name + ": no such file", e);
      } catch (IOException | RuntimeException e) {
        throw new RecordException(
            name
                + " cannot be read as an Avro file: "
                + e.getMessage()
                + "\nMake a record with `skymargin export`.",
            e);
      }
    }

    /** The next row, which stays the next. Null at the end. */
    public @Nullable T peek() {
      try {
        while (next == null && !ended && file.hasNext()) {
          long block = file.previousSync();
          Object item = file.next().getItem();
          if (item instanceof JournalLine line && block != lastBlock) {
            journalStart = journalStart < 0 ? block : journalStart;
            lastBlock = block;
            blocks.put(line.getOffset(), block);
          }
          next = kind.isInstance(item) ? kind.cast(item) : null;
          ended = item instanceof JournalLine && (kind == Assessment.class || kind == Alert.class);
        }
        return next;
      } catch (RuntimeException e) {
        throw new RecordException(
            name
                + " is damaged, or is not a Skymargin record: "
                + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
            e);
      }
    }

    public @Nullable T take() {
      T row = peek();
      next = null;
      return row;
    }

    @Override
    public void close() {
      try {
        file.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
