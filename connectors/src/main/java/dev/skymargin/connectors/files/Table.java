package dev.skymargin.connectors.files;

import static org.apache.commons.lang3.StringUtils.countMatches;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Rows of text cells, from any container. It can be read any number of times.
 *
 * @param name what messages call the file
 * @param member the file of an archive that it is in, or nothing
 * @param sheet which of that file's tables it is, such as "sheet May", or nothing
 * @param separator that of a delimited text, else 0
 * @param damage what any failure of its library means, or null where the failure says that itself
 */
public record Table(
    String name,
    String member,
    String sheet,
    char separator,
    @Nullable String damage,
    Source source) {
  /** Gives a container's rows. Its header has the line 0 where no line of the file has it. */
  interface Source {
    void rows(Consumer<Row> out) throws IOException;
  }

  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /**
   * Visits the rows that are not blank, while the visitor returns true.
   *
   * @throws FileException if the rest cannot be read
   */
  public void read(Predicate<Row> visitor) {
    boolean[] visiting = {false};
    try {
      source.rows(
          row -> {
            visiting[0] = true;
            if (!row.isBlankFrom(0) && !visitor.test(row)) {
              throw new Enough();
            }
            visiting[0] = false;
          });
    } catch (Enough e) {
      // The source has closed its file on the way.
    } catch (IOException | RuntimeException e) {
      if (visiting[0] && e instanceof RuntimeException own) {
        throw own;
      }
      throw FileException.unreadable(name, e, damage);
    }
  }

  String part() {
    return (member + " " + sheet).strip();
  }

  /** Whether it is a JSON list inside the records of another. */
  boolean isInside(Table outer) {
    return member.equals(outer.member)
        && (outer.sheet.isEmpty() ? !sheet.isEmpty() : sheet.startsWith(outer.sheet + "."));
  }

  /** Two stray quotes make one cell of all the rows between them, which must not vanish. */
  void requireOneRow(Row row, int columns) {
    for (String cell : row.cells()) {
      boolean lines = separator != 0 && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0);
      // An address has lines and commas too, but a space after each of those.
      if (lines && countMatches(cell.replace(separator + " ", ""), separator) >= columns - 1) {
        throw Refusal.of("open-quote", row.line());
      }
    }
  }

  /** A number that its container knows to be one, spelt so that its point cannot part thousands. */
  static String number(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    return Math.abs((long) shortest.scale()) > 40
        ? shortest.toString()
        : shortest.toPlainString() + (shortest.scale() == 3 ? "0" : "");
  }
}
