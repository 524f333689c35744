package dev.skymargin.app.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Text in aligned columns. */
public final class Grid {
  private final List<List<String>> rows = new ArrayList<>();
  private final Map<Integer, String> remarks = new HashMap<>();

  /** A title that starts with {@code >} is that of a column aligned to the right. */
  private final List<Boolean> toTheRight;

  public Grid(List<String> titles) {
    toTheRight = new ArrayList<>(titles.stream().map(title -> title.startsWith(">")).toList());
    add(titles.stream().map(title -> title.replaceFirst("^>", "")).toList());
  }

  public void add(List<String> cells) {
    rows.add(new ArrayList<>(cells.stream().map(Terminal::safe).toList()));
  }

  /** A line of free text under the last row, from its second column on. */
  void addRemark(String text) {
    remarks.put(rows.size() - 1, Terminal.safe(text));
  }

  /** Leaves out each column of this title that has nothing in it. */
  public Grid withoutIfEmpty(String title) {
    for (int i = toTheRight.size() - 1; i >= 0; i--) {
      int column = i;
      if (rows.get(0).get(column).equals(title)
          && rows.stream().skip(1).allMatch(row -> row.get(column).isEmpty())) {
        toTheRight.remove(column);
        rows.forEach(row -> row.remove(column));
      }
    }
    return this;
  }

  public void print(PrintWriter out) {
    int[] widths = new int[toTheRight.size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    for (int place = 0; place < rows.size(); place++) {
      List<String> row = rows.get(place);
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.add(toTheRight.get(i) ? padding + row.get(i) : row.get(i) + padding);
      }
      out.println(line.toString().stripTrailing());
      if (remarks.containsKey(place)) {
        out.println(" ".repeat(widths[0] + 2) + remarks.get(place));
      }
    }
  }
}
