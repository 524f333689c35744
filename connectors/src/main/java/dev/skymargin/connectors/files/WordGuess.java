package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the columns whose titles are not in headers.csv, by the words in them. A word decides only
 * if the values agree and no other column fits as well.
 */
final class WordGuess {
  private static final Pattern DATE_IN_TEXT =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d|\\d\\d[/.]\\d\\d[/.]\\d{4}");

  private WordGuess() {}

  static void columns(Draft draft) {
    Plan plan = draft.plan;
    for (String field :
        plan.hasAny("airport") || plan.hasAny("count") || plan.has("operation")
            ? List.of("runway", "registration")
            : List.of("latitude", "longitude", "runway", "registration")) {
      byWord(draft, field);
    }
    // A table of airports may say where each is.
    if (plan.hasAny("airport")
        && Stream.of("icao24", "callsign", "altitude").noneMatch(plan::has)) {
      draft.remove("latitude|longitude|position");
    }
    if (plan.has("latitude") || plan.has("position")) {
      byWord(draft, "altitude");
    } else if (draft.rules.takes(InputTopic.MOVEMENTS)) {
      operation(draft);
      end(draft, Operation.takeoff, "origin", "destination");
      end(draft, Operation.landing, "destination", "origin");
      pick(
          draft,
          plan.hasSided("airport") ? "" : "airport",
          column ->
              Words.has(column.title(), "airport")
                  && !Words.has(column.title(), "unknown", "origin", "destination")
                  && draft.looksLike("airport", column));
    }
    times(draft);
    if (plan.hasAny("time")) {
      byWord(draft, "callsign");
      byWord(draft, "type");
      pick(
          draft,
          "status",
          column ->
              draft.sample.any(
                  column, value -> value.length() > 5 && Words.is("=cancelled", value)));
    }
    Matcher dated = DATE_IN_TEXT.matcher(draft.section.caption);
    // A register, or one day's log, may have its date only above its header.
    if (!new Kinds(draft).hasDate()
        && (plan.has("registration", "category") || plan.hasAny("time"))
        && dated.find()) {
      String date = dated.group();
      if (!dated.find()) {
        plan.values.put(plan.hasAny("time") ? "date" : "time", date);
      }
    }
  }

  /** For a hint: the first column whose values fit each that is missing. */
  static void byValues(Draft draft, List<String> missing) {
    Plan plan = draft.plan;
    if (missing.contains("category")
        && draft.is("type", column -> draft.looksLike("category", column))) {
      draft.move("type", "category");
    }
    List<Column> ends = draft.spare(column -> draft.looksLike("airport", column)).toList();
    if (missing.contains("operation") && ends.size() == 2) {
      draft.put("airport@takeoff", ends.get(0));
      draft.put("airport@landing", ends.get(1));
    }
    if (!plan.hasAny("time") && draft.rules.takes(InputTopic.MOVEMENTS)) {
      List.of("", "@takeoff", "@landing")
          .forEach(side -> draft.move("scheduled" + side, "time" + side));
    }
    for (String ours : missing) {
      pick(
          draft,
          ours,
          column ->
              !Words.has(column.title(), "stamp", "expires") && draft.looksLike(ours, column));
    }
    String name = draft.rules.fileName().replaceFirst("\\..*", "");
    Operation side = Words.side(name);
    if (missing.contains("operation")
        && side != null
        && !plan.hasSided("time")
        && ends.size() != 2) {
      plan.values.put("operation", side.name());
    } else if (missing.contains("icao24") && !plan.has("icao24") && !name.isEmpty()) {
      plan.values.put("icao24", name);
    }
  }

  private static void times(Draft draft) {
    Plan plan = draft.plan;
    if (!plan.hasAny("time") && !plan.has("from")) {
      for (String ours : List.of("time@takeoff", "time@landing", "time")) {
        Predicate<Column> fits =
            column ->
                !Words.has(column.title(), "stamp", "expires", "scheduled")
                    && ours.equals(
                        plan.has("operation") && !isOneOfTwo(draft)
                            ? "time"
                            : sided("time", column))
                    && (draft.bold
                        || plan.has("operation")
                        || !ours.equals("time")
                        || Words.has(column.title(), "time", "date", "actual"))
                    && draft.looksLike("time", column);
        if (!ours.equals("time") || !plan.hasSided("time")) {
          pick(draft, ours, fits.and(column -> Words.has(column.title(), "runway")));
          pick(draft, ours, fits.and(column -> Words.has(column.title(), "actual")));
          pick(draft, ours, fits);
        }
      }
    }
    if (!new Kinds(draft).hasDate()) {
      pick(
          draft,
          "date",
          column ->
              !Words.has(column.title(), "stamp", "expires")
                  && draft.looksLike("date", column)
                  && (Words.has(column.title(), "date", "time", "month")
                      || (!plan.has("registration")
                          && (draft.bold || draft.sample.varies(column)))));
    }
    if (!plan.has("date") && !plan.has("period") && !plan.has("from")) {
      byWord(draft, "year");
      byWord(draft, "month");
    }
  }

