package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.connectors.surveillance.Emitters;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Makes the records of a row. A field is read by its name, whichever record it is in. */
final class Records {
  /** Latitude first, except in well-known text. */
  static final Pattern POSITION =
      Pattern.compile("(?i)(POINT ?)?[(\\[]?(-?\\d+\\.\\d+)[,; ] ?(-?\\d+\\.\\d+)[)\\]]?");

  /** Such an id may start again in the next file. */
  private static final Pattern SERIAL_NUMBER = Pattern.compile("\\D{0,8}\\d{1,6}");

  final RowTimes times;
  final @Nullable Sides sides;
  final boolean datesAlone;
  private final Cells cells;
  private final Plan plan;
  private final InputTopic kind;
  private final Schema schema;

  /** Those that can have a value, or must. */
  private final List<Schema.Field> fields;

  private final Periods periods;
  private final Statuses statuses;

  /** Whether a row with no actual time is a flight that did not happen, and no fault. */
  private final boolean listsPlans;

  Records(Cells cells, InputTopic kind, Consumer<Oddity> odd) {
    this.cells = cells;
    this.kind = kind;
    plan = cells.plan;
    schema = AvroBytes.schemaOf(kind.type());
    fields =
        schema.getFields().stream()
            .filter(
                field ->
                    !field.hasDefaultValue()
                        || plan.hasAny(field.name())
                        || field.name().matches("action|class|onground")
                        || cells.rules.site().defaults().containsKey(field.name()))
            .toList();
    times = new RowTimes(cells);
    periods = new Periods(cells, times);
    statuses = new Statuses(cells, times);
    boolean movements = kind == InputTopic.MOVEMENTS;
    sides =
        movements || kind == InputTopic.MOVEMENT_COUNTS ? new Sides(cells, !movements, odd) : null;
    datesAlone = !plan.hasAny("time") && !plan.has("hour");
    listsPlans =
        movements
            && !datesAlone
            && (plan.hasSided("airport") || plan.hasAny("scheduled"))
            && !plan.columns.containsKey("operation");
  }

  /** One for each record of the row. {@code unknown} stands for none, or for a total of both. */
  List<Operation> operations(Row row) throws BadCell, LeftAside.Signal {
    if (row.damage() != null || !row.isBlankFrom(cells.section.columns.size())) {
      throw new BadCell(
          requireNonNullElse(
              row.damage(),
              "the row has more cells than the header; a value that holds the separator needs"
                  + " quotes"));
    }
    return sides != null
        ? sides.of(row)
        : kind != InputTopic.SURVEILLANCE || hasPosition(row)
            ? List.of(Operation.unknown)
            : List.of();
  }

  SpecificRecord read(Row row, Operation operation) throws BadCell, LeftAside.Signal {
    LeftAside gone =
        sides != null
            ? statuses.notFlown(row, operation)
            : statuses.isOffTheRegister(row) ? LeftAside.DEREGISTERED : null;
    if (gone != null) {
      return retraction(row, operation, gone);
    }
    if (listsPlans && times.clock(row, operation) == null) {
      throw LeftAside.NO_TIME.signal();
    }
    if (kind == InputTopic.MOVEMENT_COUNTS
        && !plan.has("from", "to", "operation")
        && cells.parts(row, "count", operation).stream().allMatch(Records::isNoNumber)) {
      throw LeftAside.NO_COUNT.signal();
    }
    return record(row, operation);
  }

  /** The fields that can still be read in a row that is rejected. */
  Map<String, Object> salvage(Row row, Operation operation) {
    Map<String, Object> readable = new HashMap<>();
    // Where the cells are out of place, none of them means what its header says.
    if (row.damage() == null && row.isBlankFrom(cells.section.columns.size())) {
      schema
          .getFields()
          .forEach(
              field ->
                  readable.compute(field.name(), (name, none) -> orNull(row, name, operation)));
    }
    return readable;
  }

