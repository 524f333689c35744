package dev.skymargin.engine.site;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One spelling for a runway end, so that 9, 09, RWY09 and LEBL-09 meet. */
public final class RunwayNames {
  private static final Pattern SPELLING =
      Pattern.compile("(?:[A-Z]{4}[-_/ ])?(?:RUNWAY|RWY|RW)?[-_ ]?(\\d{1,2})(?:\\.0+)? ?([A-Z]?)");

  private RunwayNames() {}

  public static String normal(String name) {
    if (isNormal(name)) {
      return name;
    }
    String upper = name.toUpperCase(Locale.ROOT);
    Matcher parts = SPELLING.matcher(upper);
    return parts.matches()
        ? (parts.group(1).length() == 1 ? "0" : "") + parts.group(1) + parts.group(2)
        : upper;
  }

  /** Most are, and are spared the pattern. */
  private static boolean isNormal(String name) {
    return (name.length() == 2 || (name.length() == 3 && "LCR".indexOf(name.charAt(2)) >= 0))
        && Character.isDigit(name.charAt(0))
        && Character.isDigit(name.charAt(1));
  }
}
