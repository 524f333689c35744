package dev.skymargin.connectors.files;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells what a spreadsheet adds to its data among the rows that cannot be read. */
final class Footers {
  private Footers() {}

  /** What the row says that it is, or null. */
  static @Nullable LeftAside labelOf(Row row, int columns) {
    if (row.damage() != null) {
      return null;
    }
    List<String> filled = row.filled();
    if (filled.stream().limit(3).anyMatch(text -> Words.has(text, "total"))
        && (filled.size() < columns || filled.stream().noneMatch(Times::looksLikeOne))) {
      return LeftAside.TOTAL;
    }
    String first = filled.isEmpty() ? "" : filled.get(0);
    boolean heading =
        filled.size() == 1
            && columns > 1
            && first.length() > 4
            && Words.has(first, "landing", "takeoff", "payload");
    boolean rule = filled.stream().allMatch(text -> Titles.key(text).isEmpty());
    return heading || rule || Shapes.of("footnote").test(first) ? LeftAside.NOTE : null;
  }

  /** Whether it is a footer, provided that no data follows it. Words beside a number are none. */
  static boolean mayBeOne(Row row, int columns) {
    List<String> filled = row.filled();
    if (row.damage() != null
        || filled.isEmpty()
        || (filled.stream().anyMatch(Times::looksLikeOne) && filled.size() > 2)) {
      return false;
    }
    boolean sparse =
        filled.size() < columns
            ? 2 * filled.size() <= columns + 1
            : filled.stream().noneMatch(Shapes.AMOUNT);
    return (row.cell(0).isEmpty() && filled.stream().allMatch(Shapes.AMOUNT))
        || (sparse && Shapes.of("prose").test(filled.get(0)) && !Times.looksLikeOne(filled.get(0)));
  }
}
