package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.airspace.figures.Sample;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.DeviationTotals;
import dev.skymargin.engine.deviations.LevelBusts;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.airspace.Geometry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The groups of an airspace's running totals, and one window's amounts in them. */
record AirspaceTotals(SortedMap<String, long[]> byGroup) {
  /** Before a type: the milliseconds that it flew. */
  static final String TYPE = "type:";

  /** Before an hour of the day in UTC: the same. */
  static final String HOUR = "hour:";

  /** Before a geometry: passings, their milliseconds, overlaps, and theirs. */
  static final String PASSINGS = "passings:";

  /** Before a severity. */
  static final String LOSSES = "losses:";

  /** Before the key of a figure of what is left aside. */
  static final String ASIDE = "aside:";

  /** Milliseconds in gaps or with no altitude, and those that came too late for their pairs. */
  static final String MISSING = "missing";

  static final String LATE = "late";

  /** Before a date in UTC: milliseconds in a crowd. */
  static final String CROWDED = "crowded:";

  /**
   * Before a digest of other settings than the site's: milliseconds that were measured under them.
   */
  static final String EARLIER = "earlier:";

  Sample sample(boolean heightsReported) {
    SortedMap<String, Double> hours = under(TYPE);
    hours.replaceAll((type, flownMs) -> flownMs / Timing.HOUR_MS);
    Map<Geometry, Sample.Passings> passings = new EnumMap<>(Geometry.class);
    for (Geometry geometry : Geometry.values()) {
      String group = PASSINGS + geometry.label();
      passings.put(
          geometry,
          new Sample.Passings(
              amount(group, 0),
              amount(group, 1) / 1000,
              amount(group, 2),
              amount(group, 3) / 1000));
    }
    return new Sample(
        hours,
        passings,
        Airspace.SEVERITIES.stream().map(severity -> amount(LOSSES + severity, 0)).toList(),
        new LevelBusts(heightsReported, deviations().causes()),
        under(ASIDE));
  }

  DeviationTotals deviations() {
    return new DeviationTotals(byGroup);
  }

  /** Whole flight hours. */
  List<Long> byHourOfDay() {
    return IntStream.range(0, 24).mapToObj(hour -> Math.round(hours(HOUR + hour))).toList();
  }

  double hours(String group) {
    return amount(group, 0) / Timing.HOUR_MS;
  }

  /** The first amount of each group with a prefix, by the rest of its name. */
  SortedMap<String, Double> under(String prefix) {
    SortedMap<String, Double> amounts = new TreeMap<>();
    // A semicolon follows the prefix's colon.
    byGroup
        .subMap(prefix, prefix.replace(':', ';'))
        .forEach((group, all) -> amounts.put(group.substring(prefix.length()), (double) all[0]));
    return amounts;
  }

  private double amount(String group, int index) {
    long[] amounts = byGroup.get(group);
    return amounts == null ? 0 : (double) amounts[index];
  }
}
