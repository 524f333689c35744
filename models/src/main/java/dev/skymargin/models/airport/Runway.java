package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import java.util.List;

/** A straight runway. Places near it are offsets from its first end, facing the second. */
public record Runway(End first, End second, double lengthM) {
  /**
   * Where a take-off in this direction starts. Landings touch down {@code displacedM} further on.
   */
  public record End(String name, GeoPoint position, double displacedM) {}

  public static Runway between(End first, End second) {
    return new Runway(first, second, first.position().distanceM(second.position()));
  }

  public List<End> ends() {
    return List.of(first, second);
  }

  public GeoPoint.Offset locate(GeoPoint place) {
    return first.position().offsetOf(place, second.position());
  }

  /**
   * Converts a distance along the runway between the first end's frame and that of {@code end},
   * either way.
   */
  double alongFrom(End end, double alongM) {
    return end.name().equals(first.name()) ? alongM : lengthM - alongM;
  }
}
