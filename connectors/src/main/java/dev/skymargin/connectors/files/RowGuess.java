package dev.skymargin.connectors.files;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import dev.skymargin.connectors.files.Periods.Span;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Finds the rows of a table of counts that must not count: other measures, and totals. */
final class RowGuess {
  private static final int MOST_CELLS = 2_000_000;
  private static final int MOST_NUMBERS = 5_000_000;

  private record Count(Row row, Span span, double amount) {}

  private final Draft draft;
  private final Plan plan;

  /** The site's own rows that still count. A total may stand far from its parts. */
  private final List<Count> counts = new ArrayList<>();

  private final boolean cutShort;

  private RowGuess(Draft draft) {
    this.draft = draft;
    plan = draft.plan;
    Records records = draft.records();
    Cells cells = records.cells;
    List<Column> amounts = draft.all("count*|expected");
    List<Column> ends = draft.all("airport@*");
    int most = MOST_CELLS / draft.section.columns.size();
    cells.scan(
        row -> {
          boolean elsewhere =
              ends.size() == 2 && row.in(ends).stream().noneMatch(draft.rules::mayBeOurAirport);
          boolean ours =
              !elsewhere && !cells.isOfAnotherAirport(row) && cells.leftOutFor(row) == null;
          Span span = ours ? records.periods.orNull(row) : null;
          if (span != null) {
            counts.add(new Count(row, span, CountGuess.sum(row, amounts)));
          }
          return counts.size() <= most;
        });
    cutShort = counts.size() > most;
  }

  static void rows(Draft draft, Kind kind) {
    RowGuess guess = new RowGuess(draft);
    List<Column> spare = draft.spare(Column::isText);
    if (kind.isOfMovements()) {
      Stream.concat(spare.stream(), guess.open("operation|airport")).forEach(guess::measure);
      spare.forEach(guess::direction);
      guess.thousands(spare);
    }
    Stream<Column> splits = guess.open("operation|runway|type|class|category|route|airport*");
    Stream.concat(splits, spare.stream()).distinct().forEach(guess::totals);
    guess.open(draft.plan.has("year|to") ? "" : "period|date").forEach(guess::longerPeriods);
    guess.open(kind.isOfMovements() ? "airport" : "").forEach(guess::withNoAirport);
  }

  /** The columns for which the site does not say which rows count. */
  private Stream<Column> open(String pattern) {
    List<Column> stated = draft.stated.filtered().map(draft.section::column).toList();
    return draft.all(pattern).stream().filter(column -> !stated.contains(column));
  }

  /** One column may hold all measures, and another say which each row is. */
  private void measure(Column column) {
    List<String> moving = values(column, RowGuess::isOfMovements);
    List<String> rest = values(column, value -> !isOfMovements(value));
    Predicate<String> other =
        value -> Words.has(value, "payload", moving.isEmpty() ? "" : "derived");
    if (rest.stream().noneMatch(other) || draft.is("count*", count -> count.says("movement"))) {
      return;
    }
    boolean clear = rest.stream().allMatch(other);
    if (!moving.isEmpty()) {
      keep(column, moving);
      boolean named =
          column.says("measure")
              || moving.stream().anyMatch(CountGuess::isPlain)
              || draft.is("count", count -> Titles.key(count.title()).contains("val"));
      if (!clear || !named) {
        draft.find("rows-left-out", column.title(), String.join(" or ", moving));
      }
    } else if (clear
        && !draft.stated.has("count*")
        && (column.says("measure") || rest.size() == 1)) {
      draft.find("other-measure", column.title(), rest.get(0));
    }
  }

  private static boolean isOfMovements(String value) {
    boolean ofAircraft = Words.side(value) != null || Titles.key(value).contains("aircraft");
    return !Words.has(value, "derived")
        && (Words.has(value, "movement") || (ofAircraft && !Words.has(value, "payload")));
  }

  /** The unit may stand in a count's title, in the caption, or in a column of its own. */
  private void thousands(List<Column> spare) {
    Predicate<String> says = Shapes.of("thousands");
    String caption = draft.section.caption;
    boolean ofAll =
        (says.test(caption) && !Words.has(caption, "payload"))
            || (!counts.isEmpty()
                && spare.stream().anyMatch(its -> values(its, says.negate()).isEmpty()));
    draft.setUnit(
        "count*", "thousands", its -> its.unit().isEmpty() && (ofAll || says.test(its.title())));
  }

  /** Such as "Scheduled arrivals". What names neither operation is a count of both. */
  private void direction(Column column) {
    List<String> values = values(column, value -> true);
    Stream<Operation> sides = values.stream().map(Words::side).filter(Objects::nonNull);
    if (!plan.has("operation|count@*") && values.size() < 50 && sides.distinct().count() == 2) {
      draft.put("operation", column);
      Predicate<String> both = value -> Words.side(value) == null && !Words.isTotal(value);
      values(column, both).forEach(value -> plan.renamed("operation").put(value, "both"));
    }
  }

