package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.skymargin.connectors.surveillance.Lines;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams the objects of a JSON file that can be rows: those at its top, and those in a list at any
 * depth. The keys of an object inside one are joined to its own with a dot.
 */
final class JsonRecords {
  /** The list of the objects at the top of the file. */
  static final String TOP = "";

  /** Starts the key of a date, a direction or an airport that stands once, above a list. */
  static final String ABOVE = "../";

  private static final Pattern HOLDS_FOR_ALL =
      Pattern.compile("date|period|year|month|operation|airport");

  /** Records wait for the keys that follow their list, but not without end. */
  private static final int MOST_WAITING = 20_000;

  private record Entry(
      String list, long line, Map<String, String> fields, @Nullable Entry parent) {}

  private static final int MOST_CHARS = 1 << 20;
  static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(64)
                  .maxStringLength(MOST_CHARS)
                  .build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  /** {@code damaged} is a line of JSON Lines that cannot be read, and that has no fields. */
  record Item(String list, long line, Map<String, String> fields, @Nullable String damaged) {}

  private final Predicate<Item> visitor;
  private final List<Entry> waiting = new ArrayList<>();
  private final Map<String, Boolean> inherited = new HashMap<>();
  private long linesBefore;
  private boolean stopped;

  private JsonRecords(Predicate<Item> visitor) {
    this.visitor = visitor;
  }

  /** Visits the records, while the visitor returns true. */
  static void read(TextFile file, String name, Predicate<Item> visitor) {
    JsonRecords records = new JsonRecords(visitor);
    try (Reader text = file.open()) {
      if (isLineByLine(file.head())) {
        records.readLines(new Lines(text, MOST_CHARS));
      } else {
        records.readAll(JSON.createParser(text));
      }
    } catch (StreamConstraintsException e) {
      throw new FileException(name, "a record is over 1 MB, or is nested over 64 deep");
    } catch (JsonProcessingException e) {
      throw new FileException(
          name,
          "the JSON is cut short or damaged"
              + (e.getLocation() == null
                  ? ""
                  : " on line "
                      + e.getLocation().getLineNr()
                      + ", column "
                      + e.getLocation().getColumnNr()));
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }

  /** The value that the parser is at. */
  static String text(JsonParser json) throws IOException {
    if (json.currentToken() != JsonToken.VALUE_NUMBER_FLOAT) {
      return json.currentToken() == JsonToken.VALUE_NULL ? "" : json.getText();
    }
    try {
      return Table.number(new BigDecimal(json.getText()));
    } catch (NumberFormatException | ArithmeticException e) {
      return json.getText();
    }
  }

  private static boolean isLineByLine(String head) {
    List<String> lines =
        head.lines().filter(line -> !line.isBlank()).limit(3).map(String::stripTrailing).toList();
    return lines.size() > 1
        && lines.stream().allMatch(line -> line.startsWith("{"))
        && lines.stream().noneMatch(line -> line.endsWith("},"));
  }

  private void readLines(Lines lines) throws IOException {
    for (String line = lines.next(); line != null && !stopped; line = lines.next()) {
      if (lines.wasCut()) {
        throw new StreamConstraintsException("too long");
      }
      linesBefore = lines.number() - 1;
      try {
        readAll(JSON.createParser(line));
      } catch (JsonParseException e) {
        waiting.clear();
        stopped = !visitor.test(new Item(TOP, lines.number(), Map.of(), line));
      }
    }
  }

  private void readAll(JsonParser json) throws IOException {
    try (json) {
      for (JsonToken token = json.nextToken();
          token != null && !stopped;
          token = json.nextToken()) {
        if (token == JsonToken.START_ARRAY) {
          list(json, TOP, null);
        } else {
          record(json, TOP, null);
        }
      }
    }
  }

  private void list(JsonParser json, String list, @Nullable Entry parent) throws IOException {
    while (!stopped && json.nextToken() != JsonToken.END_ARRAY) {
      if (json.currentToken() == JsonToken.START_ARRAY) {
        list(json, list, parent);
      } else if (json.currentToken() == JsonToken.START_OBJECT) {
        record(json, list, parent);
      }
    }
  }

  private void record(JsonParser json, String list, @Nullable Entry parent) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(json, "not an object");
    }
    long line = linesBefore + json.currentTokenLocation().getLineNr();
    Entry entry = new Entry(list, line, new LinkedHashMap<>(), parent);
    fields(json, entry, "", 0);
    waiting.add(entry);
    if (parent == null || waiting.size() > MOST_WAITING) {
      for (Entry each : waiting) {
        stopped =
            stopped || !visitor.test(new Item(each.list, each.line, withThoseAbove(each), null));
      }
      waiting.clear();
    }
  }

  private Map<String, String> withThoseAbove(Entry entry) {
    for (Entry above = entry.parent; above != null; above = above.parent) {
      above.fields.forEach(
          (key, value) -> {
            if (inherited.computeIfAbsent(key, JsonRecords::holdsForAll)) {
              entry.fields.putIfAbsent(ABOVE + key, value);
            }
          });
    }
    return entry.fields;
  }

  private static boolean holdsForAll(String key) {
    return (Words.side(key) != null && !Words.has(key, "unknown", "time", "total"))
        || Titles.meanings(new Column(0, key, "")).stream()
            .anyMatch(meaning -> HOLDS_FOR_ALL.matcher(meaning.ours()).matches());
  }

  /** Gives how many characters the record holds by now. */
  private long fields(JsonParser json, Entry entry, String prefix, long charsBefore)
      throws IOException {
    long chars = charsBefore;
    while (!stopped && json.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + json.currentName();
      JsonToken token = json.nextToken();
      if (token == JsonToken.START_OBJECT) {
        chars = fields(json, entry, key + ".", chars);
      } else if (token == JsonToken.START_ARRAY) {
        list(json, entry.list.equals(TOP) ? key : entry.list + "." + key, entry);
      } else {
        String value = text(json);
        entry.fields.put(key, value);
        chars += key.length() + value.length();
      }
      if (chars > MOST_CHARS) {
        throw new StreamConstraintsException("too long");
      }
    }
    return chars;
  }
}
