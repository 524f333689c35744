package dev.skymargin.connectors.files;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the rows that a spreadsheet adds to its data: totals, footers and a line for the source.
 */
final class Totals {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)\\W*((grand|sub|overall)[-"
              + " ]?)?(totals?|totale|totaal|gesamt|summe|sum|(?-i:All|all)|both|ytd|all"
              + " (airlines|carriers|operators|airports|aircraft|types|runways|classes|categories|flights|movements))\\W*");
  private static final Pattern TOTAL_OF =
      Pattern.compile("(?i)^(grand |sub-?)?total\\W+(for |of )?|\\W+(sub-?)?total\\W*$");
  private static final Pattern LABELLED =
      Pattern.compile(
          "(?is)(#|\\*|\u00a9|\\(\\d+ rows|page \\d|(data"
              + " )?(sources?|notes?|fonte|fuente|quelle|copyright|average|(report"
              + " )?(generated|created)|printed|exported|end of)\\b).*");
  private static final Pattern PROSE = Pattern.compile("\\p{L}{2}[\\s:]+\\S|\\d \\p{L}{4}");
  private static final int LONGEST_LABEL = 60;
  private static final int MOST_PARTS_OF_ALL = 1000;

  private final Cells cells;
  private final Map<Integer, Set<String>> parts = new HashMap<>();

  Totals(Cells cells) {
    this.cells = cells;
  }

  static boolean isTotal(String text) {
    return text.length() >= 3
        && text.length() <= LONGEST_LABEL
        && Character.isLetter(text.charAt(1))
        && TOTAL.matcher(text).matches();
  }

  /** Whether a row of counts sums up others. A column that says Total in every row does not. */
  boolean sumsOthers(Row row) {
    for (int i = 0; i < row.cells().size(); i++) {
      String text = row.cell(i);
      if (isTotal(text)
          ? isOverParts(text, i)
          : namesATotal(text) && partsIn(i).contains(TOTAL_OF.matcher(text).replaceAll(""))) {
        return true;
      }
    }
    return false;
  }

  /** What a row that cannot be read as data says that it is, or null. */
  @Nullable LeftAside labelOf(Row row) {
    List<String> filled = filled(row);
    if (filled.isEmpty()) {
      return null;
    }
    if (filled.stream().limit(3).anyMatch(text -> isTotal(text) || namesATotal(text))
        && (filled.size() < cells.header().row().cells().size()
            || filled.stream().noneMatch(Times::looksLikeOne))) {
      return LeftAside.TOTAL;
    }
    return LABELLED.matcher(filled.get(0)).matches() ? LeftAside.NOTE : null;
  }

  /** Whether a row that cannot be read as data is a footer, provided that no data follows it. */
  boolean mayBeFooter(Row row) {
    List<String> filled = filled(row);
    if (filled.isEmpty() || filled.stream().anyMatch(Words::isOperation)) {
      return false;
    }
    boolean sums =
        row.cell(0).isEmpty()
            && filled.stream().allMatch(Sample::isAmount)
            && filled.stream().noneMatch(Times::looksLikeOne);
    return sums
        || (PROSE.matcher(filled.get(0)).find()
            && !Times.looksLikeOne(filled.get(0))
            && (2 * filled.size() <= cells.header().row().cells().size() + 1
                || filled.stream().noneMatch(text -> Character.isDigit(text.charAt(0)))));
  }

  /** Among thousands of names, All or Sum is one more. */
  private boolean isOverParts(String word, int column) {
    int parts = partsIn(column).size();
    return parts > 0 && (parts < MOST_PARTS_OF_ALL || word.length() > "Both".length());
  }

  private static boolean namesATotal(String text) {
    return text.length() > 6
        && text.length() <= LONGEST_LABEL
        && (text.contains("otal") || text.contains("OTAL"))
        && TOTAL_OF.matcher(text).find();
  }

  private static List<String> filled(Row row) {
    return row.damage() != null
        ? List.of()
        : IntStream.range(0, row.cells().size())
            .mapToObj(row::cell)
            .filter(text -> !text.isEmpty())
            .toList();
  }

  private Set<String> partsIn(int column) {
    return parts.computeIfAbsent(
        column,
        first -> {
          Set<String> values = new HashSet<>();
          cells.scan(
              row -> {
                if (!row.cell(column).isEmpty()
                    && !isTotal(row.cell(column))
                    && filled(row).size() > 1) {
                  values.add(row.cell(column));
                }
                return values.size() < 10_000;
              });
          return values;
        });
  }
}