  private void totals(Column column) {
    if (values(column, value -> true).size() < 2) {
      return;
    }
    Map<String, double[]> series = series(column);
    Sums sums = new Sums(series, value -> Words.has(value, "total"));
    // The parts say more than their total, unless they split it in two ways.
    List<String> leaves =
        series.keySet().stream().filter(value -> !sums.totals.containsKey(value)).toList();
    List<String> kept =
        new ArrayList<>(sums.size(leaves) == sums.size(sums.roots()) ? leaves : sums.roots());
    // What is left may say that it is a total, and not be just the sum of the others.
    for (String total : kept.stream().filter(value -> Words.has(value, "total")).toList()) {
      List<String> others = kept.stream().filter(value -> !value.equals(total)).toList();
      Matcher ofOne = Shapes.parts("subtotal", total);
      boolean nearSum =
          Math.abs(sums.size(total) - sums.size(others)) <= Sums.SLACK * sums.size(total);
      boolean subtotal = ofOne != null && series.containsKey(ofOne.group(1));
      boolean whole = nearSum || (Words.isTotal(total) && !sums.parts.contains(total));
      if (others.isEmpty() || !kept.contains(total) || !(subtotal || whole)) {
        continue;
      }
      BiPredicate<Double, Double> below = (given, part) -> given > 0 && given < part;
      if (subtotal) {
        kept.remove(total);
      } else if (others.stream().allMatch(other -> sums.covers(total, other))
          && !(nearSum && draft.is("*", column::equals))) {
        // Its parts overlap, or are not all there.
        kept.retainAll(List.of(total));
      } else if (draft.is("operation", column::equals)
          || others.stream().noneMatch(its -> sums.isEver(total, below, List.of(its)))) {
        kept.remove(total);
        if (sums.isEver(total, (one, parts) -> one > (1 + Sums.SLACK) * parts, others)) {
          draft.find("total-above", column.title(), total);
        }
      } else {
        draft.find("total-below", column.title(), total);
      }
    }
    for (String total : sums.totals.keySet()) {
      if (Words.isTotal(total) && sums.roots().contains(total) && !kept.contains(total)) {
        // A part of a part may be all of it.
        kept.removeIf(
            its ->
                !sums.parts.contains(its)
                    && sums.parts.stream()
                        .anyMatch(part -> sums.covers(part, its) && sums.covers(its, part)));
        if (sums.size(kept) > sums.size(total)) {
          draft.find("total-less", column.title(), total);
        }
      }
    }
    keep(column, kept);
  }

  /** Each value's counts, by period and operation. */
  private Map<String, double[]> series(Column column) {
    List<Column> sides =
        draft.all("operation").stream().filter(its -> !its.equals(column)).toList();
    Map<List<?>, Integer> places = new HashMap<>();
    Function<Count, List<?>> key = count -> List.of(count.span, count.row.in(sides));
    counts.forEach(count -> places.putIfAbsent(key.apply(count), places.size()));
    // A column of ids would fill the memory, so there all periods are one.
    long numbers = (long) values(column, value -> true).size() * places.size();
    int length = numbers > MOST_NUMBERS ? 1 : places.size();
    Map<String, double[]> series = new LinkedHashMap<>();
    for (Count count : counts) {
      double[] its = series.computeIfAbsent(column.of(count.row), first -> new double[length]);
      its[requireNonNull(places.get(key.apply(count))) % length] += count.amount;
    }
    return series;
  }

  /** A year's row beside its months. Of the two, the shorter count if they are all there. */
  private void longerPeriods(Column column) {
    NavigableMap<Span, Double> amounts =
        new TreeMap<>(comparing(Span::from).thenComparing(Span::to));
    counts.forEach(count -> amounts.merge(count.span, count.amount, Double::sum));
    Comparator<Span> shortestFirst = comparing(span -> Duration.between(span.from(), span.to()));
    for (Span span : amounts.keySet().stream().sorted(shortestFirst).toList()) {
      Span first = new Span(span.from(), Instant.MIN);
      Set<Span> inside = amounts.subMap(first, new Span(span.to(), Instant.MIN)).keySet();
      List<Span> parts =
          inside.stream().filter(its -> !its.to().isAfter(span.to()) && !its.equals(span)).toList();
      double sum = parts.stream().mapToDouble(amounts::get).sum();
      boolean allThere = sum > 0 && sum >= (1 - Sums.SLACK) * amounts.getOrDefault(span, 0.0);
      (allThere ? List.of(span) : parts).forEach(amounts::remove);
    }
    Stream<Count> left = counts.stream().filter(count -> amounts.containsKey(count.span));
    keep(column, left.map(count -> column.of(count.row)).toList());
  }

  /** Among several airports, a count with none may be the sum of all. */
  private void withNoAirport(Column column) {
    if (!values(column, String::isEmpty).isEmpty()
        && column.any(not(draft.rules::mayBeOurAirport))) {
      keep(column, values(column, not(String::isEmpty)));
      draft.find("no-airport", column);
    }
  }

  private List<String> values(Column column, Predicate<String> test) {
    return counts.stream().map(its -> column.of(its.row)).distinct().filter(test).sorted().toList();
  }

  /** By the shorter list, but values that were not seen must count. */
  private void keep(Column column, List<String> kept) {
    Set<String> staying = new TreeSet<>(kept);
    List<String> dropped = values(column, not(staying::contains));
    if (!counts.removeIf(count -> !staying.contains(column.of(count.row)))) {
      return;
    }
    String title = column.title();
    boolean shorter =
        kept.size() < dropped.size() || (kept.size() == 1 && Words.has(kept.get(0), "total"));
    if (plan.where.containsKey(title)
        || (shorter && !cutShort && !plan.except.containsKey(title))) {
      plan.where.put(title, List.copyOf(staying));
    } else {
      plan.except.computeIfAbsent(title, first -> new ArrayList<>()).addAll(dropped);
    }
  }
}
