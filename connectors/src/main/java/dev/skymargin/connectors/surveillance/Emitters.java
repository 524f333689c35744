package dev.skymargin.connectors.surveillance;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What ADS-B says that a target is. */
public final class Emitters {
  /** The codes by their number in OpenSky's state vectors. */
  static final List<String> OPENSKY =
      List.of("A0 A0 A1 A2 A3 A4 A5 A6 A7 B1 B2 B3 B4 B5 B6 B7 C1 C2 C3 C4 C5".split(" ", -1));

  /** The codes by their number in ASTERIX item 021/020. */
  static final List<String> ASTERIX =
      List.of(
          "A0 A1 A2 A3 A4 A5 A6 A0 A0 A0 A7 B1 B2 B6 B7 B4 B3 A0 A0 A0 C1 C2 C3 C4 C5"
              .split(" ", -1));

  private static final Pattern GROUNDED = Pattern.compile("[Cc][1-7]");

  private Emitters() {}

  public static boolean isCode(String text) {
    return text.length() == 2
        && "ABCDabcd".indexOf(text.charAt(0)) >= 0
        && Character.isDigit(text.charAt(1));
  }

  /** False for a vehicle or an obstacle. A car on a runway must not pass for a take-off. */
  public static boolean mayFly(String code) {
    return !GROUNDED.matcher(code).matches();
  }

  /** The traffic category of a code such as A7, or null. */
  public static @Nullable String category(String code) {
    return switch (code.toUpperCase(Locale.ROOT)) {
      case "A1", "A2", "A3", "A4", "A5", "A6", "B4" -> "fixed-wing";
      case "A7" -> "rotorcraft";
      case "B1" -> "glider";
      case "B2" -> "balloon";
      case "B6" -> "uas";
      default -> null;
    };
  }

  static String code(List<String> numbering, int number) {
    return number >= 0 && number < numbering.size() ? numbering.get(number) : "A0";
  }
}
