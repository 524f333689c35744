package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.List;

/** A run of days on which an airport's traffic was not what it usually is. */
interface Spell {
  DoubtKind kind();

  /** What confirms it. */
  String key();

  long firstDay();

  /** The day after its last, or the greatest long while it goes on. */
  long endDay();

  /** The share of one of its days that may be wrong. */
  default double share(long day, DayMix mix) {
    return 1;
  }

  /** What the bound adds to the traffic of those days, and takes from it. */
  List<TrafficGroup> changes(DayMix doubted);

  /** {@code period} is such as "since 12 March". */
  String sentence(double movements, String period);
}
