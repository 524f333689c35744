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
    toTheRight = titles.stream().map(title -> title.startsWith(">")).toList();
    add(titles.stream().map(title -> title.replaceFirst("^>", "")).toList());
  }

  public void add(List<String> cells) {
    rows.add(cells.stream().map(Terminal::safe).toList());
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