  private static boolean isOneOfTwo(Draft draft) {
    return draft.section.columns.stream()
            .filter(column -> draft.looksLike("time", column))
            .map(column -> sided("time", column))
            .filter(ours -> ours.contains("@"))
            .distinct()
            .count()
        == 2;
  }

  /** From a column that names both, from a flag such as {@code arrival}, or from the caption. */
  private static void operation(Draft draft) {
    Plan plan = draft.plan;
    Sample sample = draft.sample;
    boolean sided =
        plan.hasSided("time")
            || plan.hasSided("runway")
            || plan.hasSided("count")
            || plan.has("airport@takeoff", "airport@landing");
    pick(
        draft,
        "operation",
        column ->
            sample.mostly(
                    column,
                    value ->
                        Words.isOperation(value)
                            && (value.length() > 2 || (!sided && value.matches("[AD]")))
                            && value.length() < 14)
                && (!plan.hasSided("time") || Titles.isKnown(column.title()))
                && !Words.has(column.title(), "runway")
                && (sample.varies(column) || sample.any(column, value -> value.length() > 2))
                && !sample.any(
                    column, value -> Words.has(value, "flown", "unknown") && value.length() > 2));
    for (Column column : plan.has("operation") ? List.<Column>of() : draft.spare()) {
      Operation side = Words.side(column.title());
      if (side != null
          && !Words.has(column.title(), "unknown")
          && sample.mostly(column, value -> value.matches("(?i)true|false"))) {
        draft.put("operation", column);
        plan.rename.putIfAbsent(
            "operation",
            new TreeMap<>(Map.of("true", side.name(), "false", Sides.other(side).name())));
      }
    }
    Operation side = Words.side(draft.section.caption.replaceAll("\\([^)]*\\)", ""));
    if (side != null
        && !sided
        && !plan.has("operation")
        && draft.spare().stream().noneMatch(column -> Words.side(column.title()) != null)) {
      plan.values.put("operation", side.name());
    }
  }

  /** A column with the site's code is better than one with the airports' names. */
  private static void end(Draft draft, Operation side, String end, String other) {
    String ours = "airport@" + side;
    if (!draft.stated.has(ours) && !draft.is(ours, column -> draft.looksLike("airport", column))) {
      draft
          .spare(
              column ->
                  (Words.has(column.title(), end) || Words.side(column.title()) == side)
                      && !Words.has(column.title(), other))
          .filter(column -> draft.looksLike("airport", column))
          .findFirst()
          .ifPresent(column -> draft.put(ours, column));
    }
  }

  private static void byWord(Draft draft, String field) {
    if (!draft.plan.hasAny(field)) {
      Predicate<Column> fits =
          column ->
              Words.has(column.title(), field)
                  && !(field.equals("callsign")
                      && Words.has(column.title(), "derived", "total", "vague")
                      && !Words.has(column.title(), "filler"))
                  && draft.looksLike(field, column);
      pick(draft, field, fits);
      for (String ours :
          field.matches("runway|callsign") && !draft.plan.has(field)
              ? List.of(field + "@takeoff", field + "@landing")
              : List.<String>of()) {
        pick(draft, ours, fits.and(column -> sided(field, column).equals(ours)));
      }
    }
  }

  private static String sided(String field, Column column) {
    Operation side = Words.side(column.title());
    return side == null ? field : field + "@" + side;
  }

  private static void pick(Draft draft, String ours, Predicate<Column> fits) {
    List<Column> fitting =
        ours.isEmpty() || draft.plan.has(ours) ? List.of() : draft.spare(fits).toList();
    if (fitting.size() == 1
        || (draft.bold && !fitting.isEmpty() && !ours.matches("runway|callsign"))) {
      draft.put(ours, fitting.get(0));
    }
  }
}
