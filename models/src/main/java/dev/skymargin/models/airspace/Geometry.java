package dev.skymargin.models.airspace;

import java.util.Locale;

/** How two tracks meet. */
public enum Geometry {
  SAME,
  CROSSING,
  OPPOSITE;

  public static Geometry of(double angleDeg) {
    return angleDeg < 45 ? SAME : angleDeg > 135 ? OPPOSITE : CROSSING;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
