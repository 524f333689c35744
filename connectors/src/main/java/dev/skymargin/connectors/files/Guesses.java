package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the lines of guesses.txt to a draft. That file explains their form. */
final class Guesses {
  private static final List<String> DEFINING =
      List.of("fact", "like", "misnamed", "meets", "fits", "prefer");

  /** Each condition is a list of words. */
  record Line(String verb, List<String> names, List<List<String>> conditions) {}

  /** Definitions by their verb and name, such as "fact log", and steps by their stage. */
  static final Map<String, List<Line>> LINES = parse();

  private final Draft draft;

  /** Whether each condition that is not about one column holds. */
  private final Map<List<String>, Boolean> answers = new HashMap<>();

  private final Map<String, Set<Integer>> indexes = new HashMap<>();

  /** It answers for the draft as it is now. */
  Guesses(Draft draft) {
    this.draft = draft;
  }

  static void take(String stage, Draft draft) {
    lines("[" + stage + "]").forEach(step -> new Guesses(draft).take(step));
  }

  static List<Line> lines(String key) {
    return LINES.getOrDefault(key, List.of());
  }

  /** Whether one of the lines for a verb and a name applies. */
  boolean holds(String verb, String name, @Nullable Column it) {
    return lines(verb + " " + name).stream().anyMatch(line -> applies(line, it));
  }

  boolean applies(Line line, @Nullable Column it) {
    return line.conditions.stream().allMatch(condition -> meets(condition, it));
  }

  private void take(Line step) {
    Plan plan = draft.plan;
    String name = step.names.get(0);
    String second = step.names.get(step.names.size() - 1);
    boolean ofColumns = step.conditions.stream().anyMatch(words -> words.contains("it"));
    Predicate<Column> fits = column -> applies(step, column);
    if (!ofColumns && !applies(step, null)) {
      return;
    }
    switch (step.verb) {
      case "pick" -> pick(name, fits);
      case "first" -> draft.spare(fits).stream().limit(1).forEach(first -> draft.put(name, first));
      case "move" -> draft.move(name, second);
      case "copy" -> draft.all(plan.has(second) ? "" : name).forEach(its -> draft.put(second, its));
      case "drop" -> draft.remove(name);
      case "give" -> plan.values.put(name, second);
      case "unit" -> draft.setUnit(name, second, fits);
      case "find", "refuse" -> {
        Stream<Column> all =
            Stream.concat(draft.all("*").stream(), columns("spare", null).stream());
        (ofColumns ? all : Stream.of(new Column("")))
            .filter(fits)
            .forEach(column -> draft.find(name, column));
      }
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
            .anyMatch(name -> draft.isSo(name) || holds("fact", name, null));
  }

  private boolean asks(List<String> words, @Nullable Column it) {
    String subject = words.get(0);
    List<String> rest = words.subList(2, words.size());
    return switch (words.get(1)) {
      case "stated" -> draft.stated.has(subject);
      case "read" -> !draft.all(subject).isEmpty();
      case "given" -> draft.plan.values.containsKey(subject);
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
      case "spare" -> draft.spare(column -> true);
      case "tally" -> draft.spare(CountGuess::isTally);
      case "caption" -> List.of(new Column(draft.section.caption.replaceAll("\\([^)]*\\)", "")));
      case "name" -> List.of(new Column(draft.rules.fileName().replaceFirst("\\..*", "")));
      default -> draft.all(which);
    };
  }

  private boolean passes(Column column, String test, List<String> words) {
    String word = String.join("|", words);
    return switch (test) {
      case "says" -> !Collections.disjoint(column.words(), words);
      case "of" -> words.contains(String.valueOf(column.side()));
      case "titled" -> Words.matches(word, Titles.key(Titles.withoutUnit(column.title())));
      case "means" ->
          Titles.meanings(column).stream().anyMatch(its -> Words.matches(word, its.ours()));
      case "in" -> Words.matches(word, column.unit().isEmpty() ? "none" : column.unit());
      case "is" -> indexes.computeIfAbsent(word, this::indexesOf).contains(column.index());
      case "like" -> holds("like", word, column);
      case "mostly" -> column.mostly(anyOf(words));
      case "lacks" -> column.mostly(anyOf(words).negate());
      case "any" -> column.any(anyOf(words));
      case "only" -> !column.any(anyOf(words).negate());
      case "varies" -> column.varies();
      case "repeats" -> 5 * column.distinct(value -> value) <= column.values().size();
      default -> throw new IllegalStateException("guesses.txt has no test " + test);
    };
  }

  private Set<Integer> indexesOf(String which) {
    return columns(which, null).stream().map(Column::index).collect(toSet());
  }

  private Predicate<String> anyOf(List<String> shapes) {
    return shapes.stream()
        .map(shape -> Shapes.of(shape, draft.rules))
        .reduce(Predicate::or)
        .orElseThrow();
  }

  private static Map<String, List<Line>> parse() {
    Map<String, List<Line>> lines = new HashMap<>();
    String stage = "";
    for (String text : Words.lines("guesses.txt")) {
      stage = text.startsWith("[") ? text : stage;
      for (Operation side : text.contains("SIDE") ? Sides.BOTH : List.of(Operation.takeoff)) {
        String sided = text.replace("SIDE", side.name()).replace("OTHER", Sides.other(side).name());
        List<List<String>> parts =
            Stream.of(sided.split("[:,] ?")).map(part -> List.of(part.split(" "))).toList();
        List<String> head = parts.get(0);
        Line line =
            new Line(head.get(0), head.subList(1, head.size()), parts.subList(1, parts.size()));
        List<String> keys =
            DEFINING.contains(line.verb)
                ? Stream.of(head.get(1).split("\\|")).map(name -> line.verb + " " + name).toList()
                : text.equals(stage) ? List.of() : List.of(stage);
        keys.forEach(key -> lines.computeIfAbsent(key, first -> new ArrayList<>()).add(line));
      }
    }
    return lines;
  }
}
