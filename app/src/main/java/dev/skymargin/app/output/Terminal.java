package dev.skymargin.app.output;

import java.util.regex.Pattern;

/** Keeps users' text from acting on a terminal. */
public final class Terminal {
  /** A zero-width joiner or non-joiner inside a word, as Persian and Indic names are spelt with. */
  public static final Pattern JOINER =
      Pattern.compile("(?<=[\\p{L}\\p{M}])[\\u200c\\u200d](?=[\\p{L}\\p{M}])");

  private static final Pattern CONTROLS = Pattern.compile("(?!" + JOINER + ")[\\p{Cc}\\p{Cf}]");

  private Terminal() {}

  /** One line, with each control character shown as a question mark. */
  public static String safe(String text) {
    return CONTROLS.matcher(text).replaceAll("?");
  }
}
