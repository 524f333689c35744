package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells a header from the titles above it and the data under it. */
final class HeaderSearch {
  private HeaderSearch() {}

  /** Its one or two rows, or none if the table starts with its data. */
  static List<Row> in(List<Row> top, Plan stated) {
    if (top.get(0).line() == 0) {
      return top.subList(0, 1);
    }
    Set<String> named =
        stated.columns.values().stream()
            .flatMap(List::stream)
            .flatMap(title -> Stream.of(title, Titles.withoutUnit(title)))
            .map(Titles::key)
            .collect(toSet());
    int widest = top.stream().mapToInt(row -> row.filled().size()).max().orElse(0);
    int best = -1;
    long bestKnown = 0;
    for (int i = 0; i < top.size(); i++) {
      List<String> cells = top.get(i).filled();
      int wider = cells.size() - (best < 0 ? 0 : top.get(best).filled().size());
      long known =
          cells.stream()
              .filter(cell -> Titles.isKnown(cell) || named.contains(Titles.key(cell)))
              .count();
      if (wider > 0 && bestKnown < 2 && isAcross(top.get(i))) {
        known += 2;
      } else if (isData(cells) && 2 * known <= cells.size()) {
        // A line above the header may have a date too, but is narrow.
        if (best >= 0 && wider <= 0 && 2 * cells.size() > widest + 1) {
          break;
        }
        continue;
      }
      if ((known > bestKnown
              && (wider >= 0 || known >= 2)
              && (wider > 0 || bestKnown == 0 || cells.stream().noneMatch(Sample::isAmount)))
          || (wider > 0 && (known >= bestKnown || bestKnown < 2))) {
        best = i;
        bestKnown = known;
      }
    }
    for (int upper = Math.max(0, best - 1); upper <= best && upper + 2 < top.size(); upper++) {
      if (spans(top.get(upper), top.get(upper + 1))
          && top.stream().skip(upper + 2).limit(2).anyMatch(row -> isData(row.filled()))) {
        return top.subList(upper, upper + 2);
      }
    }
    return best < 0 ? List.of() : top.subList(best, best + 1);
  }

  /** A merged cell has its text only in its first column. */
  static Row joined(List<Row> lines) {
    Row lower = lines.get(lines.size() - 1);
    List<String> titles = new ArrayList<>();
    String over = "";
    for (int i = 0;
        lines.size() > 1 && i < Math.max(lower.cells().size(), lines.get(0).cells().size());
        i++) {
      over =
          lines.get(0).cell(i).isEmpty() && !lower.cell(i).isEmpty() ? over : lines.get(0).cell(i);
      titles.add((over + " " + lower.cell(i)).strip());
      over = lower.cell(i).isEmpty() ? "" : over;
    }
    return lines.size() > 1 ? new Row(lower.line(), titles) : lower;
  }

  /** Whether a row among the data is a header. Most rows are turned down at their first digit. */
  static boolean isAnother(Row row, Row header) {
    if (row.cells().equals(header.cells())) {
      return true;
    }
    for (String cell : row.cells()) {
      if (!cell.isEmpty() && Character.isDigit(cell.charAt(0))) {
        return false;
      }
    }
    List<String> cells = row.filled();
    long known =
        cells.stream()
            .filter(cell -> Titles.isKnown(cell) || header.cells().contains(cell))
            .count();
    return known >= 2
        && 2 * known >= cells.size()
        && !isData(cells)
        && !Words.isTotal(cells.get(0));
  }

  static boolean isAcross(Row row) {
    List<String> periods = row.filled().stream().filter(HeaderSearch::isPeriod).toList();
    return Set.copyOf(periods).size() >= Math.max(2, periods.size())
        && 2 * periods.size() >= Math.min(row.filled().size(), 12)
        && row.filled().stream().allMatch(cell -> isPeriod(cell) || !Sample.isAmount(cell));
  }

  static boolean isPeriod(String title) {
    return Periods.isNamed(title)
        || (title.length() > 2 && Words.month(title) > 0)
        || (Times.looksLikeOne(title) && !Sample.hasClock(title));
  }

  private static boolean spans(Row upper, Row lower) {
    List<String> over = upper.filled();
    List<String> under = lower.filled();
    return lower.line() == upper.line() + 1
        && !isData(over)
        && !isData(under)
        && !upper.isBlankFrom(1)
        && under.size() > 1
        && (Set.copyOf(over).size() < lower.cells().size() || lower.cell(0).isEmpty())
        && (Set.copyOf(under).size() < under.size()
            || (lower.cell(0).isEmpty() && !upper.cell(0).isEmpty())
            || (upper.cell(0).isEmpty()
                && over.stream()
                    .anyMatch(title -> Words.has(title, "movement", "payload", "landing"))));
  }

  private static boolean isData(List<String> cells) {
    return cells.stream().anyMatch(Times::looksLikeOne)
        || (cells.stream().anyMatch(Sample::isAmount)
            && 3 * cells.stream().filter(Sample::isAmount).count() >= cells.size());
  }
}
