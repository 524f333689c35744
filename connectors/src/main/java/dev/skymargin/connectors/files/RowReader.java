package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.connectors.surveillance.Emitters;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes records of the rows under one header. A field is read by its name, whichever record it is
 * in.
 */
final class RowReader {
  /** Such an id may start again in the next file. */
  private static final Pattern SERIAL_NUMBER = Pattern.compile("\\D{0,8}\\d{1,6}");

  /** No aircraft weighs this many tonnes, and few this many kilograms. */
  private static final double MOST_TONNES = 700;

  private static final List<Operation> NO_OPERATION = List.of(Operation.unknown);

  private final Cells cells;
  private final Header header;
  private final ReadingRules rules;
  private final InputTopic kind;
  private final Schema schema;
  private final RowTimes times;
  private final Periods periods;
  private final Statuses statuses;
  private final @Nullable Sides sides;
  private final boolean datesAlone;
  private final boolean inTonnes;

  /** A count with no airport is then more likely the sum of all than the site's. */
  private final boolean ofManyAirports;

  /** Whether a row with no actual time is a flight that did not happen, and no fault. */
  private final boolean listsPlans;

  RowReader(Cells cells, InputTopic kind, Consumer<Oddity> warn) {
    this.cells = cells;
    this.kind = kind;
    header = cells.header();
    rules = header.rules();
    schema = AvroBytes.schemaOf(kind.type());
    requireClearColumns();
    times = new RowTimes(cells, kind == InputTopic.MOVEMENTS);
    periods = new Periods(cells, times, warn);
    statuses = new Statuses(cells, times);
    sides =
        kind == InputTopic.MOVEMENTS || kind == InputTopic.MOVEMENT_COUNTS
            ? new Sides(cells, times, kind == InputTopic.MOVEMENT_COUNTS, warn)
            : null;
    datesAlone =
        (kind == InputTopic.MOVEMENTS || kind == InputTopic.POSITION_REPORTS)
            && times.areDatesAlone();
    listsPlans =
        sides != null
            && (sides.goByEnds() || header.has("scheduled") || header.hasSided("scheduled"))
            && header.get("operation") == null;
    Column airports = header.rules().values().containsKey("airport") ? null : header.get("airport");
    ofManyAirports =
        kind == InputTopic.MOVEMENT_COUNTS
            && airports != null
            && !rules.airports().isEmpty()
            && !header.sample().values(airports).stream().allMatch(rules::isOurAirport);
    inTonnes = sides != null && massesAreTonnes();
  }

  @Nullable Sides sides() {
    return sides;
  }

  boolean hasDatesAlone() {
    return datesAlone;
  }

  boolean takesMassesForTonnes() {
    return inTonnes;
  }

  /** One for each record of the row. {@code unknown} stands for none, or for a total of both. */
  List<Operation> operations(Row row) throws BadCell, LeftAside.Signal {
    if (row.damage() != null) {
      throw new BadCell(row.damage());
    }
    if (!row.isBlankFrom(header.row().cells().size())) {
      throw new BadCell(
          "the row has more cells than the header; a value that holds the separator needs quotes");
    }
    return sides != null
        ? sides.of(row)
        : kind != InputTopic.SURVEILLANCE || hasPosition(row) ? NO_OPERATION : List.of();
  }

  SpecificRecord read(Row row, Operation operation) throws BadCell, LeftAside.Signal {
    LeftAside gone =
        sides != null
            ? statuses.notFlown(row, operation)
            : schema.getField("region") != null && statuses.isOffTheRegister(row)
                ? LeftAside.DEREGISTERED
                : null;
    if (gone != null) {
      return retraction(row, operation, gone);
    }
    if (listsPlans
        && kind == InputTopic.MOVEMENTS
        && (header.has("time") || header.hasSided("time"))
        && times.clock(row, operation) == null) {
      throw LeftAside.NO_TIME.signal();
    }
    Cell airport = ofManyAirports ? cells.of(row, "airport") : null;
    if (airport != null && airport.column().equals(Cells.SITE)) {
      throw new BadCell("airport is empty, in a table of several airports");
    }
    if (kind == InputTopic.MOVEMENT_COUNTS && !header.has("from", "to", "operation")) {
      Cell count = count(row, operation);
      if (count == null || Words.isNoNumber(count.text())) {
        throw LeftAside.NO_COUNT.signal();
      }
    }
    return record(row, operation);
  }

