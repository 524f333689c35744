package dev.skymargin.schemas.serde;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.TreeNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The JSON form of an Avro or Java record, for people and HTTP: plain nulls, times in ISO 8601,
 * bytes in Base64.
 */
public final class AvroJson {
  private static final JsonFactory FACTORY = new JsonFactory();

  private AvroJson() {}

  /** A record or a list of records, on one line. */
  public static String compact(Object value) {
    return json(value, false);
  }

  /** A record or a list of records, indented. */
  public static String pretty(Object value) {
    return json(value, true);
  }

  /** A record's fields in order, for a caller that adds its own. */
  public static Map<String, @Nullable Object> fields(IndexedRecord record) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    record
        .getSchema()
        .getFields()
        .forEach(field -> fields.put(field.name(), record.get(field.pos())));
    return fields;
  }

  private static String json(Object value, boolean pretty) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      // Java's own Double.toString changed in version 19.
      out.enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER.mappedFeature());
      write(pretty ? out.useDefaultPrettyPrinter() : out, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static @Nullable Object valueOf(RecordComponent part, Record record) {
    try {
      Method accessor = part.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("cannot read " + part, e);
    }
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof IndexedRecord record) {
      out.writeStartObject();
      for (Schema.Field field : record.getSchema().getFields()) {
        out.writeFieldName(field.name());
        write(out, record.get(field.pos()));
      }
      out.writeEndObject();
    } else if (value instanceof Record record) {
      out.writeStartObject();
      for (RecordComponent part : record.getClass().getRecordComponents()) {
        out.writeFieldName(part.getName());
        write(out, valueOf(part, record));
      }
      out.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof TreeNode tree) {
      out.writeRawValue(tree.toString());
    } else if (value instanceof ByteBuffer buffer) {
      out.writeBinary(Utils.toArray(buffer));
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      out.writeObject(value);
    } else {
      out.writeString(value.toString());
    }
  }
}
