package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.serde.AvroBytes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Skymargin's flat records as Kafka Connect's data, and back, so that transforms can work on them.
 */
final class Structs {
  private static final Map<String, Supplier<SpecificRecord>> BLANKS = new HashMap<>();
  private static final Map<String, Schema> SCHEMAS = new HashMap<>();

  static {
    InputTopic.all().forEach(input -> add(input::newRecord));
    add(Reject::new);
  }

  private Structs() {}

  static SourceRecord record(
      @Nullable Map<String, ?> partition,
      @Nullable Map<String, ?> offset,
      String topic,
      String key,
      SpecificRecord record) {
    Schema schema = requireNonNull(SCHEMAS.get(record.getSchema().getFullName()));
    Struct struct = new Struct(schema);
    for (Field field : schema.fields()) {
      Object value = record.get(field.index());
      struct.put(
          field,
          value instanceof Instant time
              ? Date.from(time)
              : value instanceof Enum<?> symbol ? symbol.name() : value);
    }
    return new SourceRecord(partition, offset, topic, Schema.STRING_SCHEMA, key, schema, struct);
  }

  /** A field that a transform took away is null, if it may be. */
  static SpecificRecord toAvro(Struct struct) {
    Supplier<SpecificRecord> blank = BLANKS.get(struct.schema().name());
    if (blank == null) {
      throw new DataException(struct.schema().name() + " is none of Skymargin's records");
    }
    SpecificRecord record = blank.get();
    for (org.apache.avro.Schema.Field field : record.getSchema().getFields()) {
      Object value = struct.schema().field(field.name()) == null ? null : struct.get(field.name());
      if (value == null && !field.schema().isNullable()) {
        throw new DataException("the record has no " + field.name());
      }
      if (value instanceof Date time) {
        value = time.toInstant();
      } else if (value instanceof byte[] bytes) {
        value = ByteBuffer.wrap(bytes);
      } else if (field.schema().getType() == org.apache.avro.Schema.Type.ENUM) {
        value =
            SpecificData.getForClass(record.getClass())
                .createEnum(String.valueOf(value), field.schema());
      }
      record.put(field.pos(), value);
    }
    return record;
  }

  private static void add(Supplier<SpecificRecord> blank) {
    AvroBytes.trustRecords();
    org.apache.avro.Schema avro = blank.get().getSchema();
    SchemaBuilder struct = SchemaBuilder.struct().name(avro.getFullName());
    avro.getFields().forEach(field -> struct.field(field.name(), builder(field.schema()).build()));
    BLANKS.put(avro.getFullName(), blank);
    SCHEMAS.put(avro.getFullName(), struct.build());
  }

  private static SchemaBuilder builder(org.apache.avro.Schema avro) {
    return switch (avro.getType()) {
      case UNION ->
          builder(
                  avro.getTypes().stream()
                      .filter(branch -> !branch.isNullable())
                      .findFirst()
                      .orElseThrow())
              .optional();
      case LONG ->
          avro.getProp("logicalType") == null ? SchemaBuilder.int64() : Timestamp.builder();
      case INT -> SchemaBuilder.int32();
      case DOUBLE -> SchemaBuilder.float64();
      case BOOLEAN -> SchemaBuilder.bool();
      case BYTES -> SchemaBuilder.bytes();
      case STRING, ENUM -> SchemaBuilder.string();
      default -> throw new IllegalArgumentException(avro.toString());
    };
  }
}
