package dev.skymargin.schemas;

/**
 * Something odd in a site or its traffic that is not refused. There is no plain warning: whoever
 * finds an oddity must say why no judged figure can be too low for it, or else make it a doubt.
 */
public sealed interface Oddity {
  /** One sentence for people, in lower case and with no full stop. */
  String text();

  /** Why a note cannot mean that a judged figure is too low. */
  enum Harmless {
    /** It has one sensible reading, and was read so. */
    READ_SO,
    /** What was assumed can only make a figure higher. */
    ERRS_HIGH,
    /** No judged figure follows from it. */
    NOT_JUDGED,
    /** The bounds already hold it, as they do rejected rows. */
    IN_THE_BOUND
  }

  /** It is shown, and changes no status. */
  record Note(Harmless because, String text) implements Oddity {}

  /**
   * It can be true or false, and its size is not known. What it touches has no bound until it is
   * mended or confirmed.
   *
   * @param key what a confirmation names, such as {@code top-speed/survey}. It is as narrow as the
   *     oddity, so that confirming one does not vouch for the next
   * @param text what may be wrong, and how to mend it
   */
  record Suspicion(String key, String text) implements Oddity {}
}
