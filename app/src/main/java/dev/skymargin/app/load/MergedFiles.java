package dev.skymargin.app.load;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Positions;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Holds files on disk, and then sends their records on in time order, so that a monitor never
 * assesses the arrivals without the departures. Each file keeps its own order, and a record never
 * overtakes one in an earlier file that it may correct.
 */
final class MergedFiles implements Rows, AutoCloseable {
  private final Destination destination;
  private final ScratchFile scratch;
  private final BinaryEncoder out;
  private final List<Series> series = new ArrayList<>();
  private final Map<Input, AvroBytes.Decoder<? extends SpecificRecord>> decoders = new HashMap<>();
  private @Nullable Part writing;
  private final List<Runnable> losses = new ArrayList<>();

  /** The records of one file. */
  private final class Part {
    final Series of;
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

    Part(Series of, String file, long start) {
      this.of = of;
      this.file = file;
      this.start = start;
    }

    /** None of the rest of it can be corrected by a record before this time. */
    long safeBeforeMs() {
      return nextMs - disorderMs - of.input.sameWithinMs();
    }

    void sendNext() throws IOException {
      if (in == null) {
        in = DecoderFactory.get().binaryDecoder(scratch.input(start), null);
        in.readLong();
      }
      long line = in.readLong();
      destination.accept(
          requireNonNull(decoders.get(of.input)).decode(in.readBytes(null).array(), 0), file, line);
      if (--left > 0) {
        nextMs = in.readLong();
      } else {
        in = null;
      }
    }
  }

  /** Files of one kind, of which a later one may correct an earlier one. */
  private static final class Series {
    final int number;
    final Input input;
    final Deque<Part> waiting = new ArrayDeque<>();

    /** The last file with each name. */
    final Map<String, Part> namedIn = new HashMap<>();

    /** Those that are being merged. */
    private final List<Part> files = new ArrayList<>();

    private @Nullable Part next;
    private long nextUntilMs;
    private long laterFromMs;

    Series(int number, Input input) {
      this.number = number;
      this.input = input;
    }

    Part next() {
      return requireNonNull(next);
    }

    /**
     * The last file that is clear of all before it goes, until another is. False if none is left.
     */
    boolean chooseNext() {
      if (next != null
          && next.left > 0
          && next.nextMs < nextUntilMs
          && next.safeBeforeMs() <= laterFromMs) {
        return true;
      }
      files.removeIf(part -> part.left == 0);
      waiting.removeIf(part -> part.left == 0);
      if (files.isEmpty()) {
        while (!waiting.isEmpty() && (files.isEmpty() || !waiting.element().corrects)) {
          files.add(waiting.remove());
        }
      }
      next = null;
      long safeMs = Long.MAX_VALUE;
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
      return next != null;
    }
  }

  MergedFiles(Destination destination) {
    this.destination = destination;
    try {
      scratch = new ScratchFile();
    } catch (IOException e) {
      throw noRoom(e);
    }
    out = EncoderFactory.get().binaryEncoder(scratch.output(), null);
  }

  /** The records that follow are of another file. */
  void begin(String file, Input input) {
    decoders.computeIfAbsent(
        input, first -> new AvroBytes.Decoder<>(AvroBytes.schemaOf(input.type()), input.type()));
    // A position corrects none, and a load may have a file for each of thousands of aircraft.
    Series same =
        input.equals(Positions.INPUT)
            ? null
            : series.stream().filter(each -> each.input.equals(input)).findFirst().orElse(null);
    if (same == null) {
      same = new Series(series.size(), input);
      series.add(same);
    }
    try {
      out.flush();
      writing = new Part(same, file, scratch.size());
      same.waiting.add(writing);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    Part part = requireNonNull(writing);
    long timeMs = EventTime.of(record).toMs();
    part.nextMs = part.left++ == 0 ? timeMs : part.nextMs;
    part.latestMs = Math.max(part.latestMs, timeMs);
    part.disorderMs = Math.max(part.disorderMs, part.latestMs - timeMs);
    String name = part.of.input.nameAtAnyTime(record);
    Part namer = name == null ? null : part.of.namedIn.put(name, part);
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
    Queue<Series> byTime =
        new PriorityQueue<>(
            Comparator.comparingLong((Series each) -> each.next().nextMs)
                .thenComparingInt(each -> each.number));
    for (Series each : series) {
      each.namedIn.clear();
      if (each.chooseNext()) {
        byTime.add(each);
      }
    }
    try {
      out.flush();
      for (Series first = byTime.poll(); first != null; first = byTime.poll()) {
        first.next().sendNext();
        if (first.chooseNext()) {
          byTime.add(first);
        }
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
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

  private static Failure noRoom(IOException e) {
    return new Failure(
        "the files could not be merged in the temporary folder: " + Failure.rootMessage(e),
        "Make room there, or load one file at a time.",
        e);
  }
}
