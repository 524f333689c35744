package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Oddity.Harmless;
import dev.skymargin.schemas.Operation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;

/** One pass over a section's rows, which gives each the outcome that the plan says. */
final class Execution {
  private static final int MOST_FOOTER_ROWS = 50;
  private static final int MOST_LANDINGS = 200;
  private static final Duration CIRCUIT = Duration.ofMinutes(5);

  /** Two counts are told apart by any other column. These are in the record, or are counts. */
  private static final Pattern IN_RECORD =
      Pattern.compile(
          "count.*|expected|source|from|to|time|hour|band|date|period|year|quarter|month|day|minute|class|mtow_kg|route");

  private record Doubtful(Row row, Runnable asData) {}

  private final Cells cells;
  private final Records records;
  private final InputTopic kind;
  private final int width;
  private final Consumer<Oddity> odd;
  private final TrafficFile.Sink sink;
  private final RowIds ids;
  private final CountSums sums;
  private final String place;
  private final SortedMap<String, Column> splits = new TreeMap<>();
  private final List<Doubtful> footers = new ArrayList<>();
  private final Set<String> inRepeatedHour = new HashSet<>();
  private long movements;
  private long atMidnight;
  private long halfCounts;

  /** {@code place} starts each reason for a reject. */
  Execution(
      Cells cells,
      InputTopic kind,
      Consumer<Oddity> odd,
      TrafficFile.Sink sink,
      RowIds ids,
      CountSums sums,
      String place) {
    this.cells = cells;
    this.kind = kind;
    this.odd = odd;
    this.sink = sink;
    this.ids = ids;
    this.sums = sums;
    this.place = place;
    records = new Records(cells, kind, odd);
    width = cells.section.columns.size();
    cells.section.columns.forEach(column -> splits.put(Titles.key(column.title()), column));
    cells.plan.columns.forEach(
        (ours, theirs) -> {
          if (IN_RECORD.matcher(ours).matches() && !cells.plan.rename.containsKey(ours)) {
            theirs.forEach(title -> splits.remove(Titles.key(cells.column(title).title())));
          }
        });
  }

  void run() {
    Plan.Order order = requireNonNullElse(cells.plan.order, Plan.Order.asWritten);
    if (order == Plan.Order.asWritten) {
      cells.scan(
          row -> {
            take(row);
            return true;
          });
    } else {
      takeSorted(order == Plan.Order.newestFirst);
    }
    footers.forEach(footer -> sink.leaveAside(LeftAside.NOTE, footer.row));
    if (atMidnight >= 2 && 50 * atMidnight > movements) {
      odd.accept(
          new Oddity.Note(
              Harmless.ERRS_HIGH,
              atMidnight
                  + " movements are at 00:00, and count; if they are cancelled flights, say so in"
                  + " the site: files: [{midnightCancels: true}]"));
    }
  }

