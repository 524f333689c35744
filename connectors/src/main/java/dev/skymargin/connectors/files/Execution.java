package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.LeftAside.LEFT_OUT;
import static dev.skymargin.connectors.files.LeftAside.NO_COUNT;
import static dev.skymargin.connectors.files.LeftAside.NO_POSITION;
import static dev.skymargin.connectors.files.LeftAside.OTHER_AIRPORT;
import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.unknown;
import static java.util.Objects.requireNonNull;

import com.fasterxml.sort.IterableSorterException;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.io.function.Uncheck;

/** One pass over a section's rows, which gives each the outcome that the plan says. */
final class Execution {
  private static final int MOST_FOOTER_ROWS = 50;
  private static final int MOST_LANDINGS = 200;
  private static final Duration CIRCUIT = Duration.ofMinutes(5);

  /** Two counts are told apart by any other column. These say when, or are counts. */
  private static final String IN_RECORD =
      "count*|expected|source|from|to|time|hour|band|date|period|year|quarter|month|week|day|minute|mtow_kg";

  /** Why a row, or one of its operations, gave no record. */
  private record Failure(Row row, Operation operation, BadCell cause) {}

  private final Records records;
  private final Cells cells;
  private final int width;
  private final TrafficFile.Sink sink;
  private final RowIds ids;
  private final CountSums sums;
  private final String place;
  private final SortedMap<String, Column> splits = new TreeMap<>();
  private final Set<String> inRepeatedHour = new HashSet<>();

  /** Rows that are footers unless data follows. */
  private final List<Failure> footers = new ArrayList<>();

  private long movements;
  private long atMidnight;

  /** {@code place} starts each reason for a reject. */
  Execution(Records records, TrafficFile.Sink sink, RowIds ids, CountSums sums, String place) {
    this.records = records;
    this.sink = sink;
    this.ids = ids;
    this.sums = sums;
    this.place = place;
    cells = records.cells;
    width = cells.section.columns.size();
    cells.section.columns.forEach(column -> splits.put(Titles.key(column.title()), column));
    cells
        .plan
        .theirs(IN_RECORD)
        .map(cells.section::column)
        .forEach(its -> splits.remove(Titles.key(its.title())));
  }

  void run() {
    if (cells.plan.order == null || cells.plan.order == Plan.Order.asWritten) {
      cells.forEach(this::take);
    } else {
      takeSorted();
    }
    footers.forEach(footer -> sink.leaveAside(LeftAside.NOTE, footer.row));
    if (atMidnight >= 2 && 50 * atMidnight > movements) {
      records.findings.add("at-midnight", atMidnight);
    }
  }

  private void take(Row row) {
    cells.section.table.requireOneRow(row, width);
    List<SpecificRecord> made = new ArrayList<>(2);
    Failure failure = null;
    try {
      for (Operation operation : records.operations(row)) {
        try {
          made.add(records.read(row, operation));
        } catch (BadCell e) {
          // A row with nothing to read is one reject, which stands for both its operations.
          boolean worse = failure == null || (failure.cause.why != null && e.why == null);
          failure = worse ? new Failure(row, operation, e) : failure;
        }
      }
      addCircuits(made, row);
    } catch (BadCell e) {
      failure = new Failure(row, unknown, e);
    }
    if (made.isEmpty()) {
      withNoRecord(row, requireNonNull(failure));
      return;
    }
    footers.forEach(this::tell);
    footers.clear();
    send(made, row);
    if (failure != null && failure.cause.why == null) {
      tell(failure);
    } else if (failure != null && failure.cause.why == NO_COUNT && !cells.isOfAnotherAirport(row)) {
      records.findings.tally("half-counts", row);
    }
  }

  private void withNoRecord(Row row, Failure failure) {
    LeftAside why = failure.cause.why;
    boolean ofOthers = (why == OTHER_AIRPORT || why == LEFT_OUT) && !row.isBlankFrom(2);
    boolean isData = ofOthers || why == NO_POSITION;
    LeftAside label = isData ? null : Footers.labelOf(row, width);
    if (label != null) {
      sink.leaveAside(label, row);
    } else if (!isData && Footers.mayBeOne(row, width) && footers.size() < MOST_FOOTER_ROWS) {
      footers.add(failure);
    } else {
      tell(failure);
    }
  }

