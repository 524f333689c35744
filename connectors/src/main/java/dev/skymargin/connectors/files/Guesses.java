package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** Applies the lines of guesses.txt to a draft. That file explains their form. */
final class Guesses {
  private static final List<String> DEFINING =
      List.of("fact", "like", "misnamed", "meets", "fits", "prefer");

  /** Each condition is a list of words. */
  record Line(String verb, List<String> names, List<List<String>> conditions) {}

  /** Definitions by their verb and name, such as "fact log", and steps by their stage. */
  static final Map<String, List<Line>> LINES = new HashMap<>();

  static {
    String stage = "";
    for (String text : DataFile.lines("guesses.txt")) {
      if (text.startsWith("[")) {
        stage = text;
      } else if (text.contains("SIDE")) {
        add(stage, text.replace("SIDE", "takeoff").replace("OTHER", "landing"));
        add(stage, text.replace("SIDE", "landing").replace("OTHER", "takeoff"));
      } else {
        add(stage, text);
      }
    }
  }

  private final Draft draft;

  /** Whether each condition that is not about one column holds. */
  private final Map<List<String>, Boolean> answers = new HashMap<>();

  private final Map<String, Set<Integer>> indexes = new HashMap<>();

  /** It answers for the draft as it is now. */
  Guesses(Draft draft) {
    this.draft = draft;
  }

  private static void add(String stage, String text) {
    var parts = Stream.of(text.split("[:,] ?")).map(part -> List.of(part.split(" "))).toList();
    List<String> head = parts.get(0);
    Line line = new Line(head.get(0), head.subList(1, head.size()), parts.subList(1, parts.size()));
    Stream<String> defined =
        Stream.of(head.get(1).split("\\|")).map(name -> line.verb + " " + name);
    for (String key : DEFINING.contains(line.verb) ? defined.toList() : List.of(stage)) {
      LINES.computeIfAbsent(key, first -> new ArrayList<>()).add(line);
    }
  }

  static List<Line> lines(String key) {
    return LINES.getOrDefault(key, List.of());
  }

  /** Whether one of the lines for a verb and a name applies. */
  boolean holds(String verb, String name, @Nullable Column it) {
    return lines(verb + " " + name).stream().anyMatch(line -> applies(line, it));
  }

  /** What the lines of a stage that apply name. */
  List<String> named(String stage) {
    Stream<Line> applying = lines("[" + stage + "]").stream().filter(line -> applies(line, null));
    return applying.map(line -> line.names.get(0)).toList();
  }

  private boolean applies(Line line, @Nullable Column it) {
    return line.conditions.stream().allMatch(condition -> meets(condition, it));
  }

  void take(Line step) {
    Plan plan = draft.plan;
    String name = step.names.get(0);
    String second = step.names.get(step.names.size() - 1);
    Predicate<Column> fits = column -> applies(step, column);
    boolean ofColumns = step.conditions.stream().anyMatch(words -> words.contains("it"));
    if (!ofColumns && !applies(step, null)) {
      return;
    }
    Stream<Column> each = Stream.of("*", "spare").flatMap(which -> columns(which, null).stream());
    Stream<Column> all = ofColumns ? each : Stream.of(new Column(""));
    switch (step.verb) {
      case "pick" -> pick(name, fits);
      case "first" -> draft.spare(fits).stream().limit(1).forEach(first -> draft.put(name, first));
      case "move" -> draft.move(name, second);
      case "copy" -> draft.all(plan.has(second) ? "" : name).forEach(its -> draft.put(second, its));
      case "drop" -> draft.remove(name);
      case "give" -> plan.values.put(name, second);
      case "unit" -> draft.setUnit(name, second, fits);
      case "rename" -> plan.renamed(name).putIfAbsent(step.names.get(1), second);
      case "fill" -> all.filter(fits).forEach(column -> plan.fillDown.add(column.title()));
      case "set" -> all.filter(fits).forEach(column -> plan.set(name, second));
      case "find", "refuse" -> all.filter(fits).forEach(column -> draft.find(name, column));
      default -> throw new IllegalStateException("guesses.txt has no verb " + step.verb);
    }
  }

  /** A word decides only if no other column fits as well. */
  void pick(String ours, Predicate<Column> fits) {
    List<Column> all = draft.plan.has(ours) ? List.of() : draft.spare(fits);
    boolean anyWillDo = draft.forHint && !Words.matches("runway|callsign", ours);
    Stream<List<Column>> preferred =
        lines("prefer " + Plan.field(ours)).stream()
            .map(line -> all.stream().filter(column -> applies(line, column)).toList());
    Stream.concat(preferred, Stream.of(all))
        .filter(some -> some.size() == 1 || (anyWillDo && !some.isEmpty()))
        .findFirst()
        .ifPresent(some -> draft.put(ours, some.get(0)));
  }

