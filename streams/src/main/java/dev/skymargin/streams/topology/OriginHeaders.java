package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Topics;
import java.time.DateTimeException;
import java.time.Instant;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** An {@link Origin} as the Kafka headers of an input record, all of which are optional. */
public final class OriginHeaders {
  private static final String LOAD = Topics.LOAD_HEADER;
  private static final String FILE = Topics.FILE_HEADER;
  private static final String LINE = Topics.LINE_HEADER;
  private static final int LONGEST_HEADER_BYTES = 1000;

  private OriginHeaders() {}

  public static Origin read(Headers headers) {
    return new Origin(text(headers, LOAD), text(headers, FILE), number(headers, LINE));
  }

  public static Headers of(Origin origin) {
    Headers headers = new RecordHeaders();
    put(headers, LOAD, origin.load());
    put(headers, FILE, origin.file());
    put(headers, LINE, origin.line());
    return headers;
  }

  static void put(Headers headers, String name, @Nullable Object value) {
    if (value != null) {
      headers.add(name, value.toString().getBytes(UTF_8));
    }
  }

  /** Null if the header is absent or garbled. */
  static @Nullable Instant nearTime(Headers headers) {
    String text = text(headers, Topics.NEAR_HEADER);
    try {
      return text == null ? null : Instant.parse(text);
    } catch (DateTimeException garbled) {
      return null;
    }
  }

  /** A rejected row is kept whole. */
  static @Nullable LostRow lostRow(Headers headers) {
    return LostRow.of(
        name ->
            text(
                headers,
                name,
                name.endsWith("." + LostRow.ROW) ? Integer.MAX_VALUE : LONGEST_HEADER_BYTES));
  }

  static @Nullable String text(Headers headers, String name) {
    return text(headers, name, LONGEST_HEADER_BYTES);
  }

  private static @Nullable String text(Headers headers, String name, int mostBytes) {
    Header header = headers.lastHeader(name);
    byte[] value = header == null ? null : header.value();
    return value == null ? null : new String(value, 0, Math.min(value.length, mostBytes), UTF_8);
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
