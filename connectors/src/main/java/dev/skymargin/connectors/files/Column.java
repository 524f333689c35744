package dev.skymargin.connectors.files;

/**
 * One of a file's columns.
 *
 * @param unit what the header or the plan adds to the name, such as {@code t} or {@code utc}
 */
record Column(int index, String title, String unit) {
  Column in(String otherUnit) {
    return new Column(index, title, otherUnit);
  }

  /** As a plan names it. */
  String inPlan() {
    return unit.equals(Titles.unit(title)) ? title : title + " (" + unit + ")";
  }
}
