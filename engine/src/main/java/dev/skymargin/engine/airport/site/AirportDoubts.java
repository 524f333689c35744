package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.doubt.DoubtKind;

/** The kinds of doubt that only an airport has. */
public final class AirportDoubts {
  public static final DoubtKind NO_RUNWAY = new DoubtKind("no-runway");
  public static final DoubtKind STRANDED = new DoubtKind("stranded");
  public static final DoubtKind SILENT_RUNWAY = new DoubtKind("silent-runway");
  public static final DoubtKind OVERLAP = new DoubtKind("overlap");

  private AirportDoubts() {}
}
