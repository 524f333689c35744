package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a table, which gives each of them an outcome. */
final class TableReading {
  private static final int MOST_FOOTER_ROWS = 50;
  private static final int ROWS_THAT_SHOW_ORDER = 3000;

  /** Fewer steps back may be corrections, whose order counts. */
  private static final int FEWEST_STEPS_BACK = 10;

  /**
   * Two counts are told apart by any other column. These are in the record already, or are counts.
   */
  private static final Pattern NO_SPLIT =
      Pattern.compile(
          "count.*|expected|source|from|to|time|date|period|year|month|day|minute|operation|airport|runway|type|class|mtow_kg|route");

  private record Doubtful(Row row, Runnable asData) {}

  private final Cells cells;
  private final RowReader reader;
  private final InputTopic kind;
  private final Totals totals;
  private final Understanding.Notes notes;
  private final TrafficFile.Sink sink;
  private final RowIds ids;
  private final CountSums sums;
  private final String place;
  private final SortedMap<String, Integer> splits = new TreeMap<>();
  private final List<Doubtful> footers = new ArrayList<>();
  private long movements;
  private long atMidnight;

  /** {@code place} starts each reason for a reject. */
  TableReading(
      Cells cells,
      RowReader reader,
      InputTopic kind,
      Understanding.Notes notes,
      TrafficFile.Sink sink,
      RowIds ids,
      CountSums sums,
      String place) {
    this.cells = cells;
    this.reader = reader;
    this.kind = kind;
    this.notes = notes;
    this.sink = sink;
    this.ids = ids;
    this.sums = sums;
    this.place = place;
    totals = new Totals(cells);
    Header header = cells.header();
    Set<Integer> known = new HashSet<>();
    header
        .columns()
        .forEach(
            (ours, column) -> {
              if (NO_SPLIT.matcher(ours).matches()
                  && !header.rules().rename().containsKey(ours)
                  && !header.rules().values().containsKey(ours)
                  && Understanding.reads(kind, ours, header)) {
                known.add(column.index());
              }
            });
    for (int i = 0; i < header.row().cells().size(); i++) {
      String title = Titles.key(header.row().cell(i));
      if (!known.contains(i)) {
        splits.put(splits.containsKey(title) ? title + i : title, i);
      }
    }
  }

  void run() {
    Boolean newestFirst = disorder();
    if (newestFirst == null) {
      cells.scan(
          row -> {
            take(row);
            return true;
          });
    } else {
      notes.say(
          newestFirst
              ? "its rows are newest first, and are read oldest first"
              : "its rows are sorted by time");
      takeSorted(newestFirst);
    }
    footers.forEach(footer -> sink.leaveAside(LeftAside.NOTE, footer.row));
    if (!reader.hasDatesAlone() && atMidnight >= 2 && 50 * atMidnight > movements) {
      notes.warn(
          new Oddity.Note(
              Oddity.Harmless.ERRS_HIGH,
              atMidnight
                  + " movements are at 00:00, and count; if they are cancelled flights, say so in"
                  + " the site: files: [{rename: {time: {\"00:00\": cancelled}}}]"));
    }
  }

  private void take(Row row) {
    cells.table().requireOneRow(row, cells.header().row().cells().size());
    if (CountSums.isCount(kind) && totals.sumsOthers(row)) {
      sink.leaveAside(LeftAside.TOTAL, row);
      return;
    }
    List<Operation> operations;
    try {
      operations = reader.operations(row);
    } catch (BadCell e) {
      unlessFooter(row, () -> reject(row, Operation.unknown, e));
      return;
    } catch (LeftAside.Signal e) {
      leaveAside(e.why, row);
      return;
    }
    List<SpecificRecord> records = new ArrayList<>(2);
    List<Runnable> rejects = new ArrayList<>(0);
    LeftAside aside = null;
    for (Operation operation : operations) {
      try {
        records.add(reader.read(row, operation));
        atMidnight +=
            records.get(records.size() - 1) instanceof Movement movement
                    && !movement.getCancelled()
                    && reader.isAtMidnight(row, operation)
                ? 1
                : 0;
      } catch (BadCell e) {
        rejects.add(() -> reject(row, operation, e));
      } catch (LeftAside.Signal e) {
        aside = e.why;
        if (aside == LeftAside.CANCELLED && reader.isAtMidnight(row, operation)) {
          notes.say("cancelled flights have the time 00:00");
        }
      }
    }
    if (!records.isEmpty()) {
      footers.forEach(footer -> footer.asData.run());
      footers.clear();
      send(records, row);
      rejects.forEach(Runnable::run);
      if (aside == LeftAside.NO_COUNT && !isOfAnotherAirport(row)) {
        notes.warn(
            new Oddity.Suspicion(
                "half-counts/" + cells.table().name().replaceFirst(".*[/\\\\]", ""),
                "some rows count only one of the two operations, as on line "
                    + notes.first("half", row.line())
                    + ", so the figures may be too low"));
      }
    } else if (!rejects.isEmpty()) {
      // A row with nothing to read is one reject, which stands for both its operations.
      unlessFooter(row, rejects.get(0));
    } else if (aside != null) {
      leaveAside(aside, row);
    } else {
      sink.passOver(row);
    }
  }

