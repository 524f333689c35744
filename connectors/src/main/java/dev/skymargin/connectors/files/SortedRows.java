package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Puts any number of rows into the order of their times, through temporary files. */
final class SortedRows implements AutoCloseable {
  private static final long RUN_BYTES = 32 << 20;

  private record Keyed(long timeMs, Row row) {}

  private final Comparator<Keyed> order;
  private final long runBytes;
  private final List<Keyed> held = new ArrayList<>();
  private final List<Path> runs = new ArrayList<>();
  private final List<DataInputStream> open = new ArrayList<>();
  private long heldBytes;

  /** In a file that has the newest first, the upper of two rows of one time is the later word. */
  SortedRows(boolean newestFirst) {
    this(newestFirst, RUN_BYTES);
  }

  SortedRows(boolean newestFirst, long runBytes) {
    this.runBytes = runBytes;
    order =
        Comparator.comparingLong(Keyed::timeMs)
            .thenComparingLong(each -> newestFirst ? -each.row.line() : each.row.line());
  }

  void add(long timeMs, Row row) {
    held.add(new Keyed(timeMs, row));
    for (String cell : row.cells()) {
      heldBytes += 50 + cell.length();
    }
    if (heldBytes > runBytes) {
      try {
        spill();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  void forEach(Consumer<Row> visitor) throws IOException {
    if (runs.isEmpty()) {
      held.sort(order);
      held.forEach(each -> visitor.accept(each.row));
      return;
    }
    spill();
    PriorityQueue<Map.Entry<Keyed, DataInputStream>> heads =
        new PriorityQueue<>(Map.Entry.comparingByKey(order));
    for (Path run : runs) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(run)));
      open.add(in);
      next(in).ifPresent(first -> heads.add(Map.entry(first, in)));
    }
    while (!heads.isEmpty()) {
      Map.Entry<Keyed, DataInputStream> head = heads.remove();
      visitor.accept(head.getKey().row);
      next(head.getValue()).ifPresent(next -> heads.add(Map.entry(next, head.getValue())));
    }
  }

  @Override
  public void close() throws IOException {
    for (DataInputStream in : open) {
      in.close();
    }
    runs.forEach(run -> run.toFile().delete());
  }

  private void spill() throws IOException {
    held.sort(order);
    Path run = Files.createTempFile("skymargin-", ".rows");
    runs.add(run);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(run)))) {
      for (Keyed each : held) {
        out.writeInt(each.row.cells().size());
        out.writeLong(each.timeMs);
        out.writeLong(each.row.line());
        out.writeUTF(Objects.requireNonNullElse(each.row.damage(), ""));
        for (String cell : each.row.cells()) {
          byte[] bytes = cell.getBytes(UTF_8);
          out.writeInt(bytes.length);
          out.write(bytes);
        }
      }
      out.writeInt(-1);
    }
    held.clear();
    heldBytes = 0;
  }

  private static Optional<Keyed> next(DataInputStream in) throws IOException {
    int count = in.readInt();
    if (count < 0) {
      return Optional.empty();
    }
    long timeMs = in.readLong();
    long line = in.readLong();
    String damage = in.readUTF();
    List<String> cells = new ArrayList<>();
    while (cells.size() < count) {
      cells.add(new String(in.readNBytes(in.readInt()), UTF_8));
    }
    return Optional.of(new Keyed(timeMs, new Row(line, cells, damage.isEmpty() ? null : damage)));
  }
}
