package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.surveillance.Emitters;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record of each row under one header. A field is read by its name, whichever record it is
 * in.
 */
final class RowReader {
  private static final int LONGEST_QUOTE = 60;

  /** Stands for the column of a value that the site gives. */
  private static final Column SITE = new Column(-1, "the site's value", "");

  private record Cell(Column column, String text) {
    BadCell bad(BadCell problem) {
      String shown =
          text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
      return new BadCell(column.title() + " '" + shown + "' " + problem.getMessage());
    }
  }

  private final Table text;
  private final Header header;
  private final ReadingRules rules;
  private final Schema schema;
  private final Supplier<SpecificRecord> blank;
  private final Times times;
  private final boolean holdsPositions;
  private final boolean holdsDeviations;
  private final Map<Column, Optional<Boolean>> settled = new HashMap<>();

  RowReader(Table text, Header header, InputTopic kind, ReadingRules rules) {
    this.text = text;
    this.header = header;
    this.rules = rules;
    schema = AvroBytes.schemaOf(kind.type());
    blank = kind::newRecord;
    holdsPositions = kind == InputTopic.SURVEILLANCE;
    holdsDeviations = kind == InputTopic.DEVIATIONS || kind == InputTopic.HEIGHT_DEVIATIONS;
    times = new Times(rules.dayFirst());
    for (Schema.Field field : schema.getFields()) {
      Quantity quantity = Quantity.of(field.name());
      Column column = header.get(field.name());
      if (column != null && quantity != null && quantity.factor(column.unit()) == null) {
        throw new FileException(
            text.name(),
            "the unit in the header '" + column.title() + "' is not one that Skymargin knows");
      }
    }
    for (String field : header.doubled()) {
      if (schema.getField(field.split("@", 2)[0]) != null) {
        throw new FileException(
            text.name(),
            "two columns on line "
                + header.row().line()
                + " could be "
                + field
                + "; rename one of them");
      }
    }
  }

  /** Null for a row of positions that has none of an aircraft. */
  @Nullable SpecificRecord read(Row row) throws BadCell {
    if (row.damage() != null) {
      throw new BadCell(row.damage());
    }
    if (!row.isBlankFrom(header.row().cells().size())) {
      throw new BadCell(
          "the row has more cells than the header; a value that holds the separator needs quotes");
    }
    if (holdsPositions && !hasPosition(row)) {
      return null;
    }
    Operation operation = operationIfAny(row);
    SpecificRecord record = blank.get();
    for (Schema.Field field : schema.getFields()) {
      Object value =
          field.name().equals("operation") ? operation : value(row, field.name(), operation);
      if (value == null && !field.hasDefaultValue()) {
        throw new BadCell(field.name() + " is empty");
      }
      record.put(field.pos(), value != null ? value : defaultOf(field));
    }
    Cell altitude = holdsPositions ? cell(row, "altitude") : null;
    if (altitude != null && Words.isGround(altitude.text)) {
      ((SurveillancePosition) record).setOnground(true);
    }
    return record;
  }

  /** The fields that can still be read in a row that is rejected. */
  Map<String, Object> salvage(Row row) {
    Map<String, Object> fields = new HashMap<>();
    // Where the cells are out of place, none of them means what its header says.
    if (row.damage() != null || !row.isBlankFrom(header.row().cells().size())) {
      return fields;
    }
    fields.compute("operation", (name, none) -> orNull(() -> operationIfAny(row)));
    for (Schema.Field field : schema.getFields()) {
      Operation operation = (Operation) fields.get("operation");
      if (!field.name().equals("operation")) {
        fields.compute(field.name(), (name, none) -> orNull(() -> value(row, name, operation)));
      }
    }
    return fields;
  }

  private interface Reading {
    @Nullable Object get() throws BadCell;
  }

  private static @Nullable Object orNull(Reading reading) {
    try {
      return reading.get();
    } catch (BadCell e) {
      return null;
    }
  }

  private @Nullable Operation operationIfAny(Row row) throws BadCell {
    Schema.Field field = schema.getField("operation");
    return field == null || (field.hasDefaultValue() && cell(row, "operation") == null)
        ? null
        : operation(row);
  }

  private boolean hasPosition(Row row) {
    Cell emitter = cell(row, "category");
    // A row that is cut short lacks more than a position.
    return row.cells().size() < header.row().cells().size() - 1
        || (Stream.of("latitude", "longitude")
                .map(field -> cell(row, field))
                .anyMatch(cell -> cell != null && !Words.isNoNumber(cell.text))
            && (emitter == null || Emitters.mayFly(emitter.text)));
  }

  private static @Nullable Object defaultOf(Schema.Field field) {
    return switch (field.schema().getType()) {
      case BOOLEAN -> false;
      case ENUM -> RegisterAction.register;
      default -> null;
    };
  }

  private Operation operation(Row row) throws BadCell {
    Cell named = cell(row, "operation");
    if (named != null) {
      try {
        return Words.operation(named.text);
      } catch (BadCell e) {
        throw named.bad(e);
      }
    }
    for (String field : List.of("time", "runway")) {
      boolean lands = cell(row, field + "@landing") != null;
      if (lands != (cell(row, field + "@takeoff") != null)) {
        return lands ? Operation.landing : Operation.takeoff;
      }
    }
    boolean noTime =
        Stream.of("time", "date", "time@landing").allMatch(field -> cell(row, field) == null)
            && header.get("operation") == null;
    throw new BadCell(
        noTime ? "time is empty" : "the row does not say whether it is a take-off or a landing");
  }

