package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What a reader of the figures must be told of a header that is read all the same. */
final class Suspicions {
  private Suspicions() {}

  /** Warns, and puts what would settle each doubt into {@code advice}. */
  static void of(
      Cells cells, RowReader reader, InputTopic kind, Advice advice, Consumer<Oddity> warn) {
    Header header = cells.header();
    Set<Integer> told = new HashSet<>();
    for (Titles.Meaning misnomer : header.misnomers()) {
      List<String> values = header.sample().values(misnomer.column());
      if (!values.isEmpty()
          && AvroBytes.schemaOf(kind.type()).getField(Header.field(misnomer.ours())) != null
          && Understanding.reads(kind, misnomer.ours(), header)
          && told.add(misnomer.column().index())) {
        warn.accept(
            new Oddity.Note(
                Oddity.Harmless.READ_SO,
                "the column '"
                    + misnomer.column().title()
                    + "' is set aside: values like '"
                    + values.get(0).substring(0, Math.min(40, values.get(0).length()))
                    + "' are no "
                    + Header.field(misnomer.ours())));
      }
    }
    if (header.isOfHeights()
        || kind == InputTopic.POSITION_REPORTS
        || kind == InputTopic.DEVIATIONS) {
      Optional.ofNullable(DeviationForms.warning(header.columns(), header.isOfHeights()))
          .map(text -> new Oddity.Suspicion("duration", text))
          .ifPresent(warn);
    }
    if (reader.hasDatesAlone()) {
      Column time = advice.offer("time");
      Column count = time != null || header.has("callsign") ? null : advice.offer("count");
      warn.accept(
          new Oddity.Note(
              Oddity.Harmless.READ_SO,
              "it has dates and no times of day, so each row is one "
                  + (kind == InputTopic.MOVEMENTS ? "movement" : "report")
                  + " at midnight"
                  + (time != null
                      ? ifItHolds(time, "time")
                      : count != null ? ifItHolds(count, "count") : "")));
    }
    Column mass = header.get("mtow_kg");
    if (mass != null && reader.takesMassesForTonnes()) {
      advice.propose("mtow_kg", mass.title() + " (t)");
      warn.accept(
          new Oddity.Note(
              Oddity.Harmless.READ_SO,
              "the column '"
                  + mass.title()
                  + "' names no unit, and its masses are read as tonnes; say so in the site: files:"
                  + " [{columns: {mtow_kg: "
                  + Advice.quoted(mass.title() + " (t)")
                  + "}}]"));
    }
    if (kind == InputTopic.SURVEILLANCE) {
      ofPositions(header, advice, warn);
    }
    Sides sides = reader.sides();
    if (sides != null) {
      Stream.of("runway", "type").forEach(advice::offer);
      if (!header.has("airport") && !header.hasSided("airport")) {
        ofAirports(cells, kind, advice, warn);
      }
    }
  }

  private static void ofPositions(Header header, Advice advice, Consumer<Oddity> warn) {
    if (Objects.equals(header.get("icao24"), header.get("callsign"))) {
      warn.accept(
          new Oddity.Note(
              Oddity.Harmless.READ_SO,
              "there is no column icao24, so aircraft are told apart by their callsigns"));
    }
    if (!header.has("altitude") && !header.has("geoaltitude")) {
      Column altitude = advice.offer("altitude");
      warn.accept(
          new Oddity.Suspicion(
              "no-altitude",
              "there is no column for the altitude, without which few flights can count"
                  + (altitude == null
                      ? ""
                      : ifItHolds(altitude, "altitude") + ", with (m) after the name for metres")));
    }
  }

  /** A table of many airports, under a title that we do not know, would count them all as one. */
  private static void ofAirports(
      Cells cells, InputTopic kind, Advice advice, Consumer<Oddity> warn) {
    Header header = cells.header();
    List<Row> rows = new ArrayList<>(header.sample().rows());
    if (CountSums.isCount(kind) && !header.rules().airports().isEmpty()) {
      cells.anyRow(
          row -> row.cells().stream().anyMatch(header.rules()::isOurAirport) && rows.add(row));
    }
    for (int i = 0; i < header.row().cells().size(); i++) {
      Column column = new Column(i, header.row().cell(i), "");
      List<String> codes = new Sample(rows).values(column);
      boolean hasOurs = codes.stream().anyMatch(header.rules()::isOurAirport);
      if (hasOurs
          && (!codes.stream().allMatch(header.rules()::isOurAirport)
              || (CountSums.isCount(kind)
                  && cells.anyRow(
                      row ->
                          row.cell(column.index()).matches("\\w{3,4}")
                              && !header.rules().isOurAirport(row.cell(column.index())))))) {
        if (advice.offer("airport") == null) {
          advice.propose("airport", column.title());
        }
        warn.accept(
            new Oddity.Note(
                Oddity.Harmless.ERRS_HIGH,
                "every row counts as the site's, though the column '"
                    + column.title()
                    + "' holds other codes beside the site's; name it in the site as airport, or as"
                    + " airport@takeoff or airport@landing"));
      }
    }
  }

  private static String ifItHolds(Column column, String ours) {
    return "; if '"
        + column.title()
        + "' holds the "
        + ours
        + ", say so in the site: files: [{columns: {"
        + ours
        + ": "
        + Advice.quoted(column.title())
        + "}}]";
  }
}
