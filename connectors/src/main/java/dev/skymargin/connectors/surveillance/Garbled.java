package dev.skymargin.connectors.surveillance;

/** One message cannot be read, which costs that message only. */
final class Garbled extends Exception {
  private static final long serialVersionUID = 1;

  Garbled(String problem) {
    // A feed may send millions of these, so none records a stack.
    super(problem, null, false, false);
  }
}
