package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;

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

  private static final int MOST_CHARS = 1 << 20;

  private static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder().maxNestingDepth(64).maxStringLength(MOST_CHARS).build();
  static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(LIMITS)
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

  /**
   * Each list, under a header of all the keys that its objects have. It reads the whole file, so
   * that one which is cut short is refused before any row is used.
   */
  static Map<String, Table.Source> lists(FileBytes file) throws IOException {
    Table.Source frame = JsonFrame.read(file);
    if (frame != null) {
      return Map.of("", frame);
    }
    Map<String, Set<String>> keys = new LinkedHashMap<>();
    IOConsumer<Entry> collect =
        entry -> {
          Set<String> own = keys.computeIfAbsent(entry.list, first -> new LinkedHashSet<>());
          own.addAll(entry.fields.keySet());
          within("json-keys", own.size());
          within("json-lists", keys.size());
        };
    new JsonRecords(collect).read(file, damaged -> {});
    Map<String, Table.Source> lists = new LinkedHashMap<>();
    for (String list : keys.keySet()) {
      List<String> titles = List.copyOf(keys.get(list));
      lists.put(list.isEmpty() ? "" : "list " + list, out -> rows(file, list, titles, out));
    }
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
            Stream<String> cells = keys.stream().map(key -> entry.fields.getOrDefault(key, ""));
            out.accept(new Row(last[0], cells.toList()));
          }
        };
    new JsonRecords(asRow).read(file, out);
  }

  /** In JSON Lines, a line that is damaged costs only itself. */
  private void read(FileBytes file, Consumer<Row> damaged) throws IOException {

    try (Reader text = file.text()) {
      if (Shapes.start("json-lines", file.textHead()) == null) {
        readAll(JSON.createParser(text));
        return;
      }
      Lines lines = new Lines(text, MOST_CHARS + 1);
      for (String line = lines.next(); line != null; line = lines.next()) {
        within("json-record", line.length());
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
    return (column.side() != null && !column.says("unknown", "time", "total"))
        || column.means("date|period|year|month|operation|airport");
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
      within("json-record", chars);
    }
    return chars;
  }
}