  private boolean meets(List<String> words, @Nullable Column it) {
    if (words.get(0).equals("not")) {
      return !meets(words.subList(1, words.size()), it);
    }
    Boolean answer = words.contains("it") ? null : answers.get(words);
    if (answer == null) {
      answer = words.size() == 1 ? has(words.get(0)) : asks(words, it);
      answers.put(words, answer);
    }
    return answer;
  }

  private boolean has(String names) {
    return draft.plan.has(names)
        || Stream.of(names.split("\\|"))
            .anyMatch(name -> name.equals("hint") ? draft.forHint : holds("fact", name, null));
  }

  private boolean asks(List<String> words, @Nullable Column it) {
    String subject = words.get(0);
    List<String> rest = words.subList(2, words.size());
    return switch (words.get(1)) {
      case "stated" -> draft.stated.has(subject);
      case "read" -> !draft.all(subject).isEmpty();
      case "given" -> draft.plan.values.containsKey(subject);
      case "has" -> draft.plan.get(rest.get(0)).matches(rest.size() > 1 ? rest.get(1) : ".+");
      case "takes" -> draft.rules.takes(Kind.named(rest.get(0)).topic());
      case "holds" -> rest.contains(draft.plan.kind);
      case "needs" -> draft.missing.contains(rest.get(0));
      default -> columns(subject, it).stream().anyMatch(each -> passes(each, words.get(1), rest));
    };
  }

  private List<Column> columns(String which, @Nullable Column it) {
    return switch (which) {
      case "it" -> List.of(requireNonNull(it));
      case "some" -> draft.section.columns;
      case "spare" -> draft.spare();
      case "tally" -> draft.spare(CountGuess::isTally);
      case "heading" -> List.of(new Column(draft.section.caption));
      case "caption" -> List.of(new Column(draft.section.caption.replaceAll("\\([^)]*\\)", "")));
      case "name" -> List.of(new Column(FilenameUtils.removeExtension(draft.rules.fileName())));
      default -> draft.all(which);
    };
  }

  private boolean passes(Column column, String test, List<String> words) {
    String word = String.join("|", words);
    return switch (test) {
      case "says" -> !Collections.disjoint(column.words(), words);
      case "of" -> words.contains(String.valueOf(column.side()));
      case "titled" -> Words.matches(word, Titles.key(Titles.withoutUnit(column.title())));
      case "means" -> column.means(word);
      case "in" -> Words.matches(word, column.unit().isEmpty() ? "none" : column.unit());
      case "is" -> indexes.computeIfAbsent(word, this::indexesOf).contains(column.index());
      case "like" -> holds("like", word, column);
      case "mostly" -> column.mostly(anyOf(words));
      case "lacks" -> column.mostly(anyOf(words).negate());
      case "any" -> column.any(anyOf(words));
      case "only" -> !column.any(anyOf(words).negate());
      case "spans-years" ->
          column.distinct(its -> its.replaceFirst("^\\d+\\D\\d+\\D(\\d+).*", "$1")) > 1;
      case "under" -> column.values().size() < Integer.parseInt(word);
      case "merged" -> isMerged(draft.section.sample.stream().map(column::of).toList());
      case "leads" -> column.index() < 3;
      case "near" ->
          draft.section.columns.stream()
              .anyMatch(
                  its ->
                      !its.equals(column)
                          && holds("like", word, its)
                          && TimeGuess.areNear(draft, column, its));
      case "plain" -> CountGuess.isPlain(column.title());
      case "varies" -> column.varies();
      case "repeats" -> 5 * column.distinct(value -> value) <= column.values().size();
      default -> throw new IllegalStateException("guesses.txt has no test " + test);
    };
  }

  /** A merged cell leaves its value in its first row alone, so no value stands twice in a row. */
  private static boolean isMerged(List<String> cells) {
    IntPredicate twice = i -> !cells.get(i).isEmpty() && cells.get(i).equals(cells.get(i - 1));
    return cells.size() > 2
        && !cells.get(0).isEmpty()
        && 4 * Collections.frequency(cells, "") > cells.size()
        && IntStream.range(1, cells.size()).noneMatch(twice);
  }

  private Set<Integer> indexesOf(String which) {
    return columns(which, null).stream().map(Column::index).collect(toSet());
  }

  private Predicate<String> anyOf(List<String> shapes) {
    Stream<Predicate<String>> each = shapes.stream().map(shape -> Shapes.of(shape, draft.rules));
    return each.reduce(Predicate::or).orElseThrow();
  }
}
