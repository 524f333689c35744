package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one file that hold the same kind of record, such as a workbook's sheet for each
 * month.
 */
final class TabularContent implements Content {
  /** Titles and notes may stand above the header, but not without end. */
  private static final int HEADER_WITHIN_ROWS = 50;

  private record Headed(Table table, Header header) {
    int score() {
      return header.size() + (header.kind() != null ? 1000 : 0);
    }
  }

  private record Part(Table table, Row header, RowReader reader) {}

  private final InputTopic kind;
  private final List<Part> parts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private TabularContent(InputTopic kind, Collection<Headed> tables, ReadingRules rules) {
    this.kind = kind;
    for (Headed each : tables) {
      if (each.header.kind() == kind) {
        parts.add(
            new Part(
                each.table,
                each.header.row(),
                new RowReader(each.table, each.header, kind, rules)));
        warnings.addAll(each.header.warnings(kind));
      } else if (each.header.size() >= 2 && !each.table.part().isEmpty()) {
        warnings.add(
            each.table.part()
                + " is left out: "
                + (each.header.kind() != null
                    ? "it holds another kind of record"
                    : each.header.complaint().lines().findFirst().orElse("")));
      }
    }
  }

  static TabularContent open(List<Table> tables, String name, ReadingRules rules) {
    Map<String, Headed> byPart = new LinkedHashMap<>();
    FileException failure = null;
    for (Table table : tables) {
      List<Headed> candidates = new ArrayList<>();
      try {
        table.read(
            row -> {
              Header header = new Header(row, rules);
              return candidates.add(new Headed(table, header))
                  && header.kind() == null
                  && candidates.size() < HEADER_WITHIN_ROWS
                  && row.line() > 0;
            });
      } catch (FileException e) {
        if (!table.part().isEmpty()) {
          throw e;
        }
        // Under the wrong separator, good quotes can look unclosed.
        failure = failure == null ? e : failure;
      }
      candidates.forEach(
          each ->
              byPart.merge(
                  table.part(),
                  each,
                  (best, other) -> other.score() > best.score() ? other : best));
    }
    byPart.replaceAll(
        (part, each) -> new Headed(each.table, Misnomers.setAside(each.table, each.header, rules)));
    Header best =
        byPart.values().stream()
            .max(Comparator.comparingInt(Headed::score))
            .map(Headed::header)
            .orElse(null);
    InputTopic kind = best == null ? null : best.kind();
    if (kind != null) {
      return new TabularContent(kind, byPart.values(), rules);
    }
    throw failure != null && (best == null || best.size() == 0)
        ? failure
        : new FileException(name, complaint(best));
  }

  @Override
  public InputTopic kind() {
    return kind;
  }

  @Override
  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  @Override
  public void read(TrafficFile.Sink sink) {
    RowIds ids = new RowIds();
    for (Part part : parts) {
      part.table.read(
          row -> {
            // Files that were joined together repeat their header.
            if (row.line() > part.header.line() && !row.cells().equals(part.header.cells())) {
              read(part, row, ids, sink);
            }
            return true;
          });
    }
  }

  private void read(Part part, Row row, RowIds ids, TrafficFile.Sink sink) {
    part.table.requireOneRow(row, part.header.cells().size());
    SpecificRecord record;
    try {
      record = part.reader.read(row);
    } catch (BadCell e) {
      sink.reject(
          (parts.size() > 1 ? part.table.part() + ": " : "") + e.getMessage(),
          row,
          part.reader.salvage(row));
      return;
    }
    if (record instanceof Movement movement) {
      ids.complete(movement);
    }
    if (record == null) {
      sink.passOver(row);
    } else {
      sink.record(record, row);
    }
  }

  private static String complaint(@Nullable Header best) {
    if (best == null) {
      return "the file is empty";
    }
    return best.size() == 0 && best.complaint().startsWith("the header")
        ? "no header names a column that Skymargin knows, such as time or operation\n"
            + "Name them in the site, as in files: [{columns: {time: THEIR_HEADER}}]"
        : best.complaint();
  }
}