  private void send(List<SpecificRecord> records, Row row) {
    boolean accounted = false;
    CountSums.Effect effect = CountSums.Effect.OPENED;
    for (SpecificRecord record : records) {
      if (record instanceof Movement movement) {
        movements++;
        ids.complete(movement, reader.hasDatesAlone());
      }
      if (CountSums.isCount(kind) && CountSums.isSound(record)) {
        if (record instanceof MovementCount count && count.getOperation() == Operation.unknown) {
          notes.warn(
              new Oddity.Note(
                  Oddity.Harmless.READ_SO,
                  "its counts name no operation, so half are taken for take-offs and half for"
                      + " landings; if they are all of one, say so in the site: files: [{values:"
                      + " {operation: landing}}]"));
        }
        // Only a row of the site's can come back as a reject, and so needs its cells.
        effect =
            sums.add(
                record,
                rest(row),
                isOfAnotherAirport(row) ? new Row(row.line(), List.of()) : row,
                !accounted,
                cells.table().name());
        accounted |= effect == CountSums.Effect.OPENED;
      } else if (accounted) {
        sink.another(record, row);
      } else {
        sink.record(record, row);
        accounted = true;
      }
    }
    if (!accounted && isOfAnotherAirport(row)) {
      sink.leaveAside(LeftAside.OTHER_AIRPORT, row);
    } else if (!accounted && effect == CountSums.Effect.CONTRADICTED) {
      sink.leaveAside(LeftAside.CONTRADICTED, row);
    } else if (!accounted && effect == CountSums.Effect.REPLACED) {
      sink.leaveAside(LeftAside.REPEATED, row);
    } else if (!accounted) {
      notes.say("counts that differ only in other columns are added up");
      sink.summed(row);
    }
  }

  private String rest(Row row) {
    StringBuilder rest = new StringBuilder();
    splits.forEach(
        (title, column) -> {
          if (!Words.isNothing(row.cell(column))) {
            rest.append('\n')
                .append(title)
                .append('=')
                .append(Words.withoutDecimals(row.cell(column)));
          }
        });
    return rest.toString();
  }

  private void leaveAside(LeftAside why, Row row) {
    Runnable aside =
        () -> sink.leaveAside(isOfAnotherAirport(row) ? LeftAside.OTHER_AIRPORT : why, row);
    if (why == LeftAside.OTHER_AIRPORT && !row.isBlankFrom(2)) {
      aside.run();
    } else {
      unlessFooter(row, aside);
    }
  }

  private boolean isOfAnotherAirport(Row row) {
    ReadingRules rules = cells.header().rules();
    Cell airport = rules.airports().isEmpty() ? null : cells.of(row, "airport");
    return airport != null && !rules.isOurAirport(airport.text());
  }

  private void unlessFooter(Row row, Runnable asData) {
    LeftAside label = totals.labelOf(row);
    if (label != null) {
      sink.leaveAside(label, row);
    } else if (totals.mayBeFooter(row) && footers.size() < MOST_FOOTER_ROWS) {
      footers.add(new Doubtful(row, asData));
    } else {
      asData.run();
    }
  }

  private void reject(Row row, Operation operation, BadCell problem) {
    sink.reject(place + problem.getMessage(), row, reader.salvage(row, operation));
  }

  /** True if the newest rows come first, false if they need sorting otherwise, and null if not. */
  private @Nullable Boolean disorder() {
    boolean positions = kind == InputTopic.SURVEILLANCE;
    Map<String, Instant> latest = new HashMap<>();
    int[] backSameForward = new int[3];
    cells.scan(
        row -> {
          Instant time = reader.timeOf(row);
          Cell aircraft = positions ? cells.of(row, "icao24") : null;
          Instant before =
              time == null ? null : latest.put(aircraft == null ? "" : aircraft.text(), time);
          backSameForward[
              before == null
                  ? 1
                  : 1 + Integer.signum(Objects.requireNonNull(time).compareTo(before))]++;
          return IntStream.of(backSameForward).sum() < ROWS_THAT_SHOW_ORDER;
        });
    int back = backSameForward[0];
    if (back > 4 * backSameForward[2] && (positions || back >= FEWEST_STEPS_BACK)) {
      return true;
    }
    return (positions && 4 * back > backSameForward[2]) ? false : null;
  }

  private void takeSorted(boolean newestFirst) {
    try (SortedRows sorted = new SortedRows(newestFirst)) {
      long[] lastMs = {Long.MAX_VALUE};
      cells.scan(
          row -> {
            Instant time = reader.timeOf(row);
            // A row with no time stays beside its neighbour, and a footer at the end.
            lastMs[0] = time == null ? lastMs[0] : time.toEpochMilli();
            sorted.add(time == null && totals.mayBeFooter(row) ? Long.MAX_VALUE : lastMs[0], row);
            return true;
          });
      sorted.forEach(this::take);
    } catch (IOException | UncheckedIOException e) {
      throw new FileException(
          cells.table().name(),
          "it could not be sorted in the temporary folder: " + e.getMessage());
    }
  }
}