  /** When the row's first record is, or null if that cannot be read. */
  @Nullable Instant timeOf(Row row) {
    String field = schema.getField("from") == null ? "time" : "from";
    Object first = orNull(row, field, Operation.takeoff);
    return (Instant) (first != null ? first : orNull(row, field, Operation.landing));
  }

  @Nullable Object orNull(Row row, String field, Operation operation) {
    try {
      return value(row, field, operation);
    } catch (BadCell e) {
      return null;
    }
  }

  static boolean isNoNumber(@Nullable Cell cell) {
    return cell == null || Words.isNothing(cell.text()) || Words.isNoNumber(cell.text());
  }

  /** What did not happen takes back an earlier word that it did, where the row says which. */
  private SpecificRecord retraction(Row row, Operation operation, LeftAside why)
      throws LeftAside.Signal {
    try {
      SpecificRecord record = record(row, operation);
      if (record instanceof Registration entry && !statuses.isMarkInUse(entry.getRegistration())) {
        entry.setAction(RegisterAction.withdraw);
        return record;
      }
      if (record instanceof Movement movement
          && (movement.getId() != null
              || (movement.getCallsign() == null
                  ? statuses.retracts(row)
                  : !datesAlone
                      && (statuses.retracts(row)
                          || !RowTimes.isMidnight(times.clock(row, operation)))))) {
        movement.setCancelled(true);
        return record;
      }
    } catch (BadCell e) {
      throw why.signal();
    }
    throw why.signal();
  }

