package dev.skymargin.models.airspace;

import java.util.List;

/**
 * One aircraft's flight during a short time, such as a minute.
 *
 * @param legs in order
 * @param inside when it is in the volume, in order
 * @param diameterM the larger of its length and its span
 * @param phantom true for where a wild altitude would have put it
 */
public record FlightPath(
    String aircraft, List<Leg> legs, List<Span> inside, double diameterM, boolean phantom) {}
