package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.connectors.files.Tables.Found;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of one file that hold the same kind of record, such as a sheet for each month. */
final class TabularFile extends TrafficFile {
  private final InputTopic kind;
  private final ReadingRules rules;
  private final List<Draft> drafts = new ArrayList<>();
  private final Set<Oddity> oddities = new LinkedHashSet<>();
  private final Set<String> unread = new LinkedHashSet<>();

  /** The last section that is known in each table. Reading may bring more to light. */
  private final Map<Found, Section> lastSections = new LinkedHashMap<>();

  private @Nullable Cells beingRead;

  TabularFile(Tables tables, String name, ReadingRules rules) {
    super(name, tables);
    this.rules = rules;
    List<Draft> all = new ArrayList<>();
    tables
        .all(rules.stated("").separator)
        .forEach(table -> look(Section.first(table, rules), all::add));
    Draft best =
        all.stream()
            .max(Comparator.comparingInt(TabularFile::score))
            .orElseThrow(() -> new FileException(name, "the file is empty"));
    if (best.kind == null) {
      throw Hint.refusal(best, name);
    }
    kind = best.kind;
    // A JSON list and the lists inside its records are the same flights.
    all.stream()
        .filter(
            draft ->
                all.stream()
                    .noneMatch(other -> other.kind == kind && isBetterRelative(other, draft)))
        .forEach(this::add);
    unread.addAll(tables.papers());
  }

  @Override
  public InputTopic kind() {
    return kind;
  }

  @Override
  public void read(Sink sink, CountSums sums) {
    Map<String, RowIds> ids = new HashMap<>();
    for (int i = 0; i < drafts.size(); i++) {
      Found table = drafts.get(i).section.found;
      String place = drafts.size() > 1 && !table.part().isEmpty() ? table.part() + ": " : "";
      beingRead = drafts.get(i).cells();
      new Execution(
              beingRead,
              kind,
              oddities::add,
              sink,
              ids.computeIfAbsent(table.member(), first -> new RowIds()),
              sums,
              place)
          .run();
      look(requireNonNull(lastSections.get(table)).next(rules), this::add);
    }
    sums.flush(sink);
  }

  @Override
  public @Nullable String cell(Row row, String ours) {
    Cell cell = beingRead == null ? null : beingRead.of(row, ours);
    return cell == null ? null : cell.text();
  }

  @Override
  public @Nullable String titleWithNoUnit(String ours) {
    Column column = drafts.get(0).get(ours);
    return column != null && column.unit().isEmpty() ? column.title() : null;
  }

  @Override
  public Understanding understanding() {
    Set<String> columns = new LinkedHashSet<>();
    Set<String> remarks = new LinkedHashSet<>();
    drafts.forEach(draft -> describe(draft, columns, remarks));
    Sides sides = new Records(drafts.get(0).cells(), kind, odd -> {}).sides;
    boolean alike =
        drafts.stream().map(draft -> Plan.entry(List.of(draft.plan))).distinct().count() == 1;
    List<Plan> plans =
        drafts.stream()
            .limit(alike ? 1 : drafts.size())
            .map(
                draft -> {
                  Plan plan = Plan.merged(List.of(draft.plan));
                  plan.match = rules.fileName();
                  plan.part =
                      alike && unread.stream().noneMatch(part -> part.contains("table "))
                          ? ""
                          : draft.section.part;
                  return plan;
                })
            .toList();
    List<String> spare =
        Stream.concat(
                drafts.stream().flatMap(TabularFile::unreadTitles),
                unread.stream().map(part -> part.replace(" table 1", "")))
            .distinct()
            .toList();
    return new Understanding(
        sides == null ? "" : "each row is " + sides.describe(),
        List.copyOf(columns),
        spare,
        List.copyOf(remarks),
        List.copyOf(oddities),
        Plan.entry(plans));
  }

  private void look(@Nullable Section first, Consumer<Draft> taker) {
    for (Section section = first; section != null; section = section.next(rules)) {
      taker.accept(Look.at(section, rules, false));
      lastSections.put(section.found, section);
    }
  }

  private void add(Draft draft) {
    Section section = draft.section;
    if (draft.kind == kind) {
      drafts.add(draft);
      oddities.addAll(draft.oddities);
      return;
    }
    unread.add(section.part);
    boolean ofPayload = Words.isOfPayload(section.caption + " " + section.header.filled());
    boolean wrapper = section.header.line() == 0 && section.found.part().isEmpty();
    if (!ofPayload
        && !wrapper
        && (draft.plan.columns.size() >= 2
            || (section.columns.size() > 2
                && (!section.found.member().isEmpty()
                    || section.columns.stream()
                        .anyMatch(column -> draft.sample.any(column, Times::looksLikeOne)))))) {
      String part = section.part.replace(" table 1", "");
      oddities.add(
          new Oddity.Suspicion(
              "left-out/" + part,
              part
                  + " is left out: "
                  + (draft.kind != null
                      ? "it holds another kind of record"
                      : Hint.problem(draft))));
    }
  }

  private static int score(Draft draft) {
    return (draft.kind == null ? 0 : 1_000_000)
        + (draft.plan.hasAny("time") || draft.plan.hasAny("count") ? 100_000 : 0)
        + 1000 * Math.min(99, draft.plan.columns.size())
        + Math.min(999, draft.section.columns.size());
  }

  private static boolean isBetterRelative(Draft other, Draft draft) {
    Found its = other.section.found;
    Found own = draft.section.found;
    return other.section.header.line() == 0
        && its.member().equals(own.member())
        && (isInside(its, own) || isInside(own, its))
        && (score(other) == score(draft) ? isInside(own, its) : score(other) > score(draft));
  }

  private static boolean isInside(Found inner, Found outer) {
    return inner.part().startsWith(outer.part() + ".")
        || (outer.part().equals(outer.member()) && !inner.part().equals(outer.part()));
  }

  private static Stream<String> unreadTitles(Draft draft) {
    return Stream.concat(draft.spare().stream().map(Column::title), draft.plan.ignore.stream())
        .filter(title -> !title.startsWith("#"));
  }

  private static void describe(Draft draft, Set<String> columns, Set<String> remarks) {
    Plan plan = draft.plan;
    Map<Integer, String> uses = new TreeMap<>();
    for (String ours : plan.columns.keySet()) {
      draft
          .all(ours)
          .forEach(
              column ->
                  uses.merge(
                      column.index(),
                      column.inPlan().equals(ours) ? ours : column.inPlan() + " as " + ours,
                      (first, next) -> first + " and " + ours));
    }
    columns.addAll(uses.values());
    plan.values.forEach((ours, value) -> columns.add(ours + " " + value + " in every row"));
    remarks.add(draft.layout.isEmpty() ? "" : "it has the layout of " + draft.layout);
    plan.where.forEach(
        (title, values) ->
            remarks.add(
                "only rows whose " + title + " is " + String.join(" or ", values) + " count"));
    plan.fillDown.forEach(title -> remarks.add("an empty " + title + " is the one above it"));
    remarks.add(
        plan.order == Plan.Order.newestFirst
            ? "its rows are newest first, and are read oldest first"
            : plan.order == Plan.Order.shuffled ? "its rows are sorted by time" : "");
    remarks.add(
        Boolean.TRUE.equals(plan.midnightCancels) ? "cancelled flights have the time 00:00" : "");
    remarks.add(
        CountSums.isCount(requireNonNull(draft.kind))
                && draft.spare(draft::isText).anyMatch(draft.sample::varies)
            ? "counts that differ only in other columns are added up"
            : "");
    remarks.remove("");
  }
}
