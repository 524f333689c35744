package dev.skymargin.engine.rules;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The versions of the rules by which a journal becomes assessments and alerts, and what each one
 * changed. The journal says which is in force, so a released version must give the same output for
 * ever, in all but its prose. Only {@link OldRules}, and its like in each kind of site, ask for a
 * {@link Change}. See docs/design.md.
 */
public enum Rules {
  /** Those of release 4b17cf8, and of every journal until it says otherwise. */
  V2(2),
  /** Those of release d6879e7. */
  V3(3),
  V4(4);

  /** One difference from the version before. */
  public enum Change {
    /**
     * A judged figure has a bound, and is OK only if the traffic that may be missing could not
     * change that.
     */
    DOUBT(V3),

    /** An alert that an edit of the site or newer rules caused says so. */
    ALERTS_NAME_EDITS(V3),
    /** Recorded traffic is assessed less often for a short window that only shows the trend. */
    FEWER_STEPS(V3),

    /** A live clock's assessment is kept only if it says something new, and a tick may be brief. */
    THIN_RECORD(V3),

    /** An id that starts with row: names a movement of one day, callsign and operation. */
    ROW_NUMBERS(V3),

    /** Two addresses under one callsign are two aircraft, and a made-up name may be an echo. */
    SHARED_CALLSIGNS(V3),

    /** A region stores how long traffic was low or not by a pressure that nothing has shown. */
    UNKNOWN_PRESSURE(V3),

    /** A corridor's vertical risk has an operational part, from large height deviations. */
    LEVEL_BUSTS(V3),
    /** A corridor's assessment sorts its flights by hour, and its deviations by cause. */
    CORRIDOR_BREAKDOWNS(V3),
    /**
     * A mission's people are read over SORA's footprint and on its grid, and a drone has a critical
     * area.
     */
    SORA_FOOTPRINT(V3),
    /** Each crash at an airport destroys its own area, so that risk is linear in the movements. */
    OWN_AREAS(V4),
    /** Whatever is odd is read so, refused or doubted, and no warning stands beside a verdict. */
    SLIPS(V4),
    /** People inside an airport's 1e-4 contour are judged, and a verdict says what it covers. */
    WHOLE_VERDICT(V4),
    /** A map of people or a boundary is read as GIS tools mean it. */
    GIS_MAPS(V4),

    /** An assessment names the falls that operators have confirmed. */
    NAMED_FALLS(V4),
    /** A live clock's assessment is no longer kept because the number of its warnings changed. */
    NOTES_KEEP_NOTHING(V4),
    /**
     * A window that only shows the trend has no hysteresis, and is recorded only at reviews. Costly
     * figures with no limit are renewed only then.
     */
    TREND_REVIEWS(V4),
    /**
     * A large map of people is searched and summed coarsely first, and finely where that matters.
     */
    LARGE_MAPS(V4),
    /**
     * With under 60 days of traffic, zones and contours with no limit stand until a flow has moved
     * by 2%.
     */
    LASTING_OUTLINES(V4),
    /** A record is rejected if its site holds too many of those hours. */
    FULL_BLOCKS(V4),
    /** A site's days follow the journal's table of its time zone, and not Java's. */
    ZONE_TABLES(V4),
    /** At a live site a load counts only when it ends, as half a history is true of no time. */
    WHOLE_LOADS(V4),
    /** A mission has a mid-air rate of its own, from the traffic and the airfields around it. */
    MISSION_AIR(V4);

    private final Rules since;

    Change(Rules since) {
      this.since = since;
    }
  }

  public static final Rules FIRST = V2;
  public static final Rules NEWEST = V4;

  private final int number;

  Rules(int number) {
    this.number = number;
  }

  /** Null for a version that this release does not have. */
  public static @Nullable Rules numbered(long number) {
    return Arrays.stream(values()).filter(rules -> rules.number == number).findFirst().orElse(null);
  }

  /** The model version of assessments. */
  public int number() {
    return number;
  }

  public OldRules old() {
    return new OldRules(this);
  }

  public boolean has(Change change) {
    return number >= change.since.number;
  }
}
