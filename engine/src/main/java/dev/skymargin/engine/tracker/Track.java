package dev.skymargin.engine.tracker;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.journal.Origin;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aircraft: its clean positions go to the watch of each site that sees it. */
final class Track implements Sieve.Clean {
  /** Of the stored form. A track lives for minutes, so one in another format is simply dropped. */
  private static final long FORMAT = 1;

  private static final long NEW_FLIGHT_MS = 5 * 60_000;
  private static final double TAXI_KT = 30;

  private final class Watched implements Lookout.Flight {
    final Lookouts.Post post;
    final Lookout.Watch watch;

    Watched(Lookouts.Post post, @Nullable Unpacker stored) {
      this.post = post;
      watch = post.lookout().watch(stored);
    }

    @Override
    public String icao24() {
      return icao24;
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
      return sieve.last();
    }

    @Override
    public void report(Tracked tracked) {
      tracker.report(post.site(), origin, tracked);
    }
  }

  private final Tracker tracker;
  private final String icao24;
  private final Sieve sieve;
  private final Identity identity;
  private final List<Watched> watches = new ArrayList<>(1);
  private Origin origin;
  private long longestGapMs;
  private @Nullable SurveillancePosition inHand;

  /** On the tracker's clock. Not stored, as silence while no tracker ran is none. */
  long heardMs;

  Track(Tracker tracker, String icao24, Origin origin) {
    this.tracker = tracker;
    this.icao24 = icao24;
    this.origin = origin;
    sieve = new Sieve();
    identity = new Identity();
  }

  private Track(Tracker tracker, Unpacker in) {
    this.tracker = tracker;
    icao24 = in.text();
    origin = new Origin(in.optionalText(), in.optionalText(), in.optionalWhole());
    longestGapMs = in.whole();
    sieve = new Sieve(in);
    identity = new Identity(in);
    while (in.hasMore()) {
      Lookouts.Post post = tracker.lookouts().of(in.text());
      String geometry = in.text();
      byte[] stored = in.bytes();
      if (post != null && post.geometry().equals(geometry)) {
        watches.add(new Watched(post, Unpacker.of(stored)));
      }
    }
  }

  static @Nullable Track unpack(Tracker tracker, byte[] stored) {
    Unpacker in = Unpacker.of(stored);
    return in.whole() == FORMAT ? new Track(tracker, in) : null;
  }

  byte[] pack() {
    Packer out =
        Packer.of(FORMAT)
            .text(icao24)
            .text(origin.load())
            .text(origin.file())
            .optionalWhole(origin.line())
            .whole(longestGapMs);
    sieve.packInto(out);
    identity.packInto(out);
    for (Watched watched : watches) {
      Packer state = new Packer();
      watched.watch.packInto(state);
      out.text(watched.post.site()).text(watched.post.geometry()).bytes(state.toBytes());
    }
    return out.toBytes();
  }

  void add(SurveillancePosition position, Origin from) {
    origin = from;
    inHand = position;
    sieve.add(Fix.of(position), this);
    inHand = null;
  }

  @Override
  public void next(Fix fix) {
    heardMs = tracker.clockMs();
    Fix before = sieve.last();
    if (before == null
        || fix.timeMs() - before.timeMs() > NEW_FLIGHT_MS
        || fix.speedKtSince(before) < TAXI_KT) {
      identity.mayBeNewFlight();
    }
    identity.hear(requireNonNull(inHand));
    longestGapMs = 0;
    for (Lookouts.Post post : tracker.lookouts().at(fix.place().lat(), fix.place().lon())) {
      longestGapMs = StrictMath.max(longestGapMs, post.lookout().longestGapMs());
      if (!isWatchedBy(post.site())) {
        watches.add(new Watched(post, null));
      }
    }
    watches.removeIf(watched -> !watched.watch.see(fix, watched));
  }

  @Override
  public void restart() {
    settle();
    watches.clear();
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
    return longestGapMs == 0 && watches.isEmpty();
  }

  long longestGapMs() {
    return longestGapMs;
  }

  @Nullable String load() {
    return origin.load();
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