  private @Nullable Object value(Row row, String field, @Nullable Operation operation)
      throws BadCell {
    Cell own = operation == null ? null : cell(row, field + "@" + operation);
    Cell cell = own != null ? own : cell(row, field);
    if (field.equals("time")) {
      // A feed repeats an old position under new times, and may say when it was really taken.
      Cell taken = holdsPositions ? cell(row, "position_time") : null;
      return time(row, taken != null && !Words.isNoNumber(taken.text) ? taken : cell);
    }
    try {
      return cell == null ? null : parse(field, cell);
    } catch (BadCell e) {
      throw requireNonNull(cell).bad(e);
    }
  }

  private @Nullable Object parse(String field, Cell cell) throws BadCell {
    if (holdsDeviations && (field.equals("category") || field.equals("fix"))) {
      return DeviationForms.words(cell.text);
    }
    return switch (field) {
      case "seconds" ->
          DeviationForms.seconds(
              cell.text,
              cell.column,
              amount -> number(Quantity.SECONDS, new Cell(cell.column, amount)));
      case "levels_crossed" -> (int) (double) whole(number(Quantity.COUNT, cell));
      case "from", "to", "expires" -> times.instant(cell.text, zone(cell), evidence(cell));
      case "count", "expected" -> whole(number(Quantity.COUNT, cell));
      case "level" -> (int) Math.rint(number(Quantity.LEVEL, cell));
      case "mtow_kg" -> number(Quantity.MTOW_KG, cell);
      case "speed" -> number(Quantity.SPEED, cell);
      case "deviation_nm" -> number(Quantity.DEVIATION_NM, cell);
      case "latitude", "longitude" -> number(Quantity.DEGREES, cell);
      case "altitude", "geoaltitude", "groundspeed", "track", "vertical_rate" ->
          Words.isNoNumber(cell.text) || Words.isGround(cell.text)
              ? null
              : number(requireNonNull(Quantity.of(field)), cell);
      case "cargo", "cancelled", "onground" -> Words.flag(cell.text);
      case "action" -> Words.action(cell.text);
      case "category" ->
          holdsPositions && Emitters.isCode(cell.text)
              ? Emitters.category(cell.text)
              : Words.category(cell.text, rules.known().getOrDefault(field, List.of()));
      default -> cell.text;
    };
  }

  private @Nullable Instant time(Row row, @Nullable Cell time) throws BadCell {
    Cell date = cell(row, "date");
    if (time == null) {
      // Midnight may stand in where a file has dates alone, but not for a time that is missing.
      boolean datesAlone =
          Stream.of("time", "time@landing", "time@takeoff")
              .allMatch(field -> header.get(field) == null);
      return date != null && datesAlone ? instant(date, zone(date)) : null;
    }
    if (date == null || !Times.isTimeOfDay(time.text)) {
      return instant(time, zone(time));
    }
    ZoneId zone = time.column.unit().isEmpty() ? zone(date) : zone(time);
    Instant day = instant(date, zone);
    try {
      return Times.on(day, time.text, zone);
    } catch (BadCell e) {
      throw time.bad(e);
    }
  }

  private Instant instant(Cell cell, ZoneId zone) throws BadCell {
    try {
      return times.instant(cell.text, zone, evidence(cell));
    } catch (BadCell e) {
      throw cell.bad(e);
    }
  }

  private ZoneId zone(Cell cell) {
    boolean utc =
        List.of("utc", "gmt", "z").contains(cell.column.unit())
            || cell.column.title().equalsIgnoreCase("utc");
    return utc ? ZoneOffset.UTC : rules.zone();
  }

  private double number(Quantity quantity, Cell cell) throws BadCell {
    return quantity.read(
        cell.text,
        requireNonNull(quantity.factor(cell.column.unit())),
        text.suggestsDecimalPoint() || cell.column.equals(SITE),
        evidence(cell));
  }

  private static long whole(double number) throws BadCell {
    if (number != Math.rint(number)) {
      throw new BadCell("is not a whole number");
    }
    return (long) number;
  }

  /** Null when the row has nothing for one of our columns. */
  private @Nullable Cell cell(Row row, String ours) {
    String constant = rules.values().get(ours);
    if (constant != null) {
      return new Cell(SITE, constant);
    }
    Column column = header.get(ours);
    String value = column == null ? "" : renamed(ours, row.cell(column.index()));
    if (column != null && !Words.isNothing(value)) {
      return new Cell(column, value);
    }
    String fallback = rules.defaults().get(ours);
    return fallback == null ? null : new Cell(SITE, fallback);
  }

  private String renamed(String ours, String value) {
    if (!rules.rename().isEmpty()) {
      for (Map.Entry<String, String> pair :
          rules.rename().getOrDefault(ours.split("@", 2)[0], Map.of()).entrySet()) {
        if (pair.getKey().equalsIgnoreCase(value)) {
          return pair.getValue();
        }
      }
    }
    return value;
  }

  /** Reads the file once more, as far as it takes, the first time that a column is in doubt. */
  private Evidence evidence(Cell cell) {
    return clue ->
        cell.column.equals(SITE)
            ? null
            : settled
                .computeIfAbsent(
                    cell.column,
                    column -> {
                      List<Boolean> answers = new ArrayList<>();
                      text.read(
                          row -> {
                            Boolean answer =
                                row.line() > header.row().line()
                                    ? clue.apply(row.cell(column.index()))
                                    : null;
                            return answer == null || !answers.add(answer);
                          });
                      return answers.stream().findFirst();
                    })
                .orElse(null);
  }
}
