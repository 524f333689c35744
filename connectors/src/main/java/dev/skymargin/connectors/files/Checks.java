package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Asks of a finished plan, whoever made it, what in the file would show it wrong. */
final class Checks {
  /** So much larger than the movements, a column is of passengers or tonnes. */
  private static final double FAR_LARGER = 20;

  private static final String READ = "";

  private Checks() {}

  static void of(Draft draft, InputTopic kind) {
    Plan plan = draft.plan;
    Set<Column> spare = new HashSet<>(draft.spare());
    for (Titles.Meaning misnomer : draft.misnomers) {
      Column column = misnomer.column();
      if (AvroBytes.schemaOf(kind.type()).getField(misnomer.ours()) != null
          && !plan.values.containsKey(misnomer.ours())
          && spare.remove(column)
          && draft.sample.any(column, value -> true)) {
        draft.note(
            "the column '"
                + column.title()
                + "' is set aside: values like '"
                + draft.sample.values(column).get(0).replaceFirst("(?s)(.{40}).*", "$1")
                + "' are no "
                + misnomer.ours());
      }
    }
    boolean datesAlone = !plan.hasAny("time") && !plan.has("hour");
    if (datesAlone && (kind == InputTopic.MOVEMENTS || kind == InputTopic.POSITION_REPORTS)) {
      draft.note(
          "it has dates and no times of day, so each row is one "
              + (kind == InputTopic.MOVEMENTS ? "movement" : "report")
              + " at midnight");
    }
    switch (kind) {
      case MOVEMENTS -> ofLog(draft);
      case MOVEMENT_COUNTS -> ofCounts(draft);
      case SURVEILLANCE -> ofPositions(draft);
      case HEIGHT_DEVIATIONS ->
          draft.all("seconds").stream()
              .filter(
                  column -> column.unit().isEmpty() && draft.sample.any(column, Sample::isAmount))
              .forEach(
                  column ->
                      draft.suspectColumn(
                          "no-unit",
                          column.title(),
                          "names no unit, so its plain numbers are read as seconds; add (s)"
                              + " or (min) to its title"));
      default -> {}
    }
  }

  private static void ofLog(Draft draft) {
    // Rows with round times and no names may each be a count.
    boolean nameless =
        !CountGuess.isLog(draft) && !draft.plan.has("id") && !draft.plan.has("registration");
    CountGuess.series(draft, draft.spare()).keySet().stream()
        .filter(
            title ->
                nameless
                    || (!draft.plan.hasAny("time") && Words.has(title, "movement", "total"))
                    || (Words.has(title, "landing")
                        && Words.has(title, "movement")
                        && !Words.has(title, "callsign")))
        .forEach(title -> unread(draft, title));
    for (Column column : draft.plan.hasAny("airport") ? List.<Column>of() : draft.spare()) {
      if (draft.sample.any(column, draft.rules::isOurAirport)
          && draft.sample.any(column, value -> !draft.rules.isOurAirport(value))
          && !Words.has(column.title(), "origin", "destination", "landing", "takeoff")) {
        draft.suspect(
            "other-airports/" + column.title(),
            "every row counts as the site's, though the column '"
                + column.title()
                + "' holds other codes beside the site's; name it in the site as airport, or under"
                + " ignore:");
      }
    }
  }

  /** Each column of counts must be read, or be a part or a total of those that are. */
  private static void ofCounts(Draft draft) {
    List<Column> read = draft.all("count.*");
    Map<String, double[]> series =
        CountGuess.series(draft, Stream.concat(read.stream(), draft.spare().stream()).toList());
    series.put(READ, CountGuess.sums(draft, read));
    Sums sums = new Sums(series, title -> true);
    double all = sums.size(READ);
    Set<String> parts = new HashSet<>();
    sums.totals.forEach(
        (total, its) ->
            parts.addAll(
                sums.size(total) <= all
                        && (total.equals(READ)
                            || sums.parts.contains(total)
                            || sums.size(total) == all)
                    ? its
                    : Set.of()));
    for (Column column : draft.spare()) {
      String title = column.title();
      if (!series.containsKey(title)
          || parts.contains(title)
          || (!draft.sample.varies(column)
              && (draft.sample.rows().size() > 2 || sums.size(title) == 0))) {
        continue;
      }
      boolean within =
          read.stream()
              .map(Column::title)
              .filter(series::containsKey)
              .anyMatch(
                  whole ->
                      CountGuess.isPlain(whole)
                          && sums.covers(whole, title)
                          && Objects.equals(Words.side(whole), Words.side(title))
                          && (Words.has(whole, "total")
                              || Words.side(whole) != null
                              || Words.has(title, "movement")));
      if (!within
          && Math.abs(sums.size(title) - all) > Sums.SLACK * all
          && sums.size(title) < FAR_LARGER * all) {
        unread(draft, title);
      }
    }
    for (Column count :
        draft.plan.period.equals("1d") || draft.stated.hasAny("count") ? List.<Column>of() : read) {
      if (Titles.key(count.title()).contains("daily")) {
        draft.suspectColumn(
            "daily", count.title(), "may be a day's mean, and is read as the total of its period");
      }
    }
    if (!draft.plan.has("operation")
        && !draft.plan.hasSided("count")
        && !draft.plan.hasSided("airport")) {
      draft.note(
          "its counts name no operation, so half are taken for take-offs and half for landings; if"
              + " they are all of one, say so in the site: files: [{values: {operation:"
              + " landing}}]");
    }
  }

  private static void unread(Draft draft, String title) {
    draft.suspectColumn(
        "unread-column",
        title,
        "may count movements, and is not read; in the site, name it as a count, or say"
            + " files: [{ignore: "
            + Plan.quoted(title)
            + "}]");
  }

  private static void ofPositions(Draft draft) {
    if (draft.is("icao24", column -> column.equals(draft.get("callsign")))) {
      draft.note("there is no column icao24, so aircraft are told apart by their callsigns");
    }
    if (!draft.plan.has("altitude") && !draft.plan.has("geoaltitude")) {
      draft.suspect(
          "no-altitude/" + draft.rules.fileName(),
          "there is no column for the altitude, without which few flights can count; name one in"
              + " the site, as in files: [{columns: {altitude: \"THEIR_HEADER (m)\"}}]");
    }
  }
}
