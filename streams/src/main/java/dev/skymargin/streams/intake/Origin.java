package dev.skymargin.streams.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.schemas.Topics;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * The load, file and line that a record came from. On an input topic they are Kafka headers, and
 * optional.
 */
public record Origin(@Nullable String load, @Nullable String file, @Nullable Long line) {
  public static final Origin NONE = new Origin(null, null, null);

  private static final String LOAD = "skymargin.load";
  private static final String FILE = Topics.FILE_HEADER;
  private static final String LINE = Topics.LINE_HEADER;
  private static final int LONGEST_HEADER_BYTES = 1000;

  public static Origin of(Headers headers) {
    return new Origin(text(headers, LOAD), text(headers, FILE), number(headers, LINE));
  }

  public Headers headers() {
    Headers headers = new RecordHeaders();
    put(headers, LOAD, load);
    put(headers, FILE, file);
    put(headers, LINE, line);
    return headers;
  }

  static void put(Headers headers, String name, @Nullable Object value) {
    if (value != null) {
      headers.add(name, value.toString().getBytes(UTF_8));
    }
  }

  static @Nullable String text(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    byte[] value = header == null ? null : header.value();
    return value == null
        ? null
        : new String(value, 0, Math.min(value.length, LONGEST_HEADER_BYTES), UTF_8);
  }

  static @Nullable Long number(Headers headers, String name) {
    String text = text(headers, name);
    return text == null
            || text.isEmpty()
            || text.length() > 18
            || !text.chars().allMatch(digit -> digit >= '0' && digit <= '9')
        ? null
        : Long.valueOf(text);
  }
}
