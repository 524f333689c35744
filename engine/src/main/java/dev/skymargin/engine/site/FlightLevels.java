package dev.skymargin.engine.site;

/** The flight levels that count at a site, both ends included. */
public record FlightLevels(long from, long to) {
  public static final FlightLevels ALL = new FlightLevels(0, 700);

  public static FlightLevels read(Setting levels) {
    levels.only("from", "to");
    long from = levels.get("from").countOr(ALL.from, ALL.to);
    long to = levels.get("to").countOr(ALL.to, ALL.to);
    if (to < from) {
      throw levels.get("to").error("is below from");
    }
    return new FlightLevels(from, to);
  }

  /** What follows a place in a sentence: nothing, or ", from FL290 to FL410". */
  public String words() {
    return equals(ALL) ? "" : ", from FL" + from + " to FL" + to;
  }

  public boolean hold(int level) {
    return level >= from && level <= to;
  }
}
