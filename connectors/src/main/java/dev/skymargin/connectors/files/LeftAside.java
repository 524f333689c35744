package dev.skymargin.connectors.files;

/** Why a sound row gives no record of its own. */
public enum LeftAside {
  OTHER_AIRPORT("not of this site"),
  CANCELLED("cancelled"),
  DIVERTED("diverted"),
  VEHICLE("of trains and buses"),
  CODE_SHARE("of code shares"),
  DEREGISTERED("no longer registered"),
  NO_TIME("with no actual time"),
  NO_COUNT("with no count"),
  NO_POSITION("with no new position of an aircraft"),
  SUMMED("added to another"),
  REPEATED("given again"),
  CONTRADICTED("replaced by a later row that agrees in all but its count"),
  TOTAL("of totals"),
  LEFT_OUT("that the plan's where or except leaves out"),
  NOTE("of notes");

  private final String words;

  LeftAside(String words) {
    this.words = words;
  }

  /** To follow "12 rows". */
  public String words() {
    return words;
  }

  /** Ends the reading of a row, or of one of its two operations. */
  BadCell signal() {
    return new BadCell(words, this);
  }
}
