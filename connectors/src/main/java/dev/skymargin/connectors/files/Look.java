package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the plan for a section. Only this class and the guesses that it calls ever guess. */
final class Look {
  /** Where a file cannot do without one of these, it stays, and its odd values cost their rows. */
  private static final Pattern NEEDED =
      Pattern.compile("time|date|from|to|operation|count|expected|level|deviation_nm");

  /** No aircraft weighs this many tonnes, and few this many kilograms. */
  private static final double MOST_TONNES = 700;

  private Look() {}

  /** Its kind is null if the section is of nothing that the site takes. */
  static Draft at(Section section, ReadingRules rules, boolean bold) {
    Draft draft = new Draft(section, rules, bold);
    List<String> absent =
        Stream.concat(Draft.titles(draft.plan), draft.plan.fillDown.stream())
            .filter(title -> section.find(title) == null)
            .toList();
    if (!absent.isEmpty()) {
      draft.problem =
          "it has no column '" + String.join("' or '", absent) + "', which the site's files: names";
      return draft;
    }
    TitleGuess.columns(draft);
    WordGuess.columns(draft);
    CountGuess.columns(draft);
    Kinds kinds = new Kinds(draft);
    if (bold && kinds.kind() == null) {
      WordGuess.byValues(draft, kinds.missing());
    }
    for (Titles.Meaning misnomer :
        !bold && kinds.kind() == null ? draft.misnomers : List.<Titles.Meaning>of()) {
      if (NEEDED.matcher(Plan.field(misnomer.ours())).matches()
          && !draft.plan.has(misnomer.ours())
          && draft.spare().contains(misnomer.column())
          && Titles.meanings(misnomer.column()).size() == 1) {
        draft.put(misnomer.ours(), misnomer.column());
      }
    }
    InputTopic kind = kinds.kind();
    if (kind != null) {
      complete(draft, kind);
    }
    return draft;
  }

  private static void complete(Draft draft, InputTopic kind) {
    Plan plan = draft.plan;
    Kinds.keepWhatIsRead(draft, kind);
    for (String ours : plan.columns.keySet()) {
      Quantity quantity = Quantity.of(Plan.field(ours));
      if (draft.doubled.contains(ours)
          && !ours.matches("count.*|icao24|registration|carrier|status.*")) {
        draft.problem =
            "two columns on line "
                + draft.section.header.line()
                + " could be "
                + ours
                + "; name the right one in the site, as in files: [{columns: {"
                + ours
                + ": "
                + Plan.quoted(draft.all(ours).get(0).title())
                + "}}]";
      }
      for (Column column : draft.all(ours)) {
        if (quantity != null && quantity.factor(column.unit()) == null) {
          draft.problem =
              "the unit in the header '" + column.title() + "' is not one that Skymargin knows";
        } else if (quantity != null && plan.decimal == null) {
          plan.decimal = decimal(draft, quantity, column);
        }
      }
    }
    if (draft.problem != null) {
      return;
    }
    draft.kind = kind;
    plan.kind = Kinds.label(kind);
    plan.across = draft.section.isAcross() ? Boolean.TRUE : plan.across;
    fillDown(draft, kind);
    TimeGuess.spellings(draft, kind);
    if (kind == InputTopic.MOVEMENTS || kind == InputTopic.MOVEMENT_COUNTS) {
      FlightGuess.rows(draft, kind);
      massUnit(draft, kind);
    }
    if (CountSums.isCount(kind)) {
      TimeGuess.period(draft);
      RowGuess.rows(draft, kind);
    }
    TimeGuess.order(draft, kind);
    Checks.of(draft, kind);
  }

  private static Plan.@Nullable Decimal decimal(Draft draft, Quantity quantity, Column column) {
    double factor = requireNonNull(quantity.factor(column.unit()));
    return draft.sample.values(column).stream()
        .map(value -> quantity.showsDecimalComma(value, factor))
        .filter(Objects::nonNull)
        .findFirst()
        .map(comma -> comma ? Plan.Decimal.comma : Plan.Decimal.point)
        .orElse(null);
  }

  /** A merged cell leaves its value in its first row alone, so no value stands twice in a row. */
  private static void fillDown(Draft draft, InputTopic kind) {
    List<Column> keys =
        new ArrayList<>(
            draft.all(
                draft.plan.hasAny("time") || CountSums.isCount(kind)
                    ? "date|year|month|day|period|airport|operation"
                    : "year|month|airport"));
    if (CountSums.isCount(kind)) {
      draft.spare(column -> column.index() < 3 && draft.isText(column)).forEach(keys::add);
    }
    for (Column column : draft.stated.fillDown.isEmpty() ? keys : List.<Column>of()) {
      List<String> cells =
          draft.sample.rows().stream().map(row -> row.cell(column.index())).toList();
      if (cells.size() > 2
          && !cells.get(0).isEmpty()
          && 4 * Collections.frequency(cells, "") > cells.size()
          && IntStream.range(1, cells.size())
              .noneMatch(i -> !cells.get(i).isEmpty() && cells.get(i).equals(cells.get(i - 1)))) {
        draft.plan.fillDown.add(column.title());
      }
    }
  }

  /** With no unit, masses that are all small, and some too small for kilograms, are tonnes. */
  private static void massUnit(Draft draft, InputTopic kind) {
    Column column = draft.get("mtow_kg");
    if (column == null || !column.unit().isEmpty()) {
      return;
    }
    Records records = new Records(draft.cells(), kind, odd -> {});
    DoubleSummaryStatistics masses =
        draft.sample.rows().stream()
            .mapToDouble(
                row ->
                    records.orNull(row, "mtow_kg", Operation.unknown) instanceof Double mass
                        ? mass
                        : 0)
            .filter(mass -> mass > 0)
            .summaryStatistics();
    if (masses.getMin() < 100 && masses.getMax() < MOST_TONNES) {
      draft.put("mtow_kg", column.in("t"));
      draft.note(
          "the column '" + column.title() + "' names no unit, and its masses are read as tonnes");
    }
  }
}
