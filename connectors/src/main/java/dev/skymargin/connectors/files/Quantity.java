package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.Plan.Decimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** A numeric column, as a line of units.csv. {@code factors} turn each unit into ours. */
record Quantity(String name, double least, double most, Map<String, Double> factors) {
  private static final Map<String, Quantity> BY_FIELD = new HashMap<>();

  static {
    for (List<String> line : DataFile.table("units.csv", ",")) {
      Map<String, Double> factors = new HashMap<>();
      for (int i = 3; i < line.size(); i += 2) {
        Double factor = Double.valueOf(line.get(i + 1));
        List.of(line.get(i).split(" ")).forEach(unit -> factors.put(unit, factor));
      }
      List<String> fields = List.of(line.get(0).split(" "));
      double least = Double.parseDouble(line.get(1));
      Quantity quantity =
          new Quantity(fields.get(0), least, Double.parseDouble(line.get(2)), factors);
      fields.forEach(field -> BY_FIELD.put(field, quantity));
    }
  }

  static final Quantity COUNT = requireNonNull(of("count"));
  static final Quantity ANY = new Quantity("", -Double.MAX_VALUE, Double.MAX_VALUE, Map.of());

  /** Null for a field that is no number. */
  static @Nullable Quantity of(String field) {
    return BY_FIELD.get(field);
  }

  /** What turns a header's unit into ours, or null if it is none that we know. */
  @Nullable Double factor(String unit) {
    if (unit.isEmpty() || factors.isEmpty()) {
      return isCount() && Shapes.is("unit-of-thousands", unit) ? 1000.0 : 1.0;
    }
    return factors.get(unit);
  }

  /** Reads a value, in our unit. {@code decimal} settles one that fits in both ways. */
  double read(String text, double factor, @Nullable Decimal decimal) throws BadCell {
    String plain = text;
    if (!isPlain(text)) {
      Matcher parts = Shapes.parts("with-unit", text);
      Double own = parts == null ? null : factors.get(Titles.key(parts.group("unit")));
      if (parts != null && own != null) {
        return read(parts.group("number"), own, decimal);
      }
      plain = withPoint(text, factor, decimal);
    }
    double value = Double.parseDouble(plain) * factor;
    if (isCount() && !fits(value)) {
      throw new BadCell("is not a whole number");
    }
    // No flight level has four digits, so those are feet.
    return name.equals("level") && factor == 1 && value >= 1000 ? value / 100 : value;
  }

  /** Null if the text does not show it. */
  @Nullable Decimal decimalShownBy(String text, double factor) {
    String digits = bare(text);
    Decimal own = digits.contains(",") ? Decimal.comma : Decimal.point;
    Matcher groups = Shapes.parts("in-groups", digits);
    if (Shapes.is("either-way", digits)) {
      double asDecimal = Double.parseDouble(digits.replace(',', '.')) * factor;
      if (fits(asDecimal) || !fits(1000 * asDecimal)) {
        return fits(asDecimal) == fits(1000 * asDecimal) ? null : own;
      }
    }
    if (groups != null) {
      return groups.group(1).equals(".") ? Decimal.comma : Decimal.point;
    }
    return digits.matches("[-+]?\\d+[.,]\\d+") ? own : null;
  }

  /** A count is whole, also once its thousands have been multiplied. */
  private boolean fits(double value) {
    return isCount() ? Math.abs(value - Math.rint(value)) < 1e-6 : value >= least && value <= most;
  }

  private boolean isCount() {
    return name.equals("count");
  }

  private String withPoint(String text, double factor, @Nullable Decimal decimal) throws BadCell {
    String digits = bare(text);
    Decimal own = decimalShownBy(text, factor);
    boolean open = own == null && Shapes.is("either-way", digits);
    if (open && decimal == null) {
      throw BadCell.open("may have decimals or thousands", "decimal: comma");
    }
    Decimal shown = open ? decimal : own;
    // Where nothing shows thousands, a comma can only stand for the point.
    String ungrouped =
        shown == null ? digits : digits.replace(shown == Decimal.comma ? "." : ",", "");
    String plain = ungrouped.replace(',', '.');
    if (!Shapes.is("number", plain)) {
      throw new BadCell(
          "is not " + (name.equals("seconds") ? "in seconds or minutes" : "a number"));
    }
    return plain;
  }

  /** Digits, with no separator or one point that cannot stand for thousands. Most cells are. */
  private static boolean isPlain(String text) {
    int point = text.indexOf('.');
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return Character.isDigit(text.charAt(text.length() - 1))
        && (point < 0 || text.length() - point != 4);
  }

  private static String bare(String text) {
    return text.replaceAll("(?<=\\d)[ '\u2019\u202f](?=\\d{3})", "").replace('\u2212', '-');
  }
}