  /** The fields that can still be read in a row that is rejected. */
  Map<String, Object> salvage(Row row, Operation operation) {
    Map<String, Object> fields = new HashMap<>();
    // Where the cells are out of place, none of them means what its header says.
    if (row.damage() == null && row.isBlankFrom(header.row().cells().size())) {
      for (Schema.Field field : schema.getFields()) {
        fields.compute(field.name(), (name, none) -> orNull(row, name, operation));
      }
    }
    return fields;
  }

  /** When the row's first record is, or null if that cannot be read. */
  @Nullable Instant timeOf(Row row) {
    return Stream.of(Operation.takeoff, Operation.landing)
        .map(
            operation ->
                (Instant) orNull(row, schema.getField("from") == null ? "time" : "from", operation))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  boolean isAtMidnight(Row row, Operation operation) {
    return times.isMidnight(times.clock(row, operation));
  }

  /** What did not happen takes back an earlier word that it did, where the row says which. */
  private SpecificRecord retraction(Row row, Operation operation, LeftAside why)
      throws LeftAside.Signal {
    try {
      SpecificRecord record = record(row, operation);
      if (record instanceof Registration registration
          && !statuses.isMarkInUse(registration.getRegistration())) {
        registration.setAction(RegisterAction.withdraw);
        return record;
      }
      if (record instanceof Movement movement
          && (movement.getId() != null
              || (!datesAlone && movement.getCallsign() != null && !isAtMidnight(row, operation))
              || (statuses.retracts(row) && !(datesAlone && movement.getCallsign() != null)))) {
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
    Periods.Span span = schema.getField("from") == null ? null : periods.of(row);
    for (Schema.Field field : schema.getFields()) {
      String name = field.name();
      Object value =
          span != null && name.equals("from")
              ? span.from()
              : span != null && name.equals("to") ? span.to() : value(row, name, operation);
      if (value == null && !field.hasDefaultValue()) {
        throw new BadCell(name + " is empty");
      }
      record.put(field.pos(), value != null ? value : defaultOf(field));
    }
    Cell altitude = kind == InputTopic.SURVEILLANCE ? cells.of(row, "altitude") : null;
    if (altitude != null && Words.isGround(altitude.text())) {
      ((SurveillancePosition) record).setOnground(true);
    }
    return record;
  }

  private @Nullable Object value(Row row, String field, Operation operation) throws BadCell {
    return switch (field) {
      case "time" -> time(row, operation);
      case "from" -> periods.of(row).from();
      case "to" -> periods.of(row).to();
      case "cancelled" -> null;
      case "operation" -> sides != null ? operation : inCell(row, field, operation);
      default -> inCell(row, field, operation);
    };
  }

  private @Nullable Object inCell(Row row, String field, Operation operation) throws BadCell {
    Cell cell =
        field.equals("count")
            ? count(row, operation)
            : field.equals("airport") && (sides == null || !sides.goByEnds())
                ? cells.of(row, field)
                : cells.of(row, field, operation);
    try {
      return cell == null ? null : parse(field, cell, row);
    } catch (BadCell e) {
      throw requireNonNull(cell).bad(e);
    }
  }

  /** A total beside the counts of each operation never stands in for one of them. */
  private @Nullable Cell count(Row row, Operation operation) {
    return header.has("count@" + operation)
        ? cells.own(row, "count", operation)
        : cells.of(row, "count");
  }

  private @Nullable Instant time(Row row, Operation operation) throws BadCell {
    // A feed repeats an old position under new times, and may say when it was really taken.
    Cell taken = kind == InputTopic.SURVEILLANCE ? cells.of(row, "position_time") : null;
    if (taken != null && !Words.isNoNumber(taken.text())) {
      return times.at(row, taken, null);
    }
    return kind == InputTopic.REGISTER_COUNTS
        ? periods.startOf(row)
        : times.time(row, sides == null ? null : operation);
  }

  private @Nullable Object parse(String field, Cell cell, Row row) throws BadCell {
    String text = cell.text();
    if ((kind == InputTopic.DEVIATIONS || kind == InputTopic.HEIGHT_DEVIATIONS)
        && (field.equals("category") || field.equals("fix"))) {
      return DeviationForms.words(text);
    }
    return switch (field) {
      case "seconds" ->
          DeviationForms.seconds(
              text,
              cell.column(),
              amount -> cells.number(Quantity.SECONDS, new Cell(cell.column(), amount)));
      case "levels_crossed" -> (int) (double) cells.whole(cell);
      case "expires" -> times.instant(cell);
      case "count", "expected" -> cells.whole(cell);
      case "level" -> (int) Math.rint(cells.number(Quantity.LEVEL, cell));
      case "mtow_kg" -> {
        double mass = cells.number(Quantity.MTOW_KG, cell);
        yield inTonnes && mass < MOST_TONNES ? 1000 * mass : mass;
      }
      case "speed" -> cells.number(Quantity.SPEED, cell);
      case "deviation_nm" -> cells.number(Quantity.DEVIATION_NM, cell);
      case "latitude", "longitude" -> cells.number(Quantity.DEGREES, cell);
      case "altitude", "geoaltitude", "groundspeed", "track", "vertical_rate" ->
          Words.isNoNumber(text) || Words.isGround(text)
              ? null
              : cells.number(requireNonNull(Quantity.of(field)), cell);
      case "cargo", "onground" -> Words.flag(text);
      case "operation" -> Words.operation(text);
      case "action" -> Words.action(text);
      case "runway" -> Words.withoutDecimals(text);
      case "callsign" -> callsign(Words.withoutDecimals(text), row);
      case "id" -> {
        boolean ofItsDay =
            SERIAL_NUMBER.matcher(Words.withoutDecimals(text)).matches()
                || (sides != null && sides.mayBeTwo());
        yield ofItsDay ? RowIds.SERIAL + text : text;
      }
      case "category" ->
          kind == InputTopic.SURVEILLANCE && Emitters.isCode(text)
              ? Emitters.category(text)
              : Words.category(text, rules.known().getOrDefault(field, List.of()));
      default -> text;
    };
  }

  /** Two airlines may each have a flight 11. */
  private String callsign(String text, Row row) {
    Cell carrier =
        Character.isDigit(text.charAt(0)) && Sample.isAmount(text)
            ? cells.of(row, "carrier")
            : null;
    return carrier == null ? text : carrier.text() + text;
  }

  private boolean hasPosition(Row row) {
    Cell emitter = cells.of(row, "category");
    // A row that is cut short lacks more than a position.
    return row.cells().size() < header.row().cells().size() - 1
        || (Stream.of("latitude", "longitude")
                .map(field -> cells.of(row, field))
                .anyMatch(cell -> cell != null && !Words.isNoNumber(cell.text()))
            && (emitter == null || Emitters.mayFly(emitter.text())));
  }

  /** With no unit, masses that are all small, and some too small for kilograms, are tonnes. */
  private boolean massesAreTonnes() {
    Column column = header.get("mtow_kg");
    if (column == null || !column.unit().isEmpty()) {
      return false;
    }
    DoubleSummaryStatistics masses =
        header.sample().rows().stream()
            .map(row -> orNull(row, "mtow_kg", Operation.unknown))
            .mapToDouble(mass -> mass == null ? 0 : (Double) mass)
            .filter(mass -> mass > 0)
            .summaryStatistics();
    return masses.getMin() < 100 && masses.getMax() < MOST_TONNES;
  }

  private void requireClearColumns() {
    header
        .columns()
        .forEach(
            (ours, column) -> {
              Quantity quantity =
                  schema.getField(Header.field(ours)) == null
                      ? null
                      : Quantity.of(Header.field(ours));
              if (quantity != null && quantity.factor(column.unit()) == null) {
                throw new FileException(
                    cells.table().name(),
                    "the unit in the header '"
                        + column.title()
                        + "' is not one that Skymargin knows");
              }
            });
    for (String ours : header.doubled()) {
      if (schema.getField(Header.field(ours)) != null) {
        throw new FileException(
            cells.table().name(),
            "two columns on line "
                + header.row().line()
                + " could be "
                + ours
                + "; rename one of them, or name the right one in the site, as in files: [{columns:"
                + " {"
                + ours
                + ": THEIR_HEADER}}]");
      }
    }
  }

  private @Nullable Object orNull(Row row, String field, Operation operation) {
    try {
      return value(row, field, operation);
    } catch (BadCell e) {
      return null;
    }
  }

  private static @Nullable Object defaultOf(Schema.Field field) {
    return switch (field.schema().getType()) {
      case BOOLEAN -> false;
      case ENUM -> RegisterAction.register;
      default -> null;
    };
  }
}
