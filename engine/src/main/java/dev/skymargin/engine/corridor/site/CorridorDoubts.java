package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.doubt.DoubtKind;

/** The kinds of doubt that only a corridor has. */
public final class CorridorDoubts {
  public static final DoubtKind SILENT_ROUTE = new DoubtKind("silent-route");
  public static final DoubtKind OFF_LEVEL = new DoubtKind("off-level");
  public static final DoubtKind OFFSETS = new DoubtKind("offsets");
  public static final DoubtKind SPACING = new DoubtKind("spacing");
  public static final DoubtKind PROXIMITY = new DoubtKind("proximity");
  public static final DoubtKind SAME_ROUTE_OVERLAP = new DoubtKind("same-route-overlap");

  private CorridorDoubts() {}
}
