package dev.skymargin.engine.tracker;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that is heard under one address. That is mostly one aircraft. A position that none can have
 * sent puts another on trial, which tells a wild position from a jump or a shared address.
 */
final class Track {
  /** A recording that goes back further than this has begun another flight. */
  private static final long NEW_TRACK_MS = 10 * 60_000;

  /** While another is heard, one on trial is dropped after this silence, and any after the next. */
  private static final long TRIAL_MS = 45_000;

  private static final long GONE_MS = 5 * 60_000;
  private static final int MOST_AIRCRAFT = 5;

  private final Tracker tracker;
  private final String icao24;

  /** In the order in which they were first heard. */
  private final List<Aircraft> aircraft = new ArrayList<>(1);

  private Origin origin;

  /** On the tracker's clock. Not stored, as silence while no tracker ran is none. */
  long heardMs;

  Track(Tracker tracker, String icao24, Origin origin) {
    this.tracker = tracker;
    this.icao24 = icao24;
    this.origin = origin;
  }

  static Track unpack(Tracker tracker, Unpacker in) {
    Track track =
        new Track(
            tracker,
            in.text(),
            new Origin(in.optionalText(), in.optionalText(), in.optionalWhole()));
    while (in.hasMore()) {
      track.aircraft.add(new Aircraft(track, in));
    }
    return track;
  }

  byte[] pack() {
    Packer out =
        Packer.of(Tracker.FORMAT)
            .text(icao24)
            .text(origin.load())
            .text(origin.file())
            .optionalWhole(origin.line());
    aircraft.forEach(each -> each.packInto(out));
    return out.toBytes();
  }

  void add(SurveillancePosition position, Origin from) {
    origin = from;
    Fix fix = Fix.of(position);
    Aircraft sender = senderOf(fix, position.getCallsign());
    if (sender == null) {
      drop(each -> each.last().timeMs() - fix.timeMs() > NEW_TRACK_MS);
      if (aircraft.size() == MOST_AIRCRAFT) {
        drop(leastMissed()::equals);
      }
      sender = new Aircraft(this);
      aircraft.add(sender);
    }
    if (sender.add(fix, position, aircraft.size() == 1)) {
      heardMs = tracker.clockMs();
      if (aircraft.size() > 1 && !sender.isOnTrial()) {
        drop(each -> fix.timeMs() - each.last().timeMs() > (each.isOnTrial() ? TRIAL_MS : GONE_MS));
        nameThoseAfter(sender);
      }
    }
    if (sender.isOutOfSight()) {
      aircraft.remove(sender);
    }
  }

  void settle() {
    aircraft.forEach(Aircraft::settle);
  }

  void follow(Lookouts lookouts) {
    aircraft.forEach(each -> each.follow(lookouts));
  }

  boolean isOutOfSight() {
    return aircraft.isEmpty();
  }

  long longestGapMs() {
    return aircraft.stream().mapToLong(Aircraft::longestGapMs).max().orElse(0);
  }

  Tracker tracker() {
    return tracker;
  }

  String icao24() {
    return icao24;
  }

  Origin origin() {
    return origin;
  }

  private @Nullable Aircraft senderOf(Fix fix, @Nullable String callsign) {
    Aircraft best = null;
    for (Aircraft each : aircraft) {
      if (each.mayHaveSent(fix)
          && (best == null || each.misfitM(fix, callsign) < best.misfitM(fix, callsign))) {
        best = each;
      }
    }
    return best;
  }

  /** A sender that is still heard did not jump, so those who came since are other aircraft. */
  private void nameThoseAfter(Aircraft sender) {
    for (Aircraft later : aircraft.subList(aircraft.indexOf(sender) + 1, aircraft.size())) {
      for (int number = 2;
          later.alias == null && sender.alias == null && !later.isOnTrial();
          number++) {
        String name = "~" + icao24 + "/" + number;
        later.alias = aircraft.stream().anyMatch(each -> name.equals(each.alias)) ? null : name;
      }
    }
  }

  private Aircraft leastMissed() {
    return Collections.min(
        aircraft,
        Comparator.comparing((Aircraft each) -> !each.isOnTrial())
            .thenComparingLong(each -> each.last().timeMs()));
  }

  private void drop(Predicate<Aircraft> which) {
    aircraft.stream().filter(which).forEach(Aircraft::settle);
    aircraft.removeIf(which);
  }
}
