package dev.skymargin.app.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Text in aligned columns. */
public final class Grid {
  private final List<List<String>> rows = new ArrayList<>();

  /** A title that starts with {@code >} is that of a column aligned to the right. */
  private final List<Boolean> toTheRight;

  public Grid(List<String> titles) {
    toTheRight = new ArrayList<>(titles.stream().map(title -> title.startsWith(">")).toList());
    add(titles.stream().map(title -> title.replaceFirst("^>", "")).toList());
  }

  public void add(List<String> cells) {
    rows.add(new ArrayList<>(cells.stream().map(Terminal::safe).toList()));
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
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.add(toTheRight.get(i) ? padding + row.get(i) : row.get(i) + padding);
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
