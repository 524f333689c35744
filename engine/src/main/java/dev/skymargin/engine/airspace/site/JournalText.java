package dev.skymargin.engine.airspace.site;

import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.TrackPoint;
import dev.skymargin.schemas.TrackedEncounter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * The lists that an airspace's journal entries hold as text, since their fields are flat. Each form
 * is a stored format.
 */
public final class JournalText {
  /** About a metre. */
  private static final double STEPS_A_DEGREE = 1e5;

  private JournalText() {}

  /** Each corner is its steps from the one before, and the first from the closest point. */
  public static String ofTrack(List<Position> corners, TrackedEncounter origin) {
    StringJoiner text = new StringJoiner(" ");
    long[] last = start(origin);
    for (Position corner : corners) {
      GeoPoint place = corner.place();
      long[] next = {
        Math.round(corner.timeMs()),
        Math.round(place.lat() * STEPS_A_DEGREE),
        Math.round(place.lon() * STEPS_A_DEGREE),
        Math.round(corner.altitudeFt())
      };
      for (int i = 0; i < next.length; i++) {
        text.add(Long.toString(next[i] - last[i]));
      }
      last = next;
    }
    return text.toString();
  }

  public static List<TrackPoint> track(String text, TrackedEncounter origin) {
    List<TrackPoint> track = new ArrayList<>();
    long[] at = start(origin);
    String[] steps = text.isEmpty() ? new String[0] : text.split(" ", -1);
    for (int i = 0; i < steps.length; i++) {
      at[i % at.length] += Long.parseLong(steps[i]);
      if (i % at.length == at.length - 1) {
        track.add(
            new TrackPoint(
                Instant.ofEpochMilli(at[0]),
                at[1] / STEPS_A_DEGREE,
                at[2] / STEPS_A_DEGREE,
                (double) at[3]));
      }
    }
    return track;
  }

  /** A type that is not known is empty. */
  public static String ofFlown(SortedMap<String, Long> msByType) {
    StringJoiner text = new StringJoiner("\n");
    msByType.forEach((type, flownMs) -> text.add(type + "\t" + flownMs));
    return text.toString();
  }

  public static SortedMap<String, Long> flown(String text) {
    SortedMap<String, Long> msByType = new TreeMap<>();
    text.lines()
        .map(line -> line.split("\t", 2))
        .forEach(cells -> msByType.put(cells[0], Long.parseLong(cells[1])));
    return msByType;
  }

  private static long[] start(TrackedEncounter origin) {
    return new long[] {
      origin.getClosestAt().toEpochMilli(),
      Math.round(origin.getLat() * STEPS_A_DEGREE),
      Math.round(origin.getLon() * STEPS_A_DEGREE),
      0
    };
  }
}
