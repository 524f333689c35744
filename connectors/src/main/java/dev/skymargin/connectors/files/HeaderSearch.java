package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header of a table among the titles and notes above it, and the right separator with it.
 */
final class HeaderSearch {
  /** Titles and notes may stand above the header, but not without end. */
  private static final int HEADER_WITHIN_ROWS = 50;

  private static final int MOST_SAMPLE_CHARS = 8 << 20;

  /** {@code kind} is null if the header is of nothing that the site takes. */
  record Found(Table table, Header header, @Nullable InputTopic kind) {
    long score() {
      return (kind != null ? 1_000_000_000L : 0)
          + 100_000L * header.columns().size()
          + header.row().cells().size();
    }
  }

  private HeaderSearch() {}

  /** The best header of each part of a file. A part with no row has none. */
  static List<Found> in(List<Table> tables, ReadingRules rules) {
    Map<String, Found> byPart = new LinkedHashMap<>();
    Map<String, FileException> failures = new LinkedHashMap<>();
    for (Table table : tables) {
      List<Row> top = new ArrayList<>();
      long[] chars = {0};
      try {
        table.read(
            row -> {
              chars[0] += row.cells().stream().mapToLong(cell -> 16 + cell.length()).sum();
              return top.add(row)
                  && top.size() < HEADER_WITHIN_ROWS + Sample.ROWS
                  && chars[0] < MOST_SAMPLE_CHARS;
            });
      } catch (FileException e) {
        if (e.isOfWholeFile()) {
          throw e;
        }
        // Under the wrong separator, good quotes can look unclosed. Under the right one, the
        // reading proper meets it again.
        failures.putIfAbsent(table.part(), e);
      }
      Found found = best(table, top, rules);
      if (found != null) {
        byPart.merge(
            table.part(), found, (best, other) -> other.score() > best.score() ? other : best);
      }
    }
    failures.forEach(
        (part, failure) -> {
          Found found = byPart.get(part);
          if (found == null
              || (part.isEmpty()
                  && found.header.columns().isEmpty()
                  && found.header.row().cells().size() < 2)) {
            throw failure;
          }
        });
    return List.copyOf(byPart.values());
  }

  private static @Nullable Found best(Table table, List<Row> top, ReadingRules rules) {
    Found best = null;
    boolean inData = false;
    for (int i = 0; i < Math.min(top.size(), HEADER_WITHIN_ROWS); i++) {
      Row row = top.get(i);
      boolean named = row.line() == 0;
      boolean data = !named && isData(row);
      Header header =
          new Header(
              row,
              new Sample(top.subList(i + 1, Math.min(top.size(), i + 1 + Sample.ROWS))),
              rules);
      for (Header each :
          List.of(header, header.misnomers().isEmpty() ? header : header.lenient())) {
        InputTopic kind = new Kinds(each).kind();
        // A header may have a date beside it, but data never has two titles that make a kind.
        if (kind != null
            && (!data
                || each.columns().values().stream().map(Column::index).distinct().count() > 1)) {
          return new Found(table, each, kind);
        }
      }
      if (data) {
        inData |=
            best != null
                && best.header.row().cells().size() > 2
                && isAsWide(best.header.row(), row);
        continue;
      }
      Found found = new Found(table, header, null);
      // Rows of words alone are data too, once a header as wide has stood above them.
      boolean underBest =
          best != null
              && isAsWide(best.header.row(), row)
              && (!best.header.columns().isEmpty() || row.cells().size() > 2);
      if (best == null
          || (!inData
              && !underBest
              && (found.score() > best.score() || !isAsWide(best.header.row(), row)))) {
        best =
            best != null && best.header.columns().size() > Math.max(1, header.columns().size())
                ? best
                : found;
      }
      if (named) {
        break;
      }
    }
    return best != null || top.isEmpty()
        ? best
        : new Found(
            table, new Header(new Row(top.get(0).line(), List.of()), new Sample(top), rules), null);
  }

  private static boolean isAsWide(Row header, Row row) {
    return filled(header).count() >= filled(row).count();
  }

  private static boolean isData(Row row) {
    return filled(row).anyMatch(Times::looksLikeOne)
        || 2 * filled(row).filter(Sample::isAmount).count() > filled(row).count();
  }

  private static Stream<String> filled(Row row) {
    return IntStream.range(0, row.cells().size())
        .mapToObj(row::cell)
        .filter(text -> !text.isEmpty());
  }
}