  private SpecificRecord record(Row row, Operation operation) throws BadCell {
    SpecificRecord record = kind.newRecord();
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

  @Nullable Object value(Row row, String field, Operation operation) throws BadCell {
    return switch (field) {
      case "time" -> {
        // A feed repeats an old position under new times, and may say when it was really taken.
        Cell taken = cells.of(row, "position_time");
        yield taken != null && !isNoNumber(taken)
            ? times.at(row, taken, null)
            : kind == InputTopic.REGISTER_COUNTS
                ? periods.of(row).from()
                : times.time(row, operation);
      }
      case "from" -> periods.of(row).from();
      case "to" -> periods.of(row).to();
      case "cancelled" -> null;
      case "count", "expected" -> sum(cells.parts(row, field, operation));
      case "operation" -> sides != null ? operation : inCell(row, field, operation);
      default -> inCell(row, field, operation);
    };
  }

  private @Nullable Object inCell(Row row, String field, Operation operation) throws BadCell {
    Cell cell = cells.of(row, field, operation);
    try {
      return cell == null ? implied(row, field, operation) : parse(field, cell, row);
    } catch (BadCell e) {
      throw cell == null ? e : cell.bad(e);
    }
  }

  private @Nullable Long sum(List<Cell> parts) throws BadCell {
    Long sum = null;
    for (Cell part : parts) {
      try {
        // Beside other parts, a blank or a dash is none.
        if (!(parts.size() > 1
            ? part.text().matches("[-\u2013\u2014]*")
            : Words.isNothing(part.text()))) {
          sum = requireNonNullElse(sum, 0L) + cells.whole(part);
        }
      } catch (BadCell e) {
        throw part.bad(e);
      }
    }
    return sum;
  }

  /** What other cells say of a field that has none of its own. */
  private @Nullable Object implied(Row row, String field, Operation operation) throws BadCell {
    return switch (field) {
      case "action" -> RegisterAction.register;
      case "class" -> isHelipad(text(cells.of(row, "runway", operation))) ? "helicopter" : null;
      case "onground" -> Words.isGround(text(cells.of(row, "altitude"))) ? true : null;
      case "latitude", "longitude" -> coordinate(cells.of(row, "position"), field);
      default -> null;
    };
  }

  private static String text(@Nullable Cell cell) {
    return cell == null ? "" : cell.text();
  }

  private static @Nullable Double coordinate(@Nullable Cell other, String field) throws BadCell {
    if (other == null) {
      return null;
    }
    Matcher position = POSITION.matcher(other.text());
    if (!position.matches()) {
      throw other.bad(new BadCell("is not a position like 45.1,12.3"));
    }
    return Double.valueOf(
        position.group(field.equals("latitude") == (position.group(1) == null) ? 2 : 3));
  }

  private @Nullable Object parse(String field, Cell cell, Row row) throws BadCell {
    String text = cell.text();
    if ((kind == InputTopic.DEVIATIONS || kind == InputTopic.HEIGHT_DEVIATIONS)
        && (field.equals("category") || field.equals("fix"))) {
      return Spellings.prose(text);
    }
    return switch (field) {
      case "seconds" -> {
        Double clock = Spellings.clockSeconds(cell);
        yield clock != null || Spellings.isNotKnown(text)
            ? clock
            : Double.valueOf(cells.number(Quantity.SECONDS, cell));
      }
      case "levels_crossed", "landings" -> (int) (double) cells.whole(cell);
      case "expires" -> Times.instant(text, times.zone(cell), plan.dateOrder);
      case "level" -> (int) Math.rint(cells.number(Quantity.LEVEL, cell));
      case "mtow_kg", "speed", "deviation_nm", "latitude", "longitude" ->
          cells.number(requireNonNull(Quantity.of(field)), cell);
      case "altitude", "geoaltitude", "groundspeed", "track", "vertical_rate" ->
          isNoNumber(cell) || Words.isGround(text)
              ? null
              : cells.number(requireNonNull(Quantity.of(field)), cell);
      case "cargo" -> Words.either("true", "false", text);
      case "onground" ->
          Words.either("true", "false", text) || implied(row, field, Operation.unknown) != null;
      case "action" ->
          Words.either("register", "withdraw", text)
              ? RegisterAction.register
              : RegisterAction.withdraw;
      case "operation" -> requireNonNullElse(Words.operation(text), Operation.unknown);
      case "airport" -> requireNonNullElse(cells.rules.ourAirport(text), text);
      case "runway" -> isHelipad(text) ? null : Words.withoutDecimals(text);
      case "type" -> Spellings.type(text);
      case "callsign" -> callsign(Words.withoutDecimals(text), row);
      case "id" ->
          SERIAL_NUMBER.matcher(Words.withoutDecimals(text)).matches()
                  || (sides != null && sides.mayBeTwo)
              ? RowIds.SERIAL + text
              : text;
      case "category" -> {
        String lower = text.toLowerCase(Locale.ROOT);
        yield kind == InputTopic.SURVEILLANCE && Emitters.isCode(text)
            ? Emitters.category(text)
            : cells.rules.known(field).contains(lower)
                ? lower
                : requireNonNullElse(Words.category(text), lower);
      }
      default -> text;
    };
  }

  private boolean isHelipad(String runway) {
    return sides != null
        && Spellings.isHelipad(runway)
        && !cells.rules.known("runway").contains(runway.toUpperCase(Locale.ROOT));
  }

  /** Two airlines may each have a flight 11. Two reports of no known flight are two. */
  private @Nullable String callsign(String text, Row row) {
    if (Spellings.isNotKnown(text)) {
      return requireNonNull(schema.getField("callsign")).hasDefaultValue()
          ? null
          : text + "-" + Integer.toHexString(row.cells().hashCode());
    }
    Cell carrier = cells.of(row, "carrier");
    return carrier != null && Sample.isAmount(text) ? carrier.text() + text : text;
  }

  private boolean hasPosition(Row row) {
    Cell emitter = cells.of(row, "category");
    // A row that is cut short lacks more than a position.
    return row.cells().size() < cells.section.columns.size() - 1
        || (!(isNoNumber(cells.of(row, "latitude"))
                && isNoNumber(cells.of(row, "longitude"))
                && isNoNumber(cells.of(row, "position")))
            && (emitter == null || Emitters.mayFly(emitter.text())));
  }
}
