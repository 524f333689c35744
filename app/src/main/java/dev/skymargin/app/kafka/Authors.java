package dev.skymargin.app.kafka;

import dev.skymargin.schemas.Authorship;

/** Makes the journal's note of who changed a site. */
public final class Authors {
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_REASON = 1000;

  private Authors() {}

  /** This process's user, whose name nobody has checked. */
  public static Authorship user(String reason) {
    return of(System.getProperty("user.name"), false, reason);
  }

  /**
   * Checks what people have typed.
   *
   * @throws IllegalArgumentException unless both texts are one short line
   */
  public static Authorship of(String name, boolean verified, String reason) {
    return Authorship.newBuilder()
        .setAuthor(line("author", name, LONGEST_NAME))
        .setVerified(verified)
        .setReason(line("reason", reason, LONGEST_REASON))
        .build();
  }

  private static String line(String what, String given, int longest) {
    String text = given.strip();
    if (text.length() > longest || !text.matches("[^\\p{Cc}\\p{Cs}]+")) {
      throw new IllegalArgumentException(
          "the " + what + " must be one line of 1 to " + longest + " characters");
    }
    return text;
  }
}
