package dev.skymargin.app.load;

import dev.skymargin.app.Failure;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Holds the files of one kind on disk, and then sends their records on in time order, so that a
 * monitor never assesses the arrivals without the departures. Each file keeps its own order, and a
 * record never overtakes one in an earlier file that it may correct.
 */
final class MergedFiles implements Rows, AutoCloseable {
  private final Destination destination;
  private final Input input;
  private final AvroBytes.Decoder<? extends SpecificRecord> decoder;
  private final ScratchFile scratch;
  private final BinaryEncoder out;
  private final List<Part> parts = new ArrayList<>();
  private final List<Runnable> losses = new ArrayList<>();

  /** The last file with each name. */
  private final Map<String, Part> namedIn = new HashMap<>();

  /** The records of one file. */
  private final class Part {
    final String file;
    final long start;
    long left;
    long latestMs = Long.MIN_VALUE;

    /** The furthest that a record lies behind one before it. */
    long disorderMs;

    /** Whether it gives an earlier file's record again, which may then be of any time. */
    boolean corrects;

    long nextMs;
    private @Nullable BinaryDecoder in;

    Part(String file, long start) {
      this.file = file;
      this.start = start;
    }

    /** None of the rest of it can be corrected by a record before this time. */
    long safeBeforeMs() {
      return nextMs - disorderMs - input.sameWithinMs();
    }

    void sendNext() throws IOException {
      if (in == null) {
        in = DecoderFactory.get().binaryDecoder(scratch.input(start), null);
        in.readLong();
      }
      long line = in.readLong();
      destination.accept(decoder.decode(in.readBytes(null).array(), 0), file, line);
      if (--left > 0) {
        nextMs = in.readLong();
      }
    }
  }

  MergedFiles(Destination destination, Input input) {
    this.destination = destination;
    this.input = input;
    decoder = new AvroBytes.Decoder<>(AvroBytes.schemaOf(input.type()), input.type());
    try {
      scratch = new ScratchFile();
    } catch (IOException e) {
      throw noRoom(e);
    }
    out = EncoderFactory.get().binaryEncoder(scratch.output(), null);
  }

  /** The records that follow are of another file. */
  void begin(String file) {
    try {
      out.flush();
      parts.add(new Part(file, scratch.size()));
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    Part part = parts.get(parts.size() - 1);
    long timeMs = EventTime.of(record).toMs();
    part.nextMs = part.left++ == 0 ? timeMs : part.nextMs;
    part.latestMs = Math.max(part.latestMs, timeMs);
    part.disorderMs = Math.max(part.disorderMs, part.latestMs - timeMs);
    String name = input.nameAtAnyTime(record);
    Part namer = name == null ? null : namedIn.put(name, part);
    part.corrects |= namer != null && !namer.equals(part);
    try {
      out.writeLong(timeMs);
      out.writeLong(line);
      out.writeBytes(AvroBytes.encode(record));
    } catch (IOException e) {
      throw noRoom(e);
    }
    return destination.counts(record);
  }

  @Override
  public void reject(String reason, String file, Row row) {
    destination.reject(reason, file, row);
  }

  @Override
  public void lose(Rejection loss, String file) {
    // One with no time is of the site's own, which the records must have moved first.
    losses.add(() -> destination.lose(loss, file));
  }

  /** Sends all that it holds. */
  void send() {
    namedIn.clear();
    List<Part> together = new ArrayList<>();
    try {
      out.flush();
      for (Part part : parts) {
        if (part.corrects) {
          merge(together);
        }
        if (part.left > 0) {
          together.add(part);
        }
      }
      merge(together);
    } catch (IOException e) {
      throw noRoom(e);
    }
    parts.clear();
    losses.forEach(Runnable::run);
    losses.clear();
  }

  @Override
  public void close() {
    try {
      scratch.close();
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  /** Empties the list. The last file that is clear of all before it goes, until another is. */
  private void merge(List<Part> files) throws IOException {
    while (!files.isEmpty()) {
      Part next = files.get(0);
      long nextUntilMs = Long.MAX_VALUE;
      long safeMs = Long.MAX_VALUE;
      long laterFromMs = Long.MAX_VALUE;
      for (Part part : files) {
        if (part.nextMs < safeMs) {
          next = part;
          nextUntilMs = safeMs;
          laterFromMs = Long.MAX_VALUE;
        } else {
          laterFromMs = Math.min(laterFromMs, part.nextMs);
        }
        safeMs = Math.min(safeMs, part.safeBeforeMs());
      }
      do {
        next.sendNext();
      } while (next.left > 0 && next.nextMs < nextUntilMs && next.safeBeforeMs() <= laterFromMs);
      if (next.left == 0) {
        next.in = null;
        files.remove(next);
      }
    }
  }

  private static Failure noRoom(IOException e) {
    return new Failure(
        "the files could not be merged in the temporary folder: " + Failure.rootMessage(e),
        "Make room there, or load one file at a time.",
        e);
  }
}