  private void tell(Failure failure) {
    Row row = failure.row;
    LeftAside why = failure.cause.why;
    if (why == null) {
      sink.reject(place + failure.cause.getMessage(), row, records.salvage(row, failure.operation));
    } else {
      sink.leaveAside(
          why != NO_POSITION && cells.isOfAnotherAirport(row) ? OTHER_AIRPORT : why, row);
    }
  }

  /** Each landing but the last was a touch-and-go. They are spread over the flight. */
  private void addCircuits(List<SpecificRecord> made, Row row) throws BadCell {
    Object given = cells.has("landings") ? records.value(row, "landings", unknown) : null;
    int landings = given instanceof Integer number ? number : 1;
    if (landings <= 1 || made.isEmpty()) {
      return;
    }
    if (landings > MOST_LANDINGS) {
      throw new BadCell(landings + " landings are too many for one flight");
    }
    Instant start = ((Movement) made.get(0)).getTime();
    Movement last = (Movement) made.get(made.size() - 1);
    Duration alone = last.getOperation() == landing ? CIRCUIT.negated() : CIRCUIT;
    Duration flown = Duration.between(start, last.getTime());
    Duration step = start.isBefore(last.getTime()) ? flown.dividedBy(landings) : alone;
    for (int i = 1; i < landings; i++) {
      Movement.Builder circuit =
          Movement.newBuilder(last).setTime(start.plus(step.multipliedBy(i))).setId(null);
      Sides.BOTH.forEach(operation -> made.add(circuit.setOperation(operation).build()));
    }
    // So close together, one callsign's movements would be taken for one.
    made.forEach(each -> ids.complete((Movement) each, true));
  }

  private void send(List<SpecificRecord> made, Row row) {
    boolean accounted = false;
    LeftAside why = null;
    for (SpecificRecord record : made) {
      if (record instanceof Movement movement) {
        movements++;
        boolean round = movement.getTime().getEpochSecond() % 900 == 0 && !movement.getCancelled();
        atMidnight +=
            round && RowTimes.isMidnight(records.times.clock(row, movement.getOperation())) ? 1 : 0;
        ids.complete(movement, records.datesAlone);
      }
      if (records.kind.isCount() && CountSums.isSound(record)) {
        String rest = rest(row, record);
        moveIfRepeatedHour(record, rest);
        // Only a row of the site's can come back as a reject, and so needs its cells.
        Row kept = cells.isOfAnotherAirport(row) ? new Row(row.line(), List.of()) : row;
        why = sums.add(record, rest, kept, !accounted);
        accounted |= why == null;
      } else {
        sink.record(record, row, !accounted);
        accounted = true;
      }
    }
    if (!accounted) {
      tell(new Failure(row, unknown, requireNonNull(why).signal()));
    }
  }

  /** When the clocks go back, the second row for a local time is of its second passing. */
  private void moveIfRepeatedHour(SpecificRecord record, String rest) {
    if (record instanceof MovementCount count) {
      ZonedDateTime from = count.getFrom().atZone(cells.zone);
      Duration later = Duration.between(from, from.withLaterOffsetAtOverlap());
      if (!later.isZero() && !inRepeatedHour.add(CountSums.keyOf(count) + rest)) {
        count.setFrom(count.getFrom().plus(later));
        count.setTo(count.getTo().plus(later));
      }
    }
  }

  /** What a row says that its record does not hold word for word. */
  private String rest(Row row, SpecificRecord record) {
    Set<String> held = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      held.add(value instanceof String || value instanceof Operation ? value.toString() : "");
    }
    Map<String, String> rest = new LinkedHashMap<>();
    splits.forEach((title, column) -> rest.put(title, Words.withoutDecimals(column.of(row))));
    rest.values().removeIf(text -> Words.isNothing(text) || held.contains(text));
    return rest.toString();
  }

  private void takeSorted() {
    try (SortedRows sorted = new SortedRows(cells.plan.order == Plan.Order.newestFirst, 32 << 20)) {
      long[] lastMs = {Long.MAX_VALUE};
      cells.forEach(
          row -> {
            Instant time = records.timeOf(row);
            // A row with no time stays beside its neighbour, and a footer at the end.
            lastMs[0] = time == null ? lastMs[0] : time.toEpochMilli();
            boolean last = time == null && Footers.mayBeOne(row, width);
            Uncheck.run(() -> sorted.add(last ? Long.MAX_VALUE : lastMs[0], row));
          });
      sorted.forEach(this::take);
    } catch (IOException | UncheckedIOException | IterableSorterException e) {
      throw new Refusal("it could not be sorted in the temporary folder: " + e.getMessage());
    }
  }
}
