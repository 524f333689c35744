package dev.skymargin.engine.input;

/** What a load tells its user of the records in one file. */
public interface FileSummary {
  void spans(EventTime time);

  /** {@code noun} is in the singular, such as "landing". */
  void counts(String noun, long amount);

  /** A row that adds no traffic. {@code why} follows "12 rows". */
  void aside(String why);
}
