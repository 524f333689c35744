package dev.skymargin.models.sora;

import java.util.Locale;

/** SORA's air risk classes, from the least likely to meet a manned aircraft. */
public enum AirRisk {
  A,
  B,
  C,
  D;

  /** What SORA asks near an airfield, for a message. */
  public static final String AT_AN_AIRFIELD = "SORA gives class c, or d in controlled airspace";

  /** Where an operation flies. */
  public enum Airspace {
    ATYPICAL(A, A),
    ABOVE_FL600(B, B),
    /** At an airport in class B, C or D airspace. */
    CONTROLLED_AIRPORT(D, D),
    OTHER_AIRPORT(C, C),
    CONTROLLED(C, D),
    TRANSPONDER_ZONE(C, D),
    /** Uncontrolled, over a town. */
    URBAN(C, C),
    /** Uncontrolled, over open country. */
    RURAL(B, C);

    private final AirRisk low;
    private final AirRisk high;

    Airspace(AirRisk low, AirRisk high) {
      this.low = low;
      this.high = high;
    }

    public AirRisk risk(boolean above500Ft) {
      return above500Ft ? high : low;
    }
  }

  /** Whether an operation can have it near an airfield, if its airspace is not segregated. */
  public boolean fitsAnAirfield() {
    return this == C || this == D;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Under 2.5, keeping the drone in sight lowers it by one class, but never to a. */
  AirRisk inSight() {
    return this == D ? C : this == C ? B : this;
  }
}
