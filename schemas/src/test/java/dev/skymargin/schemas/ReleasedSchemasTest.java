package dev.skymargin.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each folder under {@code released} holds the schemas of one release. They never change. */
class ReleasedSchemasTest {
  private static final Path RELEASED =
      Path.of(System.getProperty("skymargin.root"), "schemas/src/test/resources/released");
  private static final List<Schema> CURRENT =
      Stream.concat(Topics.all().stream().map(Topics::recordOf), Stream.of(RecordRow.class))
          .distinct()
          .map(AvroBytes::schemaOf)
          .toList();

  static List<Path> released() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("released")
  void noChangeBreaksTheReadersOrWritersOfARelease(Path file) throws IOException {
    Schema released = new Schema.Parser().parse(file.toFile());

    assertThat(CURRENT)
        .filteredOn(schema -> schema.getFullName().equals(released.getFullName()))
        .singleElement()
        .satisfies(current -> assertThat(breaks(released, current)).isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"name\":\"callsign\"|\"name\":\"flight\"",
        "\"type\":\"double\"|\"type\":\"string\"",
        "timestamp-millis|timestamp-micros",
        "\"fields\":[|\"fields\":[{\"name\":\"source\",\"type\":\"string\"},"
      })
  void theCheckRefusesABreakingChange(String before, String after) {
    Schema released = Deviation.getClassSchema();

    assertThat(
            breaks(released, new Schema.Parser().parse(released.toString().replace(before, after))))
        .isNotEmpty();
  }

  @Test
  void everyFieldIsDocumentedAndEveryEnumHasADefault() {
    CURRENT.stream()
        .flatMap(schema -> parts(schema).values().stream())
        .forEach(
            part -> {
              assertThat(part.getDoc()).as(part.getName()).isNotBlank();
              if (part.getType() == Schema.Type.ENUM) {
                assertThat(part.getEnumDefault()).as(part.getName()).isNotNull();
              } else {
                assertThat(part.getFields())
                    .allSatisfy(field -> assertThat(field.doc()).as(field.name()).isNotBlank());
              }
            });
  }

  /**
   * Avro's own rules both ways, and what they let pass: a dropped optional field, a changed unit,
   * and a change to the journal's hash.
   */
  private static List<String> breaks(Schema released, Schema current) {
    List<String> breaks = new ArrayList<>();
    Stream.of(
            SchemaCompatibility.checkReaderWriterCompatibility(released, current),
            SchemaCompatibility.checkReaderWriterCompatibility(current, released))
        .flatMap(result -> result.getResult().getIncompatibilities().stream())
        .forEach(problem -> breaks.add(problem.getMessage()));
    Map<String, Schema> now = parts(current);
    parts(released)
        .forEach(
            (name, old) -> {
              Schema changed = now.get(name);
              if (changed == null
                  || (old.getType() == Schema.Type.ENUM
                      && !changed.getEnumSymbols().containsAll(old.getEnumSymbols()))) {
                breaks.add(name + " is gone, or has lost a symbol");
              } else if (old.getType() == Schema.Type.RECORD) {
                List<String> before =
                    old.getFields().stream().map(ReleasedSchemasTest::signature).toList();
                if (!changed.getFields().stream()
                    .map(ReleasedSchemasTest::signature)
                    .limit(before.size())
                    .toList()
                    .equals(before)) {
                  breaks.add(
                      name + " must keep its fields as they are, and add new ones at the end");
                }
                if (changed.getFields().stream()
                    .skip(before.size())
                    .anyMatch(field -> !JsonProperties.NULL_VALUE.equals(field.defaultVal()))) {
                  breaks.add("a new field of " + name + " must be null by default");
                }
              }
            });
    return breaks;
  }

  private static String signature(Schema.Field field) {
    Object value = field.defaultVal();
    return field.name()
        + " "
        + (field.schema().isUnion() ? field.schema().getTypes() : List.of(field.schema()))
            .stream().map(type -> type.getName() + type.getProp("logicalType")).toList()
        + (JsonProperties.NULL_VALUE.equals(value) ? "optional" : value);
  }

  /** The records and enums in a schema, by name. */
  private static Map<String, Schema> parts(Schema schema) {
    Map<String, Schema> parts = new TreeMap<>();
    switch (schema.getType()) {
      case ENUM -> parts.put(schema.getName(), schema);
      case RECORD -> {
        parts.put(schema.getName(), schema);
        schema.getFields().forEach(field -> parts.putAll(parts(field.schema())));
      }
      case UNION -> schema.getTypes().forEach(type -> parts.putAll(parts(type)));
      case ARRAY -> parts.putAll(parts(schema.getElementType()));
      default -> {}
    }
    return parts;
  }
}
