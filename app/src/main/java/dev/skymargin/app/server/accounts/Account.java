package dev.skymargin.app.server.accounts;

import dev.skymargin.app.output.Terminal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A person, a program or a screen that has proved its name.
 *
 * @param person true for one who signed in at the provider, and false for a token
 * @param ends when the proof runs out, or null for never
 */
public record Account(String name, Role role, boolean person, @Nullable Instant ends) {
  static final int LONGEST_NAME = 100;

  /** No control or invisible character, by which one name could pass for another in a report. */
  static boolean isName(String text) {
    return text.length() <= LONGEST_NAME
        && text.equals(text.strip())
        && Terminal.JOINER.matcher(text).replaceAll("").matches("[^\\p{C}\\p{Zl}\\p{Zp}]+");
  }
}
