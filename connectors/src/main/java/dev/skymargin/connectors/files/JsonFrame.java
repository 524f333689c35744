package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A data frame as JSON that is no list of records: an object for each column, which is pandas'
 * default, or for each row, or a list for each column, or {@code columns} and {@code data}. A row
 * is then spread over the whole file, so it is held in memory.
 */
final class JsonFrame implements Table.Source {

  /** By the outer key, then by the place of the inner key. */
  private final Map<String, List<String>> cells = new LinkedHashMap<>();

  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final Map<Integer, List<String>> data = new LinkedHashMap<>();
  private long count;

  /** Null if the JSON has another shape, or is damaged. */
  static @Nullable JsonFrame read(FileBytes file) throws IOException {
    JsonFrame frame = new JsonFrame();
    try (JsonParser json = JsonRecords.JSON.createParser(file.text())) {
      boolean fits = json.nextToken() == JsonToken.START_OBJECT;
      while (fits && json.nextToken() != null && !json.getParsingContext().inRoot()) {
        fits = !json.currentToken().isScalarValue() || frame.take(json);
      }
      return fits && json.nextToken() == null && frame.isGrid() ? frame : null;
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  @Override
  public void rows(Consumer<Row> out) {
    if (!data.isEmpty()) {
      out.accept(new Row(0, requireNonNull(cells.get("columns"))));
      data.forEach((index, row) -> out.accept(new Row(index + 1, row)));
      return;
    }
    List<List<String>> lists = List.copyOf(cells.values());
    boolean byRow = cells.keySet().stream().allMatch(key -> key.matches("\\d.*"));
    List<String> keys = List.copyOf((byRow ? cells : places).keySet());
    List<String> titles = List.copyOf((byRow ? places : cells).keySet());
    // An index of times is data. One of row numbers is not.
    boolean timed = keys.get(0).matches("\\d{10,}|\\d{4}-.*");
    List<String> header = new ArrayList<>(titles);
    header.addAll(timed ? List.of("index time") : List.of());
    out.accept(new Row(0, header));
    for (int i = 0; i < keys.size(); i++) {
      List<String> row = new ArrayList<>();
      for (int column = 0; column < titles.size(); column++) {
        List<String> values = lists.get(byRow ? i : column);
        int place = byRow ? column : i;
        row.add(place < values.size() ? values.get(place) : "");
      }
      row.addAll(timed ? List.of(keys.get(i)) : List.of());
      out.accept(new Row(i + 1, row));
    }
  }

  /** One record may also be nothing but objects, and then they do not share their keys. */
  private boolean isGrid() {
    long all = (long) cells.size() * places.size();
    return data.isEmpty() ? 2 * count > all : cells.containsKey("columns");
  }

  /** False if the value stands where no frame has one. */
  private boolean take(JsonParser json) throws IOException {
    within("frame-cells", ++count);
    JsonStreamContext own = json.getParsingContext();
    JsonStreamContext outer = own.getParent();
    boolean inRow = own.getNestingDepth() == 3 && own.inArray() && outer.inArray();
    if (inRow && "data".equals(outer.getParent().getCurrentName())) {
      List<String> row = data.computeIfAbsent(outer.getCurrentIndex(), first -> new ArrayList<>());
      return row.add(JsonRecords.text(json));
    } else if (own.getNestingDepth() != 2) {
      return false;
    }
    String key = own.inArray() ? Integer.toString(own.getCurrentIndex()) : own.getCurrentName();
    int place = places.computeIfAbsent(key, first -> places.size());
    List<String> values = cells.computeIfAbsent(outer.getCurrentName(), first -> new ArrayList<>());
    values.addAll(Collections.nCopies(Math.max(0, place + 1 - values.size()), ""));
    values.set(place, JsonRecords.text(json));
    return cells.containsKey("columns") || 4 * count + 1000 > (long) cells.size() * places.size();
  }
}
