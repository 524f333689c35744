package dev.skymargin.connectors.files;

import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.takeoff;
import static dev.skymargin.schemas.Operation.unknown;
import static dev.skymargin.schemas.RegisterAction.register;
import static dev.skymargin.schemas.RegisterAction.withdraw;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.connectors.surveillance.Emitters;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Registration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Makes the records of a row. A field is read by its name, whichever record it is in. */
final class Records {

  final Cells cells;
  final Kind kind;
  final Findings findings;
  final RowTimes times;
  final Periods periods;
  final @Nullable Sides sides;
  final boolean datesAlone;
  private final InputTopic topic;
  private final Statuses statuses;

  /** Those that can have a value, or must. */
  private final Schema.Field[] fields;

  /** Whether a row with no actual time is a flight that did not happen, and no fault. */
  private final boolean listsPlans;

  Records(Cells cells, Kind kind, Findings findings) {
    this.cells = cells;
    this.kind = kind;
    this.findings = findings;
    topic = kind.topic();
    fields =
        kind.schema().getFields().stream().filter(this::canHaveValue).toArray(Schema.Field[]::new);
    times = new RowTimes(cells);
    periods = new Periods(cells, times);
    statuses = new Statuses(cells, times);
    sides = kind.isOfMovements() ? new Sides(cells, kind.isCount(), findings) : null;
    datesAlone = !cells.has("time*|hour");
    boolean flights = topic == InputTopic.MOVEMENTS && cells.has("airport@*|scheduled*");
    listsPlans = flights && !datesAlone && !cells.reads("operation");
  }

  /** One for each record of the row. {@code unknown} stands for none, or for a total of both. */
  List<Operation> operations(Row row) throws BadCell {
    String leftOutFor = cells.leftOutFor(row);
    if (leftOutFor != null) {
      throw (Words.has(leftOutFor, "total") ? LeftAside.TOTAL : LeftAside.LEFT_OUT).signal();
    }
    if (!isInPlace(row)) {
      String tooLong =
          "the row has more cells than the header; a value that holds the separator needs quotes";
      throw new BadCell(requireNonNullElse(row.damage(), tooLong));
    }
    // A note under a register would pass for a mark.
    if (row.isBlankFrom(1) && Footers.labelOf(row, cells.section.columns.size()) != null) {
      throw LeftAside.NOTE.signal();
    }
    if (topic == InputTopic.SURVEILLANCE && !hasPosition(row)) {
      throw LeftAside.NO_POSITION.signal();
    }
    return sides != null ? sides.of(row) : List.of(unknown);
  }

  SpecificRecord read(Row row, Operation operation) throws BadCell {
    LeftAside gone = sides == null ? null : statuses.notFlown(row, operation);
    if (gone != null || (sides == null && statuses.isOffTheRegister(row))) {
      return retraction(row, operation, requireNonNullElse(gone, LeftAside.DEREGISTERED));
    }
    if (listsPlans && times.clock(row, operation) == null) {
      throw LeftAside.NO_TIME.signal();
    }
    if (topic == InputTopic.MOVEMENT_COUNTS
        && !(cells.has("from") && cells.has("to") && cells.has("operation"))
        && cells.parts(row, "count", operation).stream().allMatch(Records::isNoNumber)) {
      throw LeftAside.NO_COUNT.signal();
    }
    return record(row, operation);
  }

  /** The fields that can still be read in a row that is rejected. */
  Map<String, Object> salvage(Row row, Operation operation) {
    Map<String, Object> readable = new HashMap<>();
    for (Schema.Field field : isInPlace(row) ? fields : new Schema.Field[0]) {
      readable.compute(field.name(), (name, none) -> orNull(row, name, operation));
    }
    return readable;
  }

  /** When the row's first record is, or null if that cannot be read. */
  @Nullable Instant timeOf(Row row) {
    String field = fields[0].name();
    Object first = orNull(row, field, takeoff);
    return (Instant) (first != null ? first : orNull(row, field, landing));
  }

