package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * A plan laid over the first rows of its table, for a person to correct.
 *
 * @param missing our columns that it cannot be read without
 */
public record Preview(List<Heading> columns, List<List<String>> rows, List<String> missing) {
  private static final int MOST_ROWS = 6;
  private static final int MOST_COLUMNS = 200;
  private static final int LONGEST_CELL = 80;

  /** One of the file's columns, by its name in a plan, and those of ours that are read from it. */
  public record Heading(String title, List<String> ours) {}

  static Preview of(Draft draft) {
    List<Column> shown = draft.section.columns.stream().limit(MOST_COLUMNS).toList();
    List<Heading> headings = new ArrayList<>();
    shown.forEach(column -> headings.add(new Heading(column.title(), new ArrayList<>())));
    for (String ours : draft.plan.columns.keySet()) {
      draft.all(ours).stream()
          .filter(column -> column.index() < MOST_COLUMNS)
          .forEach(column -> headings.get(column.index()).ours.add(ours));
    }
    Stream<List<String>> rows =
        draft.section.sample.stream().limit(MOST_ROWS).map(row -> row.in(shown));
    return new Preview(
        headings,
        rows.map(
                row ->
                    row.stream().map(cell -> StringUtils.abbreviate(cell, LONGEST_CELL)).toList())
            .toList(),
        draft.missing);
  }

  /** Whether one of our columns bears on a kind of record. */
  public static boolean isRead(String ours, InputTopic kind) {
    return Kind.named(kind.label()).reads(ours);
  }
}
