package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Tells a header from the titles above it and the data under it. */
final class HeaderSearch {

  private HeaderSearch() {}

  /** Its one or two rows, or none if the table starts with its data. */
  static List<Row> in(List<Row> top, Plan stated) {
    if (top.get(0).line() == 0) {
      return top.subList(0, 1);
    }
    Set<String> named = stated.titles().map(Titles::key).collect(toCollection(HashSet::new));
    stated.titles().forEach(title -> named.add(Titles.key(Titles.withoutUnit(title))));
    int widest = top.stream().mapToInt(row -> row.filled().size()).max().orElse(0);
    int best = -1;
    long bestKnown = 0;
    for (int i = 0; i < top.size(); i++) {
      List<String> cells = top.get(i).filled();
      int wider = cells.size() - (best < 0 ? 0 : top.get(best).filled().size());
      long known = known(cells, cell -> named.contains(Titles.key(cell)));
      if (wider > 0 && bestKnown < 2 && isAcross(top.get(i))) {
        known += 2;
      } else if (isData(cells) && 2 * known <= cells.size()) {
        // A line above the header may have a date too, but is narrow.
        if (best >= 0 && wider <= 0 && 2 * cells.size() > widest + 1) {
          break;
        }
        continue;
      }
      boolean noNumbers = bestKnown == 0 || cells.stream().noneMatch(Shapes.AMOUNT);
      if (wider > 0
          ? known >= bestKnown || bestKnown < 2
          : known > bestKnown && (wider == 0 || known >= 2) && noNumbers) {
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
    Row upper = lines.get(0);
    Row lower = lines.get(lines.size() - 1);
    List<String> titles = new ArrayList<>();
    String over = "";
    for (int i = 0; i < Math.max(lower.cells().size(), upper.cells().size()); i++) {
      over = upper.cell(i).isEmpty() && !lower.cell(i).isEmpty() ? over : upper.cell(i);
      titles.add((over + " " + lower.cell(i)).strip());
      over = lower.cell(i).isEmpty() ? "" : over;
    }
    return lines.size() > 1 ? new Row(lower.line(), titles) : lower;
  }

  /** Whether a row among the data is a header. Most rows are turned down at their first digit. */
  static boolean isAnother(Row row, Row header) {
    for (String cell : row.cells()) {
      if (!cell.isEmpty() && Character.isDigit(cell.charAt(0))) {
        return row.cells().equals(header.cells());
      }
    }
    List<String> cells = row.filled();
    long known = known(cells, header.cells()::contains);
    boolean titles = known >= 2 && 2 * known >= cells.size() && !Words.isTotal(cells.get(0));
    return row.cells().equals(header.cells()) || (titles && !isData(cells));
  }

  /** Whether periods stand in a header, with a column each. */
  static boolean isAcross(Row row) {
    Map<Integer, List<String>> periods = periods(row);
    List<String> others = new ArrayList<>(row.filled());
    periods.keySet().forEach(index -> others.remove(row.cell(index)));
    boolean measured = periods.values().stream().anyMatch(cells -> cells.size() > 1);
    boolean many = periods.size() >= 2 && 2 * periods.size() >= Math.min(row.filled().size(), 12);
    // Beside a column of movements, one of an earlier year is there to compare with.
    Predicate<String> own =
        its -> Words.has(its, "movement", "landing", "takeoff", "vague", "date");
    return Set.copyOf(periods.values()).size() == periods.size()
        && others.stream().noneMatch(Shapes.AMOUNT)
        && (measured ? others.stream().noneMatch(own) : many);
  }

  /** By column, the period in its title. Where titles are like "Movements 2024", the rest too. */
  static Map<Integer, List<String>> periods(Row header) {
    Map<Integer, List<String>> plain = new LinkedHashMap<>();
    Map<Integer, List<String>> measured = new LinkedHashMap<>();
    for (int i = 0; i < header.cells().size(); i++) {
      String title = header.cell(i).replaceAll("\\s+", " ");
      Matcher year = Shapes.parts("title-with-year", title);
      if (Periods.isNamed(title)
          || (title.length() > 2 && Words.month(title) > 0)
          || isDate(title)) {
        plain.put(i, List.of(title));
      } else if (year != null) {
        String measure = (year.group(1) + year.group(3)).replaceAll("[\\p{Punct} ]+", " ").strip();
        boolean moves = Words.has(measure, "movement", "landing", "takeoff");
        String name = moves && Words.side(measure) == null ? "all movements" : measure;
        if (moves ? CountGuess.isPlain(measure) : Words.has(measure, "payload")) {
          measured.put(i, List.of(year.group(2), name));
        }
      }
    }
    return plain.isEmpty() ? measured : plain;
  }

  /** Those of the columns that a period's cells and its count become. */
  static List<String> titlesOf(Collection<List<String>> periods) {
    if (periods.isEmpty()) {
      return List.of();
    }
    List<String> period = periods.iterator().next();
    String name = period.get(0);
    String title = Words.month(name) > 0 ? "month" : name.length() == 4 ? "year" : "period";
    return period.size() > 1 ? List.of(title, "measure", "value") : List.of(title, "value");
  }

  /** Whether each day's rows stand under a row with its date, and have none of their own. */
  static boolean hasDatesAsHeadings(List<Row> rows) {
    List<Row> data = rows.stream().filter(row -> !row.isBlankFrom(1)).toList();
    long last = data.isEmpty() ? 0 : data.get(data.size() - 1).line();
    return rows.stream().anyMatch(row -> row.line() < last && isDate(row))
        && data.stream().flatMap(row -> row.filled().stream()).noneMatch(Times::hasDate);
  }

  static boolean isDate(Row row) {
    return row.isBlankFrom(1) && isDate(row.cell(0));
  }

  private static boolean isDate(String text) {
    return Times.looksLikeOne(text) && !Shapes.CLOCK.test(text);
  }

  private static long known(List<String> cells, Predicate<String> alsoKnown) {
    return cells.stream().filter(alsoKnown.or(Titles::isKnown)).count();
  }

  private static boolean spans(Row upper, Row lower) {
    List<String> over = upper.filled();
    List<String> under = lower.filled();
    boolean captions =
        over.stream().anyMatch(title -> Words.has(title, "movement", "payload", "landing"));
    // A title that repeats, and stands before the first caption, shows that the captions have
    // slipped.
    Stream<String> before =
        lower.cells().stream().limit(upper.cells().stream().takeWhile(String::isBlank).count());
    boolean slipped =
        before.anyMatch(its -> Collections.frequency(under, its) > 1 && !Words.isTotal(its));
    return lower.line() == upper.line() + 1
        && !slipped
        && !isData(over)
        && !isData(under)
        && !upper.isBlankFrom(1)
        && under.size() > 1
        && (Set.copyOf(over).size() < lower.cells().size() || lower.cell(0).isEmpty())
        && (Set.copyOf(under).size() < under.size()
            || (upper.cell(0).isEmpty() ? captions : lower.cell(0).isEmpty()));
  }

  private static boolean isData(List<String> cells) {
    long amounts = cells.stream().filter(Shapes.AMOUNT).count();
    return cells.stream().anyMatch(Times::looksLikeOne)
        || (amounts > 0 && 3 * amounts >= cells.size());
  }
}