  private void take(Row row) {
    cells.section.table.requireOneRow(row, width);
    String leftOutFor = cells.leftOutFor(row);
    if (leftOutFor != null) {
      leaveAside(Words.has(leftOutFor, "total") ? LeftAside.TOTAL : LeftAside.LEFT_OUT, row);
      return;
    }
    List<SpecificRecord> made = new ArrayList<>(2);
    List<Runnable> rejects = new ArrayList<>(0);
    LeftAside aside = null;
    try {
      for (Operation operation : records.operations(row)) {
        try {
          made.add(records.read(row, operation));
        } catch (BadCell e) {
          rejects.add(() -> reject(row, operation, e));
        } catch (LeftAside.Signal e) {
          aside = e.why;
        }
      }
      addCircuits(made, row);
    } catch (BadCell e) {
      rejects.add(() -> reject(row, Operation.unknown, e));
    } catch (LeftAside.Signal e) {
      aside = e.why;
    }
    if (!made.isEmpty()) {
      footers.forEach(footer -> footer.asData.run());
      footers.clear();
      send(made, row);
      rejects.forEach(Runnable::run);
      if (aside == LeftAside.NO_COUNT && !cells.isOfAnotherAirport(row) && halfCounts++ == 0) {
        odd.accept(
            new Oddity.Suspicion(
                "half-counts/" + cells.rules.fileName(),
                "some rows count only one of the two operations, as on line " + row.line()));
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

  /** Each landing but the last was a touch-and-go. They are spread over the flight. */
  private void addCircuits(List<SpecificRecord> made, Row row) throws BadCell {
    if (!(cells.plan.has("landings")
        && records.value(row, "landings", Operation.unknown) instanceof Integer landings
        && landings > 1
        && !made.isEmpty()
        && made.get(0) instanceof Movement first
        && made.get(made.size() - 1) instanceof Movement last)) {
      return;
    }
    if (landings > MOST_LANDINGS) {
      throw new BadCell(landings + " landings are too many for one flight");
    }
    Duration flown = Duration.between(first.getTime(), last.getTime());
    Duration step =
        flown.compareTo(Duration.ZERO) > 0
            ? flown.dividedBy(landings)
            : last.getOperation() == Operation.landing ? CIRCUIT.negated() : CIRCUIT;
    for (int i = 1; i < landings; i++) {
      for (Operation operation : Sides.BOTH) {
        made.add(
            Movement.newBuilder(last)
                .setOperation(operation)
                .setTime(first.getTime().plus(step.multipliedBy(i)))
                .setId(null)
                .build());
      }
    }
    // So close together, one callsign's movements would be taken for one.
    made.forEach(each -> ids.complete((Movement) each, true));
  }

  private void send(List<SpecificRecord> made, Row row) {
    boolean accounted = false;
    CountSums.Effect effect = CountSums.Effect.OPENED;
    for (SpecificRecord record : made) {
      if (record instanceof Movement movement) {
        movements++;
        atMidnight +=
            movement.getTime().getEpochSecond() % 900 == 0
                    && !movement.getCancelled()
                    && RowTimes.isMidnight(records.times.clock(row, movement.getOperation()))
                ? 1
                : 0;
        ids.complete(movement, records.datesAlone);
      }
      if (CountSums.isCount(kind) && CountSums.isSound(record)) {
        String rest = rest(row);
        if (record instanceof MovementCount count) {
          moveIfRepeatedHour(count, rest);
        }
        // Only a row of the site's can come back as a reject, and so needs its cells.
        effect =
            sums.add(
                record,
                rest,
                cells.isOfAnotherAirport(row) ? new Row(row.line(), List.of()) : row,
                !accounted,
                cells.section.table.name());
        accounted |= effect == CountSums.Effect.OPENED;
      } else if (accounted) {
        sink.another(record, row);
      } else {
        sink.record(record, row);
        accounted = true;
      }
    }
    if (!accounted && cells.isOfAnotherAirport(row)) {
      sink.leaveAside(LeftAside.OTHER_AIRPORT, row);
    } else if (!accounted && effect == CountSums.Effect.REPLACED) {
      sink.leaveAside(LeftAside.REPEATED, row);
    } else if (!accounted && effect == CountSums.Effect.CONTRADICTED) {
      sink.leaveAside(LeftAside.CONTRADICTED, row);
    } else if (!accounted) {
      sink.summed(row);
    }
  }

  /** When the clocks go back, the second row for a local time is of its second passing. */
  private void moveIfRepeatedHour(MovementCount count, String rest) {
    ZonedDateTime from = count.getFrom().atZone(cells.zone);
    Duration later = Duration.between(from, from.withLaterOffsetAtOverlap());
    if (!later.isZero()
        && !inRepeatedHour.add(MovementCount.newBuilder(count).setCount(0).build() + rest)) {
      count.setFrom(count.getFrom().plus(later));
      count.setTo(count.getTo().plus(later));
    }
  }

  /** What a row says that its record does not hold, word for word. */
  private String rest(Row row) {
    Set<Column> held = new HashSet<>();
    for (String ours : List.of("operation", "airport", "runway", "type")) {
      Cell cell = cells.of(row, ours);
      if (cell != null
          && !cells.plan.rename.containsKey(ours)
          && (ours.equals("operation")
              ? !cell.text().contains(" ")
              : records.orNull(row, ours, Operation.unknown) instanceof String read
                  && read.equalsIgnoreCase(Words.withoutDecimals(cell.text())))) {
        held.add(cell.column());
      }
    }
    StringBuilder rest = new StringBuilder();
    splits.forEach(
        (title, column) -> {
          if (!held.contains(column) && !Words.isNothing(row.cell(column.index()))) {
            rest.append('\n')
                .append(title)
                .append('=')
                .append(Words.withoutDecimals(row.cell(column.index())));
          }
        });
    return rest.toString();
  }

  private void leaveAside(LeftAside why, Row row) {
    Runnable aside =
        () -> sink.leaveAside(cells.isOfAnotherAirport(row) ? LeftAside.OTHER_AIRPORT : why, row);
    if ((why == LeftAside.OTHER_AIRPORT || why == LeftAside.LEFT_OUT) && !row.isBlankFrom(2)) {
      aside.run();
    } else {
      unlessFooter(row, aside);
    }
  }

  private void unlessFooter(Row row, Runnable asData) {
    LeftAside label = Totals.labelOf(row, width);
    if (label != null) {
      sink.leaveAside(label, row);
    } else if (Totals.mayBeFooter(row, width) && footers.size() < MOST_FOOTER_ROWS) {
      footers.add(new Doubtful(row, asData));
    } else {
      asData.run();
    }
  }

  private void reject(Row row, Operation operation, BadCell problem) {
    sink.reject(place + problem.getMessage(), row, records.salvage(row, operation));
  }

  private void takeSorted(boolean newestFirst) {
    try (SortedRows sorted = new SortedRows(newestFirst)) {
      long[] lastMs = {Long.MAX_VALUE};
      cells.scan(
          row -> {
            Instant time = records.timeOf(row);
            // A row with no time stays beside its neighbour, and a footer at the end.
            lastMs[0] = time == null ? lastMs[0] : time.toEpochMilli();
            sorted.add(
                time == null && Totals.mayBeFooter(row, width) ? Long.MAX_VALUE : lastMs[0], row);
            return true;
          });
      sorted.forEach(this::take);
    } catch (IOException | UncheckedIOException e) {
      throw new FileException(
          cells.section.table.name(),
          "it could not be sorted in the temporary folder: " + e.getMessage());
    }
  }
}
