package dev.skymargin.connectors.files;

/** One value cannot be read, which costs its row only. */
final class BadCell extends Exception {
  private static final long serialVersionUID = 1;

  BadCell(String problem) {
    // A file may have millions of these, so none records a stack.
    super(problem, null, false, false);
  }
}
