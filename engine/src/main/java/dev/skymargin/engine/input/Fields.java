package dev.skymargin.engine.input;

import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The values of a record, or those that could be read of a row, by their names in the schema. */
@FunctionalInterface
public interface Fields {
  @Nullable Object get(String name);

  /** A text, in capitals. Null if it is blank. */
  default @Nullable String code(String name) {
    return get(name) instanceof String text && !text.isBlank()
        ? text.strip().toUpperCase(Locale.ROOT)
        : null;
  }

  /** A number of things. Null if it is missing or cannot be true. */
  default @Nullable Long count(String name) {
    return get(name) instanceof Long count && count >= 0 && count <= FieldRule.MOST_IN_A_COUNT
        ? count
        : null;
  }

  /** With null for a field that the record does not have. */
  static Fields of(SpecificRecord record) {
    return name -> {
      Schema.Field field = record.getSchema().getField(name);
      return field == null ? null : record.get(field.pos());
    };
  }
}
