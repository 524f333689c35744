package dev.skymargin.models.people;

import dev.skymargin.models.geo.GeoPoint;
import org.jspecify.annotations.Nullable;

/**
 * People who are spread evenly over a rectangle, with its sides to north and east.
 *
 * @param presence the share of the time that they are there
 * @param shelter from 0, open ground, to 10; or null where the site's value holds
 */
public record Settlement(
    GeoPoint centre,
    double widthM,
    double heightM,
    double people,
    double presence,
    @Nullable Double shelter) {
  /** The same ground, with nobody on it. */
  public Settlement emptied() {
    return new Settlement(centre, widthM, heightM, 0, presence, shelter);
  }

  public double perM2() {
    return people / (widthM * heightM);
  }
}
