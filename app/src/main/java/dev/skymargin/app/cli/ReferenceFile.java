package dev.skymargin.app.cli;

import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Table;
import dev.skymargin.connectors.files.Tables;
import dev.skymargin.engine.kind.Pages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The table that {@code site new} is given, in any form that the file reader opens. */
record ReferenceFile(Path file) implements Pages.Reference {
  @Override
  public List<Map<String, String>> rows(String name, List<String> needed, String key) {
    try (Tables tables = Tables.in(file, file.toString())) {
      return rowsIn(tables.all(""), name, needed, key);
    }
  }

  private List<Map<String, String>> rowsIn(
      List<Table> tables, String name, List<String> needed, String key) {
    FileException failure = null;
    for (Table table : tables) {
      List<String> titles = new ArrayList<>();
      List<Map<String, String>> rows = new ArrayList<>();
      try {
        table.read(
            row -> {
              if (!titles.containsAll(needed)) {
                titles.clear();
                IntStream.range(0, row.cells().size())
                    .forEach(i -> titles.add(row.cell(i).toLowerCase(Locale.ROOT)));
                return titles.containsAll(needed) || row.line() < 50;
              }
              if (row.cell(titles.indexOf(needed.get(0))).equalsIgnoreCase(key)) {
                Map<String, String> cells = new HashMap<>();
                IntStream.range(0, titles.size())
                    .forEach(i -> cells.put(titles.get(i), row.cell(i)));
                rows.add(cells);
              }
              return true;
            });
      } catch (FileException e) {
        // Under the wrong separator, good quotes can look unclosed.
        if (titles.containsAll(needed)) {
          throw e;
        }
        failure = failure == null ? e : failure;
      }
      if (titles.containsAll(needed)) {
        return rows;
      }
    }
    throw failure != null
        ? failure
        : new FileException(
            file.toString(),
            "it is not " + name + ", which has the columns " + String.join(", ", needed));
  }
}
