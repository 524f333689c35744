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
    String upper = name.toUpperCase(Locale.ROOT);
    Matcher parts = SPELLING.matcher(upper);
    return parts.matches()
        ? (parts.group(1).length() == 1 ? "0" : "") + parts.group(1) + parts.group(2)
        : upper;
  }
}
