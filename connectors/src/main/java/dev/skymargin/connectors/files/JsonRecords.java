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
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Streams the objects of a JSON file that can be rows: those at its top, and those in a list at any
 * depth. The keys of an object inside one are joined to its own with a dot.
 */
final class JsonRecords {
  /** The list of the objects at the top of the file. */
  static final String TOP = "";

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

  /** Each method returns false to stop. */
  interface Visitor {
    boolean record(String list, long line, Map<String, String> fields);

    /** A line of JSON Lines that cannot be read. */
    boolean damaged(long line, String text);
  }

  private final Visitor visitor;
  private long linesBefore;
  private boolean stopped;

  private JsonRecords(Visitor visitor) {
    this.visitor = visitor;
  }

  static void read(Path path, String name, Visitor visitor) {
    JsonRecords records = new JsonRecords(visitor);
    try (Reader text = FileBytes.text(path)) {
      if (isLineByLine(FileBytes.headText(path))) {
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
        stopped = !visitor.damaged(lines.number(), line);
      }
    }
  }

  private void readAll(JsonParser json) throws IOException {
    try (json) {
      for (JsonToken token = json.nextToken();
          token != null && !stopped;
          token = json.nextToken()) {
        if (token == JsonToken.START_ARRAY) {
          list(json, TOP);
        } else {
          record(json, TOP);
        }
      }
    }
  }

  private void list(JsonParser json, String list) throws IOException {
    while (!stopped && json.nextToken() != JsonToken.END_ARRAY) {
      if (json.currentToken() == JsonToken.START_ARRAY) {
        list(json, list);
      } else if (json.currentToken() == JsonToken.START_OBJECT) {
        record(json, list);
      }
    }
  }

  private void record(JsonParser json, String list) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(json, "not an object");
    }
    long line = linesBefore + json.currentTokenLocation().getLineNr();
    Map<String, String> fields = new LinkedHashMap<>();
    fields(json, list, "", fields, 0);
    stopped = stopped || !visitor.record(list, line, fields);
  }

  /** Gives how many characters the record holds by now. */
  private long fields(
      JsonParser json, String list, String prefix, Map<String, String> fields, long charsBefore)
      throws IOException {
    long chars = charsBefore;
    while (!stopped && json.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + json.currentName();
      JsonToken token = json.nextToken();
      if (token == JsonToken.START_OBJECT) {
        chars = fields(json, list, key + ".", fields, chars);
      } else if (token == JsonToken.START_ARRAY) {
        list(json, list.equals(TOP) ? key : list + "." + key);
      } else {
        String value = text(json);
        fields.put(key, value);
        chars += key.length() + value.length();
      }
      if (chars > MOST_CHARS) {
        throw new StreamConstraintsException("too long");
      }
    }
    return chars;
  }
}
