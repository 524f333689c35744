package dev.skymargin.connectors.files;

import org.jspecify.annotations.Nullable;

/** One value cannot be read, which costs its row only. */
final class BadCell extends Exception {
  private static final long serialVersionUID = 1;

  interface Reading<T> {
    @Nullable T get() throws BadCell;
  }

  /** Null unless the row is sound, and has this reason to give no record. */
  final @Nullable LeftAside why;

  BadCell(String problem) {
    this(problem, null);
  }

  BadCell(String problem, @Nullable LeftAside why) {
    // A file may have millions of these, so none records a stack.
    super(problem, null, false, false);
    this.why = why;
  }

  /** For a value that only the site can settle. */
  static BadCell open(String problem, String setting) {
    return new BadCell(problem + "; say which in the site, as in files: [{" + setting + "}]");
  }

  static <T> @Nullable T orNull(Reading<T> reading) {
    try {
      return reading.get();
    } catch (BadCell e) {
      return null;
    }
  }
}