  @Nullable Object orNull(Row row, String field, Operation operation) {
    return BadCell.orNull(() -> value(row, field, operation));
  }

  @Nullable Object value(Row row, String field, Operation operation) throws BadCell {
    return switch (field) {
      case "time" -> {
        // A feed repeats an old position under new times, and may say when it was really taken.
        Cell taken = cells.of(row, "position_time");
        yield taken != null && !isNoNumber(taken)
            ? times.at(row, taken, unknown)
            : kind.isCount() ? periods.of(row).from() : times.time(row, operation);
      }
      case "from" -> periods.of(row).from();
      case "to" -> periods.of(row).to();
      case "cancelled" -> null;
      case "count", "expected" -> sum(cells.parts(row, field, operation));
      case "operation" -> sides != null ? operation : inCell(row, field, operation);
      default -> inCell(row, field, operation);
    };
  }

  private boolean canHaveValue(Schema.Field field) {
    String name = field.name();
    return !field.hasDefaultValue()
        || cells.plan.hasField(name)
        || Words.matches("action|class|onground", name)
        || cells.rules.defaults().containsKey(name);
  }

  /**
   * A separator in a value moves the cells after it, which then do not mean what their titles say.
   */
  private boolean isInPlace(Row row) {
    boolean mayMove = cells.section.table.separator() != 0;
    return row.damage() == null && (!mayMove || row.isBlankFrom(cells.section.columns.size()));
  }

  /** What did not happen takes back an earlier word that it did, where the row says which. */
  private SpecificRecord retraction(Row row, Operation operation, LeftAside why) throws BadCell {
    SpecificRecord record =
        why == LeftAside.VEHICLE ? null : BadCell.orNull(() -> record(row, operation));
    if (record instanceof Registration entry && !statuses.isMarkInUse(entry.getRegistration())) {
      entry.setAction(withdraw);
      return entry;
    }
    if (record instanceof Movement movement) {
      boolean named = movement.getCallsign() != null;
      boolean timed = named && !RowTimes.isMidnight(times.clock(row, operation));
      if (movement.getId() != null
          || ((timed || statuses.retracts(row)) && !(named && datesAlone))) {
        movement.setCancelled(true);
        return movement;
      }
    }
    throw why.signal();
  }

  private SpecificRecord record(Row row, Operation operation) throws BadCell {
    SpecificRecord record = topic.newRecord();
    for (Schema.Field field : fields) {
      Object value = value(row, field.name(), operation);
      if (value != null) {
        record.put(field.pos(), value);
      } else if (!field.hasDefaultValue()) {
        throw new BadCell(field.name() + " is empty");
      }
    }
    return record;
  }

  private @Nullable Object inCell(Row row, String field, Operation operation) throws BadCell {
    Cell cell = cells.of(row, field, operation);
    return cell == null
        ? implied(row, field, operation)
        : cell.readOrNull(() -> parse(field, cell, row));
  }

  private @Nullable Long sum(List<Cell> parts) throws BadCell {
    Long sum = null;
    for (Cell part : parts) {
      // Beside other parts, a blank or a dash is none.
      String text = part.text();
      if (parts.size() > 1 ? !text.matches("[-\u2013\u2014]*") : !Words.isNothing(text)) {
        sum = requireNonNullElse(sum, 0L) + part.read(() -> Math.round(number("count", part)));
      }
    }
    return sum;
  }

  /** What other cells say of a field that has none of its own. */
  private @Nullable Object implied(Row row, String field, Operation operation) throws BadCell {
    return switch (field) {
      case "action" -> register;
      case "class" ->
          isHelipad(Cells.text(cells.of(row, "runway", operation))) ? "helicopter" : null;
      case "onground" -> Shapes.is("ground", cells.text(row, "altitude")) ? true : null;
      case "latitude", "longitude" -> Spellings.coordinate(cells.of(row, "position"), field);
      default -> null;
    };
  }

