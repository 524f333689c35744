package dev.skymargin.engine.replay;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.RecordRow;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.file.DataFileWriter;

/** Makes record files, honest and otherwise. */
final class Records {
  private Records() {}

  /** What an export of a driver's run would be. */
  static RecordFile of(Driver driver, Path file) throws IOException {
    try (RecordWriter writer =
        new RecordWriter(Files.newOutputStream(file), "test", Instant.EPOCH, 1)) {
      driver.kept.forEach(writer::add);
      driver.assessments.stream()
          .skip(driver.assessments.size() - 1L)
          .filter(latest -> !driver.kept.contains(latest))
          .forEach(writer::add);
      driver.alerts.forEach(writer::add);
      IntStream.range(0, driver.journal.size())
          .forEach(offset -> writer.add(offset, driver.journal.get(offset)));
      writer.seal();
    }
    return new RecordFile(file, "record");
  }

  /** Rewrites the rows of a file as any Avro tool could, and puts no hash right. */
  static RecordFile edited(RecordFile record, Path file, Consumer<List<Object>> edit)
      throws IOException {
    List<Object> rows = new ArrayList<>();
    record.forEach(Object.class, rows::add);
    edit.accept(rows);
    try (DataFileWriter<RecordRow> writer =
        new DataFileWriter<>(AvroBytes.fileWriter(RecordRow.class))) {
      writer.create(RecordRow.getClassSchema(), file.toFile());
      for (Object row : rows) {
        writer.append(new RecordRow(row));
      }
    }
    return new RecordFile(file, "edited");
  }
}
