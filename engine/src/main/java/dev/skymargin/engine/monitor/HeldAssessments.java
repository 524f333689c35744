package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * A few assessments, by journal offset. They are stored with their schema, so that a later release
 * reads them.
 */
final class HeldAssessments {
  /** Made when first needed, as most runs hold none. */
  private static final class Written {
    static final String SCHEMA = Assessment.getClassSchema().toString();
    static final String NAME = Digests.shortHex(Packer.of(SCHEMA));
  }

  private final Table values;
  private final Table schemas;
  private final Saver saver;
  private final NavigableMap<Long, Assessment> byOffset = new TreeMap<>();
  private final SortedSet<Long> stored = new TreeSet<>();
  private boolean schemaIsStored;

  HeldAssessments(Table table) {
    values = table.part("values");
    schemas = table.part("schemas");
    saver = table.saver(this::write);
    values.forEach(
        (key, value) -> byOffset.put(key.whole(), decode(schema(value.text()), value.bytes())));
    stored.addAll(byOffset.keySet());
  }

  void add(Assessment assessment) {
    byOffset.put(assessment.getJournalOffset(), assessment);
    saver.changed();
  }

  void retain(Collection<Long> offsets) {
    if (byOffset.keySet().retainAll(offsets)) {
      saver.changed();
    }
  }

  @Nullable Assessment get(long offset) {
    return byOffset.get(offset);
  }

  List<Assessment> all() {
    return List.copyOf(byOffset.values());
  }

  private static Assessment decode(Schema written, byte[] bytes) {
    DatumReader<Assessment> reader = AvroBytes.fileReader(Assessment.class);
    reader.setSchema(written);
    try {
      return reader.read(null, DecoderFactory.get().binaryDecoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Schema schema(String name) {
    return name.equals(Written.NAME)
        ? Assessment.getClassSchema()
        : new Schema.Parser().parse(requireNonNull(schemas.get(Packer.of(name))).text());
  }

  private void write() {
    if (!schemaIsStored) {
      schemaIsStored = true;
      schemas.put(Packer.of(Written.NAME), Packer.of(Written.SCHEMA));
    }
    for (long offset : stored) {
      if (!byOffset.containsKey(offset)) {
        values.delete(Packer.of(offset));
      }
    }
    stored.retainAll(byOffset.keySet());
    byOffset.forEach(
        (offset, assessment) -> {
          if (stored.add(offset)) {
            values.put(
                Packer.of(offset), Packer.of(Written.NAME).bytes(AvroBytes.encode(assessment)));
          }
        });
  }
}
