package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;
import static java.util.function.Predicate.not;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.skymargin.connectors.surveillance.Lines;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Streams the objects of a JSON file that can be rows: those at its top, and those in a list at any
 * depth. The keys of an object inside one are joined to its own with a dot.
 */
final class JsonRecords {
  /** Starts the key of a date, a direction or an airport that stands once, above a list. */
  static final String ABOVE = "../";

  /** Records wait for the keys that follow their list, but not without end. */
  private static final int MOST_WAITING = 20_000;

  private static final int MOST_LISTS = 100;
  private static final int MOST_KEYS = 2000;
  private static final int MOST_CHARS = 1 << 20;
  private static final Pattern START =
      Pattern.compile("\\s*(\\[\\s*){0,99}(\\{\\s*[\"}]|]|\\[\\s*\\[)");

  static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(64)
                  .maxStringLength(MOST_CHARS)
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  /** {@code list} is empty for the objects at the top of the file. */
  private record Entry(
      String list, long line, Map<String, String> fields, @Nullable Entry parent) {}

  private final IOConsumer<Entry> out;
  private final List<Entry> waiting = new ArrayList<>();
  private final Function<String, Boolean> inherited = Words.remembering(JsonRecords::holdsForAll);
  private long linesBefore;

  private JsonRecords(IOConsumer<Entry> out) {
    this.out = out;
  }

  static boolean isJson(String head) {
    return START.matcher(head).lookingAt();
  }

  /**
   * Each list, under a header of all the keys that its objects have. It reads the whole file, so
   * that one which is cut short is refused before any row is used.
   */
  static Map<String, Table.Source> lists(FileBytes file) throws IOException {
    Table.Source sole =
        TraceRows.isTrace(file.textHead()) ? new TraceRows(file) : JsonFrame.read(file);
    if (sole != null) {
      return Map.of("", sole);
    }
    Map<String, Set<String>> keys = new LinkedHashMap<>();
    IOConsumer<Entry> collect =
        entry -> {
          Set<String> own = keys.computeIfAbsent(entry.list, first -> new LinkedHashSet<>());
          own.addAll(entry.fields.keySet());
          require(
              own.size() <= MOST_KEYS && keys.size() <= MOST_LISTS,
              "the JSON has too many different keys to be a list of records");
        };
    new JsonRecords(collect).read(file, damaged -> {});
    Map<String, Table.Source> lists = new LinkedHashMap<>();
    keys.forEach(
        (list, own) ->
            lists.put(
                list.isEmpty() ? "" : "list " + list,
                out -> rows(file, list, List.copyOf(own), out)));
    return lists;
  }

  /** The value that the parser is at. */
  static String text(JsonParser json) throws IOException {
    try {
      return switch (json.currentToken()) {
        case VALUE_NULL -> "";
        case VALUE_NUMBER_FLOAT -> Table.number(new BigDecimal(json.getText()));
        default -> json.getText();
      };
    } catch (NumberFormatException | ArithmeticException e) {
      return json.getText();
    }
  }

  private static void rows(FileBytes file, String list, List<String> keys, Consumer<Row> out)
      throws IOException {
    out.accept(new Row(0, keys));
    long[] last = {0};
    IOConsumer<Entry> asRow =
        entry -> {
          if (entry.list.equals(list)) {
            // Where all are on one line, this numbers the records.
            last[0] = Math.max(entry.line, last[0] + 1);
            out.accept(
                new Row(
                    last[0],
                    keys.stream().map(key -> entry.fields.getOrDefault(key, "")).toList()));
          }
        };
    new JsonRecords(asRow).read(file, out);
  }

  /** In JSON Lines, a line that is damaged costs only itself. */
  private void read(FileBytes file, Consumer<Row> damaged) throws IOException {
    List<String> first = file.textHead().lines().filter(not(String::isBlank)).limit(3).toList();
    try (Reader text = file.text()) {
      if (first.size() < 2
          || !first.stream()
              .allMatch(line -> line.startsWith("{") && !line.strip().endsWith("},"))) {
        readAll(JSON.createParser(text));
        return;
      }
      Lines lines = new Lines(text, MOST_CHARS);
      for (String line = lines.next(); line != null; line = lines.next()) {
        requireShort(!lines.wasCut());
        linesBefore = lines.number() - 1;
        try {
          readAll(JSON.createParser(line));
        } catch (JsonParseException e) {
          waiting.clear();
          damaged.accept(
              new Row(lines.number(), List.of(line), "the line is not a whole JSON object"));
        }
      }
    }
  }

  private void readAll(JsonParser json) throws IOException {
    try (json) {
      while (json.nextToken() != null) {
        if (json.currentToken().isScalarValue()) {
          throw new JsonParseException(json, "not an object");
        }
        value(json, "", null);
      }
    }
  }

  /** A record, or a list with records at any depth. */
  private void value(JsonParser json, String list, @Nullable Entry parent) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        value(json, list, parent);
      }
    } else if (json.currentToken() == JsonToken.START_OBJECT) {
      long line = linesBefore + json.currentTokenLocation().getLineNr();
      Entry entry = new Entry(list, line, new LinkedHashMap<>(), parent);
      fields(json, entry, "", 0);
      waiting.add(entry);
      if (parent == null || waiting.size() > MOST_WAITING) {
        release();
      }
    }
  }

  private void release() throws IOException {
    for (Entry entry : waiting) {
      for (Entry above = entry.parent; above != null; above = above.parent) {
        for (Map.Entry<String, String> field : above.fields.entrySet()) {
          if (inherited.apply(field.getKey())) {
            entry.fields.putIfAbsent(ABOVE + field.getKey(), field.getValue());
          }
        }
      }
      out.accept(entry);
    }
    waiting.clear();
  }

  private static boolean holdsForAll(String key) {
    Column column = new Column(key);
    Stream<String> meanings = Titles.meanings(column).stream().map(Titles.Meaning::ours);
    return (column.side() != null && !column.says("unknown", "time", "total"))
        || meanings.anyMatch(
            ours -> Words.matches("date|period|year|month|operation|airport", ours));
  }

  /** Gives how many characters the record holds by now. */
  private long fields(JsonParser json, Entry entry, String prefix, long before) throws IOException {
    long chars = before;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + json.currentName();
      JsonToken token = json.nextToken();
      if (token == JsonToken.START_OBJECT) {
        chars = fields(json, entry, key + ".", chars);
      } else if (token == JsonToken.START_ARRAY) {
        value(json, entry.list.isEmpty() ? key : entry.list + "." + key, entry);
      } else {
        entry.fields.put(key, text(json));
        chars += key.length() + json.getTextLength();
      }
      requireShort(chars <= MOST_CHARS);
    }
    return chars;
  }

  private static void requireShort(boolean isShort) throws IOException {
    require(isShort, "a record is over 1 MB, which is the limit");
  }
}
