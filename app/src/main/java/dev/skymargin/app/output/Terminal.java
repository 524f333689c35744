package dev.skymargin.app.output;

import java.util.regex.Pattern;

/** Keeps users' text from acting on a terminal. */
public final class Terminal {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}]");

  private Terminal() {}

  /** One line, with each control character shown as a question mark. */
  public static String safe(String text) {
    return CONTROLS.matcher(text).replaceAll("?");
  }
}
