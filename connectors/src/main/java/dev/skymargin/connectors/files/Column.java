package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.JsonRecords.ABOVE;

import dev.skymargin.schemas.Operation;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of a file's columns.
 *
 * @param unit what the header or the plan adds to the name, such as {@code t} or {@code utc}
 * @param words the meanings of the words in its title
 * @param values what its first rows hold, where that is not nothing
 */
record Column(int index, String title, String unit, Set<String> words, List<String> values) {
  private static final double MOSTLY = 0.8;

  /** The lower its {@code rank}, the better the title names our column. */
  record Meaning(String ours, Column column, int rank) {}

  Column(int index, String title, List<String> values) {
    this(index, title, Titles.unit(title), Words.tags(title), values);
  }

  /** A text that is judged as a title is. */
  Column(String title) {
    this(-1, title, List.of());
  }

  Column in(String otherUnit) {
    return new Column(index, title, otherUnit, words, values);
  }

  /** As a plan names it. */
  String inPlan() {
    return unit.equals(Titles.unit(title)) ? title : title + " (" + unit + ")";
  }

  String of(Row row) {
    return row.cell(index);
  }

  boolean says(String... anyWord) {
    return Stream.of(anyWord).anyMatch(words::contains);
  }

  List<Meaning> meanings() {
    // Of a time given twice, the one in UTC needs no setting to be right.
    int doubt = (Words.matches("utc|actual", unit) ? 0 : 1) + (title.startsWith(ABOVE) ? 1000 : 0);
    return Titles.namesOf(title).entrySet().stream()
        .map(each -> new Meaning(each.getKey(), this, 2 * each.getValue() + doubt))
        .toList();
  }

  /** Whether its title is one for some of our columns. */
  boolean means(String pattern) {
    return Titles.namesOf(title).keySet().stream().anyMatch(ours -> Words.matches(pattern, ours));
  }

  @Nullable Operation side() {
    return Words.side(words);
  }

  /** False if it has no value. */
  boolean mostly(Predicate<String> test) {
    long misses = values.size() - (long) Math.ceil(MOSTLY * values.size());
    return !values.isEmpty()
        && values.stream().filter(test.negate()).skip(misses).findAny().isEmpty();
  }

  boolean any(Predicate<String> test) {
    return values.stream().distinct().anyMatch(test);
  }

  /** How many different values it has, once each is changed. */
  long distinct(UnaryOperator<String> change) {
    return values.stream().map(change).distinct().count();
  }

  boolean varies() {
    return distinct(value -> value) > 1;
  }

  boolean isText() {
    return !mostly(Shapes.AMOUNT);
  }
}