  private @Nullable Object parse(String field, Cell cell, Row row) throws BadCell {
    String text = cell.text();
    boolean report = topic == InputTopic.DEVIATIONS || topic == InputTopic.HEIGHT_DEVIATIONS;
    return switch (field) {
      case "seconds" ->
          Spellings.isNotKnown(text)
              ? null
              : text.contains(":") ? Spellings.seconds(cell) : number(field, cell);
      case "landings" -> (int) Math.rint(number(field, cell));
      case "altitude", "geoaltitude", "groundspeed", "track", "vertical_rate" ->
          isNoNumber(cell) || Shapes.is("ground", text) ? null : number(field, cell);
      case "expires" -> Times.instant(text, times.zone(cell), cells.plan.dateOrder);

      case "onground" ->
          Words.either("true", "false", text) || Shapes.is("ground", cells.text(row, "altitude"));
      case "action" -> Words.either("register", "withdraw", text) ? register : withdraw;
      case "operation" -> requireNonNullElse(Words.operation(text), unknown);
      case "airport" -> requireNonNullElse(cells.rules.ourAirport(text), text);
      case "runway" -> isHelipad(text) ? null : Words.withoutDecimals(text);
      case "type" -> Spellings.type(text);
      case "callsign" -> callsign(Words.withoutDecimals(text), row);
      case "id" ->
          Shapes.of("serial-number").test(text) || (sides != null && sides.mayBeTwo)
              ? RowIds.SERIAL + text
              : text;
      case "fix" -> report ? Spellings.prose(text) : StringUtils.stripEnd(text, ".");
      case "category" -> report ? Spellings.prose(text) : category(text);
      default -> byType(field, cell);
    };
  }

  private Object byType(String field, Cell cell) throws BadCell {
    Schema type = kind.schema().getField(field).schema();
    return switch ((type.isUnion() ? type.getTypes().get(1) : type).getType()) {
      case INT -> (int) Math.rint(number(field, cell));
      case LONG -> Math.round(number("count", cell));
      case DOUBLE -> number(field, cell);
      case BOOLEAN -> Words.either("true", "false", cell.text());
      default -> cell.text();
    };
  }

  private double number(String field, Cell cell) throws BadCell {
    return cells.number(requireNonNullElse(Quantity.of(field), Quantity.ANY), cell);
  }

  private @Nullable String category(String text) {
    if (topic == InputTopic.SURVEILLANCE && Emitters.isCode(text)) {
      return Emitters.category(text);
    }
    String named = cells.rules.knows("category", text) ? null : Words.category(text);
    return requireNonNullElse(named, text.toLowerCase(Locale.ROOT));
  }

  private boolean isHelipad(String runway) {
    return sides != null && Spellings.isHelipad(runway) && !cells.rules.knows("runway", runway);
  }

  /** Two airlines may each have a flight 11. Two reports of no known flight are two. */
  private @Nullable String callsign(String text, Row row) {
    if (Spellings.isNotKnown(text)) {
      String unique = text + "-" + Integer.toHexString(row.cells().hashCode());
      return kind.needs().contains("callsign") ? unique : null;
    }
    boolean bare = cells.has("carrier") && Shapes.AMOUNT.test(text);
    return bare ? cells.text(row, "carrier") + text : text;
  }

  private boolean hasPosition(Row row) {
    Cell emitter = cells.of(row, "category");
    Stream<String> columns = Stream.of("latitude", "longitude", "position");
    boolean none = columns.allMatch(ours -> isNoNumber(cells.of(row, ours)));
    // A row that is cut short lacks more than a position.
    return row.cells().size() < cells.section.columns.size() - 1
        || (!none && (emitter == null || Emitters.mayFly(emitter.text())));
  }

  private static boolean isNoNumber(@Nullable Cell cell) {
    return cell == null || Words.isNothing(cell.text()) || Words.isNoNumber(cell.text());
  }
}
