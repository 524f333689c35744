package dev.skymargin.engine.maps;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers in an array, to the bit. While few of them differ, as the latitudes of a grid's cells do,
 * each takes two bytes, and while none differs it takes none.
 */
final class Column {
  private static final int MOST_CODES = 1 << 16;

  /** The numbers that differ while there are codes, and else all. */
  private double[] numbers = new double[16];

  private char @Nullable [] codes = new char[16];
  private Map<Double, Character> codesByNumber = new HashMap<>();
  private int size;

  void add(double number) {
    if (codes != null && codesByNumber.size() == MOST_CODES) {
      double[] all = new double[size];
      Arrays.setAll(all, this::get);
      numbers = all;
      codes = null;
      codesByNumber = Map.of();
    }
    if (codes == null) {
      put(size++, number);
      return;
    }
    Character code = codesByNumber.get(number);
    if (code == null) {
      code = (char) codesByNumber.size();
      codesByNumber.put(number, code);
      put(code, number);
    }
    if (code != 0) {
      codes = size < codes.length ? codes : Arrays.copyOf(codes, size + size / 2);
      codes[size] = code;
    }
    size++;
  }

  double get(int index) {
    return numbers[codes == null ? index : index < codes.length ? codes[index] : 0];
  }

  int size() {
    return size;
  }

  /** After the last number. It gives the bytes that are left. */
  long trim() {
    numbers = Arrays.copyOf(numbers, codes == null ? size : codesByNumber.size());
    codes = codes == null ? null : Arrays.copyOf(codes, StrictMath.min(size, codes.length));
    codesByNumber = Map.of();
    return 8L * numbers.length + (codes == null ? 0 : 2L * codes.length);
  }

  private void put(int index, double number) {
    numbers = index < numbers.length ? numbers : Arrays.copyOf(numbers, index + index / 2);
    numbers[index] = number;
  }
}
