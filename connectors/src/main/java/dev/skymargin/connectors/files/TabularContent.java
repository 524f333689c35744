package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.HeaderSearch.Found;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one file that hold the same kind of record, such as a workbook's sheet for each
 * month.
 */
final class TabularContent implements Content {
  private record Part(Cells cells, RowReader reader) {}

  private final InputTopic kind;
  private final List<Part> parts = new ArrayList<>();
  private final Understanding.Notes notes = new Understanding.Notes();
  private final Set<String> columns = new LinkedHashSet<>();
  private final Set<String> unread = new LinkedHashSet<>();
  private @Nullable String entry;
  private @Nullable Cells beingRead;

  private TabularContent(InputTopic kind, List<Found> tables, List<String> papers) {
    this.kind = kind;
    for (Found each : tables) {
      if (each.kind() == kind) {
        Cells cells = new Cells(each.table(), each.header());
        parts.add(new Part(cells, new RowReader(cells, kind, notes::warn)));
        describe(parts.get(parts.size() - 1));
      } else if (!each.table().part().isEmpty()
          && (each.header().columns().size() >= 2
              || (!each.table().member().isEmpty() && each.header().row().cells().size() > 2))) {
        notes.warn(
            new Oddity.Suspicion(
                "left-out/" + each.table().part(),
                each.table().part()
                    + " is left out: "
                    + (each.kind() != null
                        ? "it holds another kind of record"
                        : Advice.refusal(each.header(), "").problem())));
      } else {
        unread.add(each.table().part());
      }
    }
    unread.addAll(papers);
  }

  static TabularContent open(Tables tables, String name, ReadingRules rules) {
    List<Found> found = HeaderSearch.in(tables.all(), rules);
    Found best =
        found.stream()
            .max(Comparator.comparingLong(Found::score))
            .orElseThrow(() -> new FileException(name, "the file is empty"));
    if (best.kind() != null) {
      return new TabularContent(best.kind(), found, tables.papers());
    }
    if (best.header().row().cells().isEmpty()) {
      throw new FileException(
          name,
          "it has no header: line "
              + best.header().row().line()
              + " is data\nPut a line of column names above it.");
    }
    InputTopic other = new Kinds(best.header().atAnySite()).kind();
    // A log with a registration and a category is no register where it has a runway or a callsign.
    if (other != null
        && !(rules.takes(InputTopic.MOVEMENTS)
            && other == InputTopic.REGISTRATIONS
            && (best.header().has("runway") || best.header().has("callsign")))) {
      throw new FileException(
          name,
          "it holds "
              + TrafficFile.words(other)
              + ", which a site of kind "
              + rules.siteKind()
              + " does not take");
    }
    throw Advice.refusal(best.header(), name);
  }

  @Override
  public InputTopic kind() {
    return kind;
  }

  @Override
  public Understanding understanding() {
    Sides sides = parts.get(0).reader.sides();
    return new Understanding(
        sides == null ? "" : "each row is " + sides.describe(),
        List.copyOf(columns),
        List.copyOf(unread),
        List.copyOf(notes.remarks),
        List.copyOf(notes.warnings),
        entry);
  }

  @Override
  public @Nullable String titleWithNoUnit(String ours) {
    Column column = parts.get(0).cells.header().get(ours);
    return column != null && column.unit().isEmpty() ? column.title() : null;
  }

  @Override
  public @Nullable String cell(Row row, String ours) {
    Cells.Cell cell = beingRead == null ? null : beingRead.of(row, ours);
    return cell == null ? null : cell.text();
  }

  @Override
  public void read(TrafficFile.Sink sink, CountSums sums) {
    Map<String, RowIds> ids = new HashMap<>();
    for (Part part : parts) {
      Table table = part.cells.table();
      beingRead = part.cells;
      new TableReading(
              part.cells,
              part.reader,
              kind,
              notes,
              sink,
              ids.computeIfAbsent(table.member(), first -> new RowIds()),
              sums,
              parts.size() > 1 ? table.part() + ": " : "")
          .run();
    }
    sums.flush(sink);
  }

  private void describe(Part part) {
    Header header = part.cells.header();
    Sides sides = part.reader.sides();
    Map<String, Column> read = new TreeMap<>(header.columns());
    read.keySet()
        .removeIf(
            ours ->
                !Understanding.reads(kind, ours, header)
                    || header.rules().values().containsKey(ours)
                    || (ours.startsWith("airport@") && (sides == null || !sides.goByEnds())));
    for (int i = 0; i < header.row().cells().size(); i++) {
      int index = i;
      String title = header.row().cell(i);
      List<String> uses =
          read.keySet().stream()
              .filter(ours -> requireNonNull(read.get(ours)).index() == index)
              .toList();
      if (!uses.isEmpty()) {
        String unit = requireNonNull(read.get(uses.get(0))).unit();
        columns.add(
            uses.equals(List.of(title)) && unit.isEmpty()
                ? title
                : title
                    + " as "
                    + String.join(" and ", uses)
                    + (unit.equals(Titles.unit(title)) || unit.isEmpty() ? "" : " in " + unit));
      } else if (!title.isEmpty()) {
        unread.add(title);
      }
    }
    header
        .rules()
        .values()
        .forEach((ours, value) -> columns.add(ours + " " + value + " from the site"));
    Advice advice = new Advice(header, read.values(), part.cells.table().name());
    Suspicions.of(part.cells, part.reader, kind, advice, notes::warn);
    entry = entry != null ? entry : advice.entry();
  }
}
