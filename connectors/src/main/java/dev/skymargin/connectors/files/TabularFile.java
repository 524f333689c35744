package dev.skymargin.connectors.files;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of one file that hold the same kind of record, such as a sheet for each month. */
final class TabularFile extends TrafficFile {
  private final Kind kind;
  private final List<Draft> drafts = new ArrayList<>();
  private final Set<String> unread = new LinkedHashSet<>();

  /** The last section that is known in each table. Reading may bring more to light. */
  private final IdentityHashMap<Table, Section> lastSections = new IdentityHashMap<>();

  private @Nullable Cells beingRead;

  TabularFile(Tables tables, SiteRules rules) {
    super(tables, rules);
    List<Draft> all = new ArrayList<>();
    for (Table table : tables.all(rules.stated("").separator)) {
      look(Section.first(table, rules), all::add);
    }
    if (all.isEmpty()) {
      throw new FileException(name(), "the file is empty");
    }
    Draft best = Collections.max(all, comparing(TabularFile::score));
    if (best.kind == null) {
      throw Hint.refusal(best, name()).over(Preview.of(best));
    }
    kind = best.kind;
    // A JSON list and the lists inside its records are the same flights.
    List<Draft> lists = all.stream().filter(its -> its.section.header.line() == 0).toList();
    all.removeIf(draft -> lists.stream().anyMatch(list -> isBetterRelative(list, draft)));
    all.forEach(this::add);
    unread.addAll(tables.papers);
  }

  @Override
  public InputTopic kind() {
    return kind.topic();
  }

  @Override
  void readAll(Sink sink, CountSums sums) {
    Map<String, RowIds> ids = new HashMap<>();
    for (int i = 0; i < drafts.size(); i++) {
      Table table = drafts.get(i).section.table;
      String place = drafts.size() > 1 && !table.part().isEmpty() ? table.part() + ": " : "";
      Records records = drafts.get(i).records(findings);
      beingRead = records.cells;
      RowIds ofMember = ids.computeIfAbsent(table.member(), first -> new RowIds());
      new Execution(records, sink, ofMember, sums, place).run();
      look(requireNonNull(lastSections.get(table)).next(rules), this::add);
    }
    sums.flush(sink);
  }

  @Override
  public @Nullable String aircraft(Row row) {
    String mark = requireNonNull(beingRead).text(row, "registration");
    String name = mark.isEmpty() ? beingRead.text(row, "icao24") : mark;
    return name.isEmpty() ? null : name.toUpperCase(Locale.ROOT);
  }

  @Override
  public Preview preview() {
    return Preview.of(drafts.get(0));
  }

  @Override
  public @Nullable String bareAltitude() {
    Column column = drafts.get(0).get("altitude");
    return column != null && column.unit().isEmpty() ? column.title() : null;
  }

  @Override
  public Understanding understanding() {
    Set<String> columns = new LinkedHashSet<>();
    Set<String> spare = new LinkedHashSet<>();
    Set<String> remarks = new LinkedHashSet<>();
    List<Plan> plans = new ArrayList<>();
    boolean alike =
        drafts.stream().map(its -> Plan.entry(List.of(its.plan))).distinct().count() == 1;
    boolean whole = alike && unread.stream().noneMatch(part -> part.contains("table "));
    for (Draft draft : drafts) {
      columns.addAll(columns(draft));
      remarks.addAll(remarks(draft));
      draft.spare().forEach(column -> spare.add(column.title()));
      spare.addAll(draft.plan.ignore);
      Plan plan = draft.plan.copy();
      plan.match = rules.fileName();
      plan.part = whole ? "" : draft.section.part;
      plans.add(plan);
    }
    spare.removeIf(title -> title.startsWith("#"));
    unread.forEach(part -> spare.add(part.replace(" table 1", "")));
    Sides sides = drafts.get(0).records().sides;
    return new Understanding(
        sides == null ? "" : "each row is " + sides.describe(),
        List.copyOf(columns),
        List.copyOf(spare),
        List.copyOf(remarks),
        findings.all(),
        Plan.entry(alike ? plans.subList(0, 1) : plans));
  }

  private void look(@Nullable Section first, Consumer<Draft> taker) {
    for (Section section = first; section != null; section = section.next(rules)) {
      taker.accept(Look.at(section, rules, false));
      lastSections.put(section.table, section);
    }
  }

  private void add(Draft draft) {
    Section section = draft.section;
    if (kind.equals(draft.kind)) {
      drafts.add(draft);
      findings.addAll(draft.findings);
      return;
    }
    unread.add(section.part);
    Column about = new Column(section.caption + " " + section.header.filled());
    boolean ofPayload = about.says("payload") && !about.says("movement");
    boolean wrapper = section.header.line() == 0 && section.table.part().isEmpty();
    boolean dated = section.columns.stream().anyMatch(column -> column.any(Times::looksLikeOne));
    boolean wide = section.columns.size() > 2 && (dated || !section.table.member().isEmpty());
    if (!ofPayload && !wrapper && (draft.plan.columns.size() >= 2 || wide)) {
      String why = draft.kind != null ? "it holds another kind of record" : Hint.problem(draft);
      findings.add("left-out", section.part.replace(" table 1", ""), why);
    }
  }

  private static int score(Draft draft) {
    // The object around a list may have a time of its own, and is no ground for a hint.
    return (draft.kind != null ? 1_000_000 : draft.section.sample.size() > 1 ? 500_000 : 0)
        + (draft.plan.has("time*|count*") ? 100_000 : 0)
        + 1000 * Math.min(99, draft.plan.columns.size())
        + Math.min(999, draft.section.columns.size());
  }

  private boolean isBetterRelative(Draft other, Draft draft) {
    boolean inside = draft.section.table.isInside(other.section.table);
    return kind.equals(other.kind)
        && (inside || other.section.table.isInside(draft.section.table))
        && (score(other) == score(draft) ? inside : score(other) > score(draft));
  }

  private static List<String> columns(Draft draft) {
    Map<Integer, String> uses = new TreeMap<>();
    for (String ours : draft.plan.columns.keySet()) {
      for (Column column : draft.all(ours)) {
        String use = column.inPlan().equals(ours) ? ours : column.inPlan() + " as " + ours;
        uses.merge(column.index(), use, (first, next) -> first + " and " + ours);
      }
    }
    List<String> all = new ArrayList<>(uses.values());
    draft.plan.values.forEach((ours, value) -> all.add(ours + " " + value + " in every row"));
    return all;
  }

  private List<String> remarks(Draft draft) {
    Plan plan = draft.plan;
    List<String> all = new ArrayList<>();
    Stream.ofNullable(draft.layout).forEach(its -> all.add("it has the layout of " + its.name()));
    plan.where.forEach(
        (title, values) ->
            all.add("only rows whose " + title + " is " + String.join(" or ", values) + " count"));
    plan.fillDown.forEach(title -> all.add("an empty " + title + " is the one above it"));
    new Guesses(draft).named("remarks").forEach(name -> all.add(findings.text(name)));
    return all;
  }
}
