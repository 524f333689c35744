package dev.skymargin.connectors.files;

import java.math.BigDecimal;
import java.util.function.Predicate;

/** Rows of text cells, from any container. It can be read any number of times. */
public interface Table {
  /** What messages call the file. */
  String name();

  /**
   * Visits the rows that are not blank, while the visitor returns true.
   *
   * @throws FileException if the rest cannot be read
   */
  void read(Predicate<Row> visitor);

  /**
   * Which of the file's tables it is, such as "sheet May". Equal for two readings of the same text.
   */
  default String part() {
    return "";
  }

  /** Whether 1,250 is a thousand and a quarter where nothing else settles it. */
  default boolean suggestsDecimalPoint() {
    return false;
  }

  /** Throws if a row holds what were meant as several. */
  default void requireOneRow(Row row, int columns) {}

  /**
   * A number that its container knows to be one, spelt so that its point cannot pass for a
   * thousands separator.
   */
  static String number(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    return Math.abs((long) shortest.scale()) > 40
        ? shortest.toString()
        : shortest.toPlainString() + (shortest.scale() == 3 ? "0" : "");
  }
}
