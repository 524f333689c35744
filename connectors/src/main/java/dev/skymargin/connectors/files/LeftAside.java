package dev.skymargin.connectors.files;

/** Why a sound row gives no record. */
public enum LeftAside {
  OTHER_AIRPORT("not of this site"),
  CANCELLED("cancelled"),
  DIVERTED("diverted"),
  DEREGISTERED("no longer registered"),
  NO_TIME("with no actual time"),
  NO_COUNT("with no count"),
  REPEATED("given again"),
  CONTRADICTED("replaced by a later row that agrees in all but its count"),
  TOTAL("of totals"),
  LEFT_OUT("that the plan's where or except leaves out"),
  NOTE("of notes");

  /** Ends the reading of a row, or of one of its two operations. */
  static final class Signal extends Exception {
    private static final long serialVersionUID = 1;
    final LeftAside why;

    Signal(LeftAside why) {
      super(null, null, false, false);
      this.why = why;
    }
  }

  private final String words;

  LeftAside(String words) {
    this.words = words;
  }

  /** To follow "12 rows". */
  public String words() {
    return words;
  }

  Signal signal() {
    return new Signal(this);
  }
}
