package dev.skymargin.engine.tracker;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of positions that join up. The clean ones go to the watch of each site that sees it. */
final class Aircraft {
  /** So many that agree with each other are no wild positions. */
  private static final int QUORUM = 4;

  private static final long NEW_FLIGHT_MS = 5 * 60_000;
  private static final double TAXI_KT = 30;

  /** Weights that bring time, height and a callsign to metres, to compare two candidates. */
  private static final double M_PER_MS = 0.1;

  private static final double M_PER_FT = 0.3;
  private static final double MOST_APART_FT = 3000;
  private static final double OTHER_CALLSIGN_M = 5000;

  private final class Watched implements Lookout.Flight {
    final Lookouts.Post post;
    final Lookout.Watch watch;

    Watched(Lookouts.Post post, @Nullable Unpacker stored) {
      this.post = post;
      watch = post.lookout().watch(stored);
    }

    @Override
    public String icao24() {
      return alias != null ? alias : track.icao24();
    }

    @Override
    public @Nullable String callsign() {
      return identity.callsign();
    }

    @Override
    public @Nullable String type() {
      return identity.type();
    }

    @Override
    public @Nullable String category() {
      return identity.category();
    }

    @Override
    public @Nullable Fix previous() {
      return previous;
    }

    @Override
    public void whenLoadPasses(long timeMs, Runnable action) {
      track.tracker().whenLoadPasses(track.origin().load(), timeMs, action);
    }

    @Override
    public Weather weather() {
      return track.tracker().weather(post, track.origin().load());
    }

    @Override
    public @Nullable Double wildAltitudeFt() {
      return wildAltitudeFt;
    }

    @Override
    public void relay(Packer piece) {
      track.tracker().relay(post.site(), track.origin(), piece);
    }

    @Override
    public void report(Tracked tracked) {
      track.tracker().report(post.site(), track.origin(), tracked);
    }
  }

  private final Track track;
  private final PositionFilter filter;
  private final Identity identity;
  private final List<Watched> watches = new ArrayList<>(1);

  /** The first positions of one that may yet prove to be wild. */
  private final List<Fix> onTrial = new ArrayList<>(0);

  private @Nullable Fix previous;
  private @Nullable Double wildAltitudeFt;
  private long longestGapMs;

  /** Its name, once an earlier aircraft with its address is known to be about as well. */
  @Nullable String alias;

  Aircraft(Track track) {
    this.track = track;
    filter = new PositionFilter();
    identity = new Identity();
  }

  Aircraft(Track track, Unpacker in) {
    this.track = track;
    alias = in.optionalText();
    longestGapMs = in.whole();
    filter = new PositionFilter(in);
    identity = new Identity(in);
    while (in.flag()) {
      onTrial.add(Fix.unpack(in));
    }
    while (in.flag()) {
      Lookouts.Post post = track.tracker().lookouts().of(in.text());
      String geometry = in.text();
      byte[] stored = in.bytes();
      if (post != null && post.geometry().equals(geometry)) {
        watches.add(new Watched(post, Unpacker.of(stored)));
      }
    }
  }

  void packInto(Packer out) {
    out.text(alias).whole(longestGapMs);
    filter.packInto(out);
    identity.packInto(out);
    onTrial.forEach(fix -> fix.packInto(out.flag(true)));
    out.flag(false);
    for (Watched watched : watches) {
      Packer state = new Packer();
      watched.watch.packInto(state);
      out.flag(true).text(watched.post.site()).text(watched.post.geometry()).bytes(state.toBytes());
    }
    out.flag(false);
  }

  Fix last() {
    return requireNonNull(filter.last());
  }

  boolean mayHaveSent(Fix fix) {
    return filter.mayHaveSent(fix);
  }

  /** How ill a position follows its last. */
  double misfitM(Fix fix, @Nullable String callsign) {
    Double wasFt = last().anyAltitudeFt();
    Double nowFt = fix.anyAltitudeFt();
    String own = identity.callsign();
    return fix.distanceM(last())
        + M_PER_MS * StrictMath.abs(fix.timeMs() - last().timeMs())
        + (wasFt == null || nowFt == null
            ? 0
            : M_PER_FT * StrictMath.min(MOST_APART_FT, StrictMath.abs(nowFt - wasFt)))
        + (own == null || callsign == null || own.equals(callsign) ? 0 : OTHER_CALLSIGN_M);
  }

  /**
   * False if the position is of no use.
   *
   * @param alone whether no other has its address, so that it needs no trial
   */
  boolean add(Fix heard, SurveillancePosition position, boolean alone) {
    Fix before = filter.last();
    Fix fix = filter.pass(heard);
    if (fix == null) {
      return false;
    }
    if (before == null
        || fix.timeMs() - before.timeMs() > NEW_FLIGHT_MS
        || fix.speedKtSince(before) < TAXI_KT) {
      identity.mayBeNewFlight();
    }
    identity.hear(position);
    if (!isOnTrial() && (before != null || alone)) {
      wildAltitudeFt = fix.altitudeFt() == null ? heard.altitudeFt() : null;
      show(before, fix);
      wildAltitudeFt = null;
      return true;
    }
    onTrial.add(fix);
    if (alone || onTrial.size() == QUORUM) {
      for (int i = 0; i < onTrial.size(); i++) {
        show(i == 0 ? null : onTrial.get(i - 1), onTrial.get(i));
      }
      onTrial.clear();
    }
    return true;
  }

  boolean isOnTrial() {
    return !onTrial.isEmpty();
  }

  void settle() {
    watches.forEach(watched -> watched.watch.settle(watched));
  }

  /** Settles and drops the watches of sites that are gone, or that look for something else now. */
  void follow(Lookouts lookouts) {
    watches.removeIf(
        watched -> {
          Lookouts.Post post = lookouts.of(watched.post.site());
          boolean outdated = post == null || !post.geometry().equals(watched.post.geometry());
          if (outdated && post != null) {
            watched.watch.settle(watched);
          }
          return outdated;
        });
  }

  /** Whether no site sees it, or remembers anything of it. */
  boolean isOutOfSight() {
    return longestGapMs == 0 && watches.isEmpty() && !isOnTrial();
  }

  long longestGapMs() {
    return longestGapMs;
  }

  private void show(@Nullable Fix before, Fix fix) {
    previous = before;
    longestGapMs = 0;
    for (Lookouts.Post post : track.tracker().lookouts().at(fix.place().lat(), fix.place().lon())) {
      longestGapMs = StrictMath.max(longestGapMs, post.lookout().longestGapMs());
      if (!isWatchedBy(post.site())) {
        watches.add(new Watched(post, null));
      }
    }
    watches.removeIf(watched -> !watched.watch.see(fix, watched));
  }

  private boolean isWatchedBy(String site) {
    for (Watched watched : watches) {
      if (watched.post.site().equals(site)) {
        return true;
      }
    }
    return false;
  }
}
