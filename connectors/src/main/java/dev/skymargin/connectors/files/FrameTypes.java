package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Parquet has no durations and no periods. Arrow and pandas store them as plain numbers, and say so
 * in the file's metadata.
 */
final class FrameTypes {
  private static final int ARROW_DURATION = 18;
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  private final Map<String, String> types = new HashMap<>();

  FrameTypes(Map<String, String> metadata) throws IOException {
    for (JsonNode column :
        Plan.JSON.readTree(metadata.getOrDefault("pandas", "{}")).path("columns")) {
      types.put(column.path("field_name").asText(), column.path("numpy_type").asText());
    }
    String schema = metadata.get("ARROW:schema");
    if (schema != null) {
      readDurations(
          ByteBuffer.wrap(Base64.getDecoder().decode(schema)).order(ByteOrder.LITTLE_ENDIAN));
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
      case "period[W-SUN]" ->
          epoch
              .plusWeeks(value)
              .minusDays(10)
              .format(DateTimeFormatter.ISO_WEEK_DATE)
              .substring(0, 8);
      case "period[D]" -> epoch.plusDays(value).toString();
      case "period[h]", "period[H]" -> epoch.atStartOfDay().plusHours(value).toString();
      default -> Long.toString(value);
    };
  }

  /** The slots are those of Message, Schema, Field and Duration in Arrow's FlatBuffers schema. */
  private void readDurations(ByteBuffer bytes) {
    int message = follow(bytes, bytes.getInt(0) == -1 ? 8 : 4);
    int fields = follow(bytes, slot(bytes, follow(bytes, slot(bytes, message, 2)), 1));
    for (int i = 1; i <= bytes.getInt(fields); i++) {
      int field = follow(bytes, fields + 4 * i);
      if (bytes.get(slot(bytes, field, 2)) == ARROW_DURATION) {
        int name = follow(bytes, slot(bytes, field, 0));
        int unit = slot(bytes, follow(bytes, slot(bytes, field, 3)), 0);
        types.put(
            UTF_8.decode(bytes.slice(name + 4, bytes.getInt(name))).toString(),
            unit < 0 ? "ms" : UNITS.get(bytes.getShort(unit)));
      }
    }
  }

  /** Where a table keeps a value, or -1 if it is the default. */
  private static int slot(ByteBuffer bytes, int table, int number) {
    int slots = table - bytes.getInt(table);
    int offset =
        4 + 2 * number < bytes.getShort(slots) ? bytes.getShort(slots + 4 + 2 * number) : 0;
    return offset == 0 ? -1 : table + offset;
  }

  private static int follow(ByteBuffer bytes, int at) {
    return at + bytes.getInt(at);
  }
}
