package dev.skymargin.engine.journal;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.PackedField;
import dev.skymargin.schemas.PackedInput;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * An input record as a list of named values. Unlike Avro's bytes, that can be read without the
 * writer's schema, so the record can gain optional fields as any other does.
 */
final class PackedInputs {
  private PackedInputs() {}

  static PackedInput pack(SpecificRecord input) {
    SpecificRecord record = Input.event(input);
    List<PackedField> fields = new ArrayList<>();
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value instanceof Instant time) {
        value = time.toEpochMilli();
      } else if (value instanceof Enum<?> || value instanceof CharSequence) {
        value = value.toString();
      }
      if (value != null) {
        fields.add(new PackedField(field.name(), value));
      }
    }
    return new PackedInput(
        record.getSchema().getFullName(),
        fields,
        input instanceof Tracked tracked ? tracked.getIcao24() : null);
  }

  /**
   * One of a kind that a later release added stays packed, and no site takes it. So does one that
   * does not fit its schema.
   */
  static SpecificRecord unpack(PackedInput packed) {
    Input input = Inputs.named(packed.getType());
    if (input == null) {
      return packed;
    }
    SpecificRecord record = input.newRecord();
    Map<String, Object> given = new HashMap<>();
    packed.getFields().forEach(field -> given.put(field.getName(), field.getValue()));
    for (Schema.Field field : record.getSchema().getFields()) {
      Object stored = given.get(field.name());
      Object value = stored == null ? null : valueOf(field.schema(), stored);
      if (value == null && (stored != null || !field.schema().isNullable())) {
        return packed;
      }
      record.put(field.pos(), value);
    }
    return packed.getIcao24() == null
        ? record
        : new Tracked(packed.getIcao24(), record, null, null);
  }

  /** Null if it is not of the field's type. */
  private static @Nullable Object valueOf(Schema field, Object value) {
    Schema type =
        field.isUnion()
            ? field.getTypes().stream()
                .filter(branch -> !branch.isNullable())
                .findFirst()
                .orElseThrow()
            : field;
    if (type.getLogicalType() instanceof LogicalTypes.TimestampMillis) {
      return value instanceof Long timeMs ? Instant.ofEpochMilli(timeMs) : null;
    }
    if (type.getType() == Schema.Type.ENUM) {
      String symbol =
          type.hasEnumSymbol(value.toString()) ? value.toString() : type.getEnumDefault();
      return symbol == null ? null : SpecificData.get().createEnum(symbol, type);
    }
    return SpecificData.get().validate(type, value) ? value : null;
  }
}
