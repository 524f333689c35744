package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A data frame as JSON that is no list of records: an object for each column, which is pandas'
 * default, or for each row, or a list for each column, or {@code columns} and {@code data}. A row
 * is then spread over the whole file, so it is held in memory.
 */
final class JsonFrame implements Table {
  private static final int MOST_CELLS = 20_000_000;

  private final String name;

  /** By the outer key, then by the place of the inner key. */
  private final Map<String, List<String>> cells = new LinkedHashMap<>();

  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final List<List<String>> data = new ArrayList<>();
  private long count;

  private JsonFrame(String name) {
    this.name = name;
  }

  /** Null if the JSON has another shape, or is damaged. */
  static @Nullable Table read(TextFile file, String name) throws IOException {
    JsonFrame frame = new JsonFrame(name);
    try (Reader text = file.open();
        JsonParser json = JsonRecords.JSON.createParser(text)) {
      boolean fits = json.nextToken() == JsonToken.START_OBJECT;
      while (fits && json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        fits = json.nextToken().isStructStart() && frame.take(key, json);
      }
      // One record may also be nothing but objects, and then they do not share their keys.
      return fits && json.nextToken() == null && frame.isGrid() ? frame : null;
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void read(Predicate<Row> visitor) {
    List<String> outer = List.copyOf(cells.keySet());
    List<String> inner = List.copyOf(places.keySet());
    List<List<String>> lists = List.copyOf(cells.values());
    boolean byRow = outer.stream().allMatch(key -> key.matches("\\d.*"));
    List<String> keys = byRow ? outer : inner;
    List<String> titles = new ArrayList<>(byRow ? inner : outer);
    int width = titles.size();
    // An index of times is data. One of row numbers is not.
    boolean timed = !keys.isEmpty() && keys.get(0).matches("\\d{10,}|\\d{4}-.*");
    if (timed) {
      titles.add("index time");
    }
    boolean more =
        visitor.test(
            new Row(0, data.isEmpty() ? titles : Objects.requireNonNull(cells.get("columns"))));
    for (int i = 0; more && i < (data.isEmpty() ? keys : data).size(); i++) {
      List<String> values = data.isEmpty() ? new ArrayList<>() : data.get(i);
      for (int column = 0; data.isEmpty() && column < titles.size(); column++) {
        values.add(
            column == width
                ? keys.get(i)
                : byRow ? at(lists.get(i), column) : at(lists.get(column), i));
      }
      Row row = new Row(i + 1, values);
      more = row.isBlankFrom(0) || visitor.test(row);
    }
  }

  private boolean isGrid() {
    return data.isEmpty()
        ? !places.isEmpty() && 2 * count > (long) cells.size() * places.size()
        : cells.containsKey("columns");
  }

  private boolean take(String outer, JsonParser json) throws IOException {
    List<String> values = new ArrayList<>();
    cells.put(outer, values);
    boolean keyed = json.currentToken() == JsonToken.START_OBJECT;
    for (int i = 0; !json.nextToken().isStructEnd(); i++) {
      String key = keyed ? json.currentName() : Integer.toString(i);
      JsonToken token = keyed ? json.nextToken() : json.currentToken();
      if (token == JsonToken.START_ARRAY && !keyed && outer.equals("data")) {
        List<String> row = new ArrayList<>();
        while (json.nextToken().isScalarValue()) {
          row.add(scalar(json));
        }
        data.add(row);
        if (json.currentToken() != JsonToken.END_ARRAY) {
          return false;
        }
      } else if (token.isScalarValue()) {
        int place = places.computeIfAbsent(key, first -> places.size());
        while (values.size() <= place) {
          values.add("");
        }
        values.set(place, scalar(json));
      } else {
        return false;
      }
    }
    return !data.isEmpty()
        || 4 * count + 1000 > (long) cells.size() * places.size()
        || cells.containsKey("columns");
  }

  private String scalar(JsonParser json) throws IOException {
    if (++count > MOST_CELLS) {
      throw new Limited.Exceeded(
          "a frame with a key for each column may have 20 million cells; save it with"
              + " orient='records', or as CSV");
    }
    return JsonRecords.text(json);
  }

  private static String at(List<String> values, int place) {
    return place < values.size() ? values.get(place) : "";
  }
}
