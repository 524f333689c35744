package dev.skymargin.connectors.files;

import static java.time.format.DateTimeFormatter.ISO_WEEK_DATE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/**
 * Parquet has no durations and no periods. Arrow and pandas store them as plain numbers, and say so
 * in the file's metadata.
 */
final class FrameTypes {
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  /** The columns of instants. An old INT96 time does not say itself whether it is in UTC. */
  final Set<String> zoned = new HashSet<>();

  private final Map<String, String> types = new HashMap<>();

  FrameTypes(Map<String, String> metadata) throws IOException {
    for (JsonNode column :
        Plan.JSON.readTree(metadata.getOrDefault("pandas", "{}")).path("columns")) {
      types.put(column.path("field_name").asText(), column.path("numpy_type").asText());
    }
    if (metadata.containsKey("ARROW:schema")) {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(metadata.get("ARROW:schema")));
      Schema schema = new Schema();
      // Its length comes first, after a marker in newer files.
      Message.getRootAsMessage(bytes.position(bytes.getInt(0) == -1 ? 8 : 4)).header(schema);
      for (int i = 0; i < schema.fieldsLength(); i++) {
        Duration duration = new Duration();
        if (schema.fields(i).typeType() == Type.Duration
            && schema.fields(i).type(duration) != null) {
          types.put(schema.fields(i).name(), UNITS.get(duration.unit()));
        }
        Timestamp stamp = new Timestamp();
        if (schema.fields(i).typeType() == Type.Timestamp
            && schema.fields(i).type(stamp) != null
            && stamp.timezone() != null) {
          zoned.add(schema.fields(i).name());
        }
      }
    }
  }

  /** A duration comes as a clock, and a period, which counts from 1970, by its name. */
  String text(String column, long value) {
    String type = types.getOrDefault(column, "");
    if (UNITS.contains(type)) {
      long seconds = value / (long) Math.pow(1000, UNITS.indexOf(type));
      return String.format(
          Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    LocalDate epoch = LocalDate.EPOCH;
    return switch (type) {
      case "period[Y-DEC]", "period[A-DEC]" -> Long.toString(1970 + value);
      case "period[Q-DEC]" -> (1970 + value / 4) + "-Q" + (value % 4 + 1);
      case "period[M]" -> YearMonth.from(epoch.plusMonths(value)).toString();
      case "period[W-SUN]" -> ISO_WEEK_DATE.format(epoch.plusDays(7 * value - 10)).substring(0, 8);
      case "period[D]" -> epoch.plusDays(value).toString();
      case "period[h]", "period[H]" -> epoch.atStartOfDay().plusHours(value).toString();
      default -> Long.toString(value);
    };
  }
}
