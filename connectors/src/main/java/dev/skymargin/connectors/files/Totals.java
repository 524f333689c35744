package dev.skymargin.connectors.files;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a spreadsheet adds to its data among the rows that cannot be read. */
final class Totals {
  private static final Pattern LABELLED =
      Pattern.compile(
          "(?is)(#|\\*|\u00a9|\\(\\d+ rows|page \\d|(data"
              + " )?(sources?|notes?|fonte|fuente|quelle|copyright|average|(report"
              + " )?(generated|created)|printed|exported|end of)\\b).*");
  private static final Pattern PROSE = Pattern.compile("\\p{L}{2}[\\s:]+\\S|\\d \\p{L}{4}");

  private Totals() {}

  /** What the row says that it is, or null. */
  static @Nullable LeftAside labelOf(Row row, int columns) {
    List<String> filled = row.damage() == null ? row.filled() : List.of();
    if (filled.stream().limit(3).anyMatch(text -> Words.has(text, "total"))
        && (filled.size() < columns || filled.stream().noneMatch(Times::looksLikeOne))) {
      return LeftAside.TOTAL;
    }
    boolean heading =
        filled.size() == 1
            && columns > 1
            && filled.get(0).length() > 4
            && Words.has(filled.get(0), "landing", "takeoff", "payload");
    boolean rule =
        row.damage() == null && filled.stream().allMatch(text -> Titles.key(text).isEmpty());
    return heading || rule || (!filled.isEmpty() && LABELLED.matcher(filled.get(0)).matches())
        ? LeftAside.NOTE
        : null;
  }

  /** Whether it is a footer, provided that no data follows it. Words beside a number are none. */
  static boolean mayBeFooter(Row row, int columns) {
    List<String> filled = row.filled();
    if (row.damage() != null
        || filled.isEmpty()
        || (filled.stream().anyMatch(Times::looksLikeOne) && filled.size() > 2)) {
      return false;
    }
    return (row.cell(0).isEmpty() && filled.stream().allMatch(Sample::isAmount))
        || (PROSE.matcher(filled.get(0)).find()
            && !Times.looksLikeOne(filled.get(0))
            && (filled.size() < columns
                ? 2 * filled.size() <= columns + 1
                : filled.stream().noneMatch(Sample::isAmount)));
  }
}
