package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.airspace.site.Volume;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Position;
import org.jspecify.annotations.Nullable;

/**
 * Relays the positions in and near a volume to the stage that pairs them. It remembers nothing of
 * an aircraft, and so is its own watch.
 */
public final class AirspaceLookout implements Lookout, Lookout.Watch {
  private static final double FASTEST_M_PER_MS = 0.42;

  /** 6,000 ft a minute. */
  private static final double STEEPEST_FT_PER_MS = 0.1;

  /** So that an encounter's tracks begin before it, even at the edge. */
  private static final long LEAD_MS = 60_000;

  /** A longer silence is taken for the end of a flight. */
  private static final long LONGEST_SILENCE_MS = 30 * 60_000;

  private static final int SAMPLES_OF_A_GAP = 16;

  /** No airfield is higher. Below it, whatever is slower than this taxies or stands. */
  private static final double HIGHEST_GROUND_FT = 15_000;

  private static final double TAXI_KT = 40;

  /** Nothing that is slower flies above the highest airfield for long. */
  private static final double SLOWEST_ALOFT_KT = 150;

  /** A geometric altitude is seldom further from the pressure altitude. */
  private static final double WEATHER_FT = 2500;

  private final Survey survey;
  private final Volume volume;

  public AirspaceLookout(Survey survey) {
    this.survey = survey;
    volume = survey.volume();
  }

  @Override
  public Box box() {
    return Box.around(
        volume.boundary().corners(),
        survey.minima().reachM()
            + FASTEST_M_PER_MS * (double) Math.max(LEAD_MS, survey.positionGapMs()));
  }

  @Override
  public Packer pack() {
    return survey.pack();
  }

  /** The tracker remembers an aircraft for twice this, and so can tell how long it was silent. */
  @Override
  public long longestGapMs() {
    return Math.max(survey.positionGapMs(), LONGEST_SILENCE_MS / 2);
  }

  @Override
  public Watch watch(@Nullable Unpacker stored) {
    return this;
  }

  @Override
  public boolean hasStage() {
    return true;
  }

  @Override
  public Stage stage(Table table, Stage.Output output) {
    return new EncounterStage(survey, table, output);
  }

  @Override
  public boolean see(Fix fix, Flight flight) {
    Fix before = flight.previous();
    boolean joined = before != null && fix.timeMs() - before.timeMs() <= survey.positionGapMs();
    Double speedKt =
        fix.speedKt() == null && before != null && joined
            ? Double.valueOf(fix.speedKtSince(before))
            : fix.speedKt();
    Double roughFt =
        fix.anyAltitudeFt() == null && before != null && joined
            ? before.anyAltitudeFt()
            : fix.anyAltitudeFt();
    boolean onGround =
        requireNonNullElse(roughFt, 0.0) < HIGHEST_GROUND_FT
            && (Boolean.TRUE.equals(fix.onGround()) || (speedKt != null && speedKt < TAXI_KT));
    boolean mayBeAloft = !onGround && (speedKt == null || speedKt >= SLOWEST_ALOFT_KT);
    int gapS = before == null || joined || onGround ? 0 : hiddenS(before, fix);
    double marginFt =
        survey.minima().reachFt() + STEEPEST_FT_PER_MS * (double) survey.positionGapMs();
    if (gapS == 0
        && (roughFt != null
            ? !volume.hasLevel(roughFt, marginFt)
            : volume.floorFt() > HIGHEST_GROUND_FT && !mayBeAloft)) {
      return true;
    }
    boolean withinBoundary = volume.boundary().holds(fix.place());
    boolean atLevel =
        roughFt == null || volume.hasLevel(roughFt, fix.altitudeFt() == null ? WEATHER_FT : 0);
    Double wildFt = flight.wildAltitudeFt();
    flight.relay(
        new Sighting(
                new Sighting.Who(flight.icao24(), flight.callsign(), flight.type()),
                position(
                    fix,
                    requireNonNullElse(fix.altitudeFt(), requireNonNullElse(wildFt, Double.NaN))),
                (withinBoundary ? Sighting.WITHIN_BOUNDARY : 0)
                    | (withinBoundary && atLevel ? Sighting.MAY_BE_INSIDE : 0)
                    | (onGround ? Sighting.ON_GROUND : 0)
                    | (wildFt != null ? Sighting.WILD : 0),
                gapS)
            .pack());
    return true;
  }

  @Override
  public void settle(Flight flight) {}

  @Override
  public void packInto(Packer out) {}

  /**
   * How much of a silence the straight way between its ends spends in the volume. An aircraft that
   * got nowhere had landed.
   */
  private int hiddenS(Fix before, Fix fix) {
    long silenceMs = fix.timeMs() - before.timeMs();
    if (silenceMs > LONGEST_SILENCE_MS
        || fix.speedKtSince(before) < TAXI_KT
        || Boolean.TRUE.equals(before.onGround())) {
      return 0;
    }
    double eitherFt =
        requireNonNullElse(
            fix.anyAltitudeFt(), requireNonNullElse(before.anyAltitudeFt(), Double.NaN));
    Leg way =
        new Leg(
            position(before, requireNonNullElse(before.anyAltitudeFt(), eitherFt)),
            position(fix, eitherFt));
    int inside = 0;
    for (int i = 0; i < SAMPLES_OF_A_GAP; i++) {
      Position at = way.at(way.from().timeMs() + way.durationMs() * (i + 0.5) / SAMPLES_OF_A_GAP);
      boolean atLevel =
          Double.isNaN(eitherFt)
              ? volume.floorFt() <= HIGHEST_GROUND_FT
                  || fix.speedKtSince(before) >= SLOWEST_ALOFT_KT
              : volume.hasLevel(at.altitudeFt(), 0);
      inside += atLevel && volume.boundary().holds(at.place()) ? 1 : 0;
    }
    return (int) (silenceMs * inside / SAMPLES_OF_A_GAP / 1000);
  }

  private static Position position(Fix fix, double altitudeFt) {
    return new Position((double) fix.timeMs(), fix.x(), fix.y(), fix.z(), altitudeFt);
  }
}
