package dev.skymargin.schemas;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tells intake of a row that a feed could not read, or of what else its file may lack. It travels
 * as a record with these headers and no value, on the input topic that the row was meant for.
 *
 * @param site the feed's own, if it has one
 * @param fields those that could be read, by their names in the topic's schema
 * @param count 1 for a row. 0 speaks of the whole period in {@code fields}, for which it takes the
 *     place of the file's earlier versions
 */
public record LostRow(@Nullable String site, Map<String, Object> fields, long count) {
  /** True for a row that is no reject, but may stand for traffic that does not count. */
  public static final String PASSED_OVER = "passed-over";

  /** The key and the text of a suspicion. */
  public static final String KEY = "key";

  public static final String TEXT = "text";

  /** The share of a period's surveillance messages that were lost. */
  public static final String SHARE = "share";

  /** Why a row was rejected, its text and its line, from which intake writes the reject. */
  public static final String REASON = "reason";

  public static final String ROW = "row";
  public static final String LINE = "line";

  private static final String COUNT = "skymargin.lost";
  private static final String SITE = "skymargin.site";
  private static final String FIELD = "skymargin.lost.";

  /** All that says when a row was, whose it was, and how much traffic it stood for. */
  private static final List<String> FIELDS =
      List.of(
          "time",
          "from",
          "to",
          "airport",
          "fix",
          "region",
          "route",
          "operation",
          "count",
          "cancelled",
          "callsign",
          "class",
          "type",
          PASSED_OVER,
          KEY,
          TEXT,
          SHARE,
          REASON,
          ROW,
          LINE);

  /** Null unless the headers are those of a lost row. A field that is garbled is left out. */
  public static @Nullable LostRow of(Function<String, @Nullable String> headers) {
    String count = headers.apply(COUNT);
    if (count == null) {
      return null;
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    for (String name : FIELDS) {
      String text = headers.apply(FIELD + name);
      Object value = text == null ? null : parse(name, text);
      if (value != null) {
        fields.put(name, value);
      }
    }
    return new LostRow(headers.apply(SITE), fields, count.equals("0") ? 0 : 1);
  }

  /** Those that carry a suspicion of a file. */
  public static Map<String, Object> fieldsOf(String file, Oddity.Suspicion suspicion) {
    return Map.of(KEY, suspicion.key(), TEXT, file + ": " + suspicion.text());
  }

  public Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>(Map.of(COUNT, String.valueOf(count)));
    if (site != null) {
      headers.put(SITE, site);
    }
    for (String name : FIELDS) {
      Object value = fields.get(name);
      if (value != null) {
        headers.put(FIELD + name, value.toString());
      }
    }
    return headers;
  }

  private static @Nullable Object parse(String name, String text) {
    try {
      return switch (name) {
        case "time", "from", "to" -> Instant.parse(text);
        case "operation" -> Operation.valueOf(text);
        case "count", LINE -> Long.valueOf(text);
        case "cancelled", PASSED_OVER -> Boolean.valueOf(text);
        case SHARE -> Double.valueOf(text);
        default -> text;
      };
    } catch (DateTimeException | IllegalArgumentException garbled) {
      return null;
    }
  }
}
