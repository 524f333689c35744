package dev.skymargin.connectors.files;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts any number of rows into the order of their times, through temporary files. */
final class SortedRows implements AutoCloseable {

  private static final ObjectMapper JSON = new ObjectMapper();

  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  private record Keyed(long timeMs, long line, List<String> cells, @Nullable String damage) {
    Row row() {
      return new Row(line, cells, damage);
    }
  }

  private final Comparator<Keyed> order;
  private final long runBytes;
  private final List<Keyed> held = new ArrayList<>();
  private final List<Path> runs = new ArrayList<>();
  private final List<MappingIterator<Keyed>> open = new ArrayList<>();
  private long heldBytes;

  /** In a file that has the newest first, the upper of two rows of one time is the later word. */
  SortedRows(boolean newestFirst, long runBytes) {
    this.runBytes = runBytes;
    order =
        Comparator.comparingLong(Keyed::timeMs)
            .thenComparingLong(each -> newestFirst ? -each.line : each.line);
  }

  void add(long timeMs, Row row) {
    held.add(new Keyed(timeMs, row.line(), row.cells(), row.damage()));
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
      held.forEach(each -> visitor.accept(each.row()));
      return;
    }
    spill();
    PriorityQueue<Map.Entry<Keyed, MappingIterator<Keyed>>> heads =
        new PriorityQueue<>(Map.Entry.comparingByKey(order));
    for (Path run : runs) {
      MappingIterator<Keyed> rows = JSON.readerFor(Keyed.class).readValues(run.toFile());
      open.add(rows);
      if (rows.hasNextValue()) {
        heads.add(Map.entry(rows.nextValue(), rows));
      }
    }
    while (!heads.isEmpty()) {
      visitor.accept(heads.element().getKey().row());
      MappingIterator<Keyed> rows = heads.remove().getValue();
      if (rows.hasNextValue()) {
        heads.add(Map.entry(rows.nextValue(), rows));
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (MappingIterator<Keyed> rows : open) {
      rows.close();
    }
    runs.forEach(run -> run.toFile().delete());
  }

  private void spill() throws IOException {
    held.sort(order);
    Path run = Files.createTempFile("skymargin-", ".rows");
    runs.add(run);
    JSON.writeValue(run.toFile(), held);
    held.clear();
    heldBytes = 0;
  }
}
