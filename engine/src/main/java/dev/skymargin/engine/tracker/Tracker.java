package dev.skymargin.engine.tracker;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns positions into movements, passings and presences. Each aircraft keeps its own time, so that
 * a recording may be grouped by flight. Only {@link #elapse} tells it of silence.
 */
public final class Tracker {
  /**
   * Beyond this the one heard longest ago is settled and dropped. All the world has a tenth in the
   * air.
   */
  static final int MOST_TRACKS = 200_000;

  /** Of what is stored. That lives for minutes or hours, so another format is simply dropped. */
  static final long FORMAT = 2;

  /** Starts the key of a site's weather, as no address can. */
  private static final String WEATHER = "\n";

  private static final long SETTLE_AFTER_MS = 60_000;
  private static final long FORGET_AFTER_MS = 10 * 60_000;

  /** Takes what the tracker finds. */
  @FunctionalInterface
  public interface Output {
    /** {@code origin} is that of the aircraft's latest position. */
    void found(String site, Origin origin, Tracked tracked);

    /** Takes what is for a site's {@link Stage}. */
    default void relay(String site, Origin origin, byte[] piece) {}
  }

  /** Where tracks outlive a crash. */
  @FunctionalInterface
  public interface Memory {
    /** For a run that ends with its process. */
    Memory NONE = (key, track) -> {};

    /** Null forgets the track. */
    void put(String key, @Nullable Supplier<byte[]> track);
  }

  private record Found(String site, Origin origin, Tracked tracked) {}

  private record Reminder(long timeMs, Runnable action) {}

  private final Output output;
  private final Memory memory;

  /** The one heard longest ago comes first. */
  private final LinkedHashMap<String, Track> tracks = new LinkedHashMap<>(16, 0.75f, true);

  private final Map<String, Weather> weathers = new HashMap<>();
  private final Map<String, Queue<Reminder>> remindersByLoad = new HashMap<>();

  private Lookouts lookouts = new Lookouts(List.of(), site -> null);
  private @Nullable List<Found> gathered;
  private long clockMs;

  public Tracker(Output output, Memory memory) {
    this.output = output;
    this.memory = memory;
  }

  @SuppressWarnings("ReferenceEquality") // Each change of the sites makes a new one.
  public void watchFor(Lookouts current) {
    if (current != lookouts) {
      lookouts = current;
      tracks.values().forEach(track -> track.follow(current));
    }
  }

  /** Takes up what {@link Memory} was given, after {@link #watchFor}. */
  public void restore(String key, byte[] stored) {
    Unpacker in = Unpacker.of(stored);
    if (in.whole() != FORMAT) {
      memory.put(key, null);
    } else if (key.startsWith(WEATHER)) {
      weather(key).unpack(in);
    } else {
      tracks.put(key, Track.unpack(this, in));
    }
  }

  /**
   * Takes a screened position. A load's tracks are its own, so a recording never mixes with a live
   * feed.
   */
  public void add(SurveillancePosition position, Origin origin) {
    String key =
        origin.load() == null ? position.getIcao24() : position.getIcao24() + "\n" + origin.load();
    Track track = tracks.get(key);
    if (track == null) {
      if (lookouts.at(position.getLatitude(), position.getLongitude()).isEmpty()) {
        return;
      }
      makeRoom();
      track = new Track(this, position.getIcao24(), origin);
      tracks.put(key, track);
    }
    track.add(position, origin);
    remind(origin.load(), position.getTime().toEpochMilli());
    if (track.isOutOfSight()) {
      tracks.remove(key);
      memory.put(key, null);
    } else {
      memory.put(key, track::pack);
    }
  }

  /** Lets time pass on the wall clock: silent tracks are settled, and in the end forgotten. */
  public void elapse(long durationMs) {
    clockMs += durationMs;
    settle(
        track ->
            clockMs - track.heardMs >= SETTLE_AFTER_MS
                && clockMs - track.heardMs < SETTLE_AFTER_MS + durationMs,
        false);
    settle(
        track ->
            clockMs - track.heardMs > StrictMath.max(FORGET_AFTER_MS, 2 * track.longestGapMs()),
        true);
    forgetWeather((key, weather) -> clockMs - weather.learntMs > Weather.VALID_MS);
  }

  /** Settles and forgets all of a load's tracks. */
  public void endLoad(String load) {
    remindersByLoad.remove(load);
    settle(track -> load.equals(track.origin().load()), true);
    forgetWeather((key, weather) -> key.endsWith(WEATHER + load));
  }

  public int size() {
    return tracks.size();
  }

  Lookouts lookouts() {
    return lookouts;
  }

  long clockMs() {
    return clockMs;
  }

  void whenLoadPasses(@Nullable String load, long timeMs, Runnable action) {
    if (load != null) {
      remindersByLoad
          .computeIfAbsent(
              load, first -> new PriorityQueue<>(Comparator.comparingLong(Reminder::timeMs)))
          .add(new Reminder(timeMs, action));
    }
  }

  private void remind(@Nullable String load, long timeMs) {
    Queue<Reminder> due = remindersByLoad.get(load);
    while (due != null && !due.isEmpty() && due.element().timeMs < timeMs) {
      due.remove().action.run();
    }
  }

  /** A load has its own, as it has its own tracks. */
  Weather weather(Lookouts.Post post, @Nullable String load) {
    return weather(
        WEATHER + post.site() + " " + post.geometry() + (load == null ? "" : WEATHER + load));
  }

  void report(String site, Origin origin, Tracked tracked) {
    if (gathered != null) {
      gathered.add(new Found(site, origin, tracked));
    } else {
      output.found(site, origin, tracked);
    }
  }

  void relay(String site, Origin origin, Packer piece) {
    output.relay(site, origin, piece.toBytes());
  }

  /** In time order, so that the site's history steps through them as it would have live. */
  private void settle(Predicate<Track> which, boolean forget) {
    List<Found> found = new ArrayList<>();
    gathered = found;
    tracks
        .entrySet()
        .removeIf(
            entry -> {
              Track track = entry.getValue();
              boolean chosen = which.test(track);
              if (chosen) {
                track.settle();
                memory.put(entry.getKey(), forget ? null : track::pack);
              }
              return chosen && forget;
            });
    gathered = null;
    found.sort(Comparator.comparingLong(each -> EventTime.of(each.tracked).toMs()));
    found.forEach(each -> output.found(each.site, each.origin, each.tracked));
  }

  private Weather weather(String key) {
    return weathers.computeIfAbsent(
        key,
        absent ->
            new Weather(
                changed -> {
                  changed.learntMs = clockMs;
                  memory.put(key, () -> changed.packInto(Packer.of(FORMAT)).toBytes());
                }));
  }

  private void forgetWeather(BiPredicate<String, Weather> which) {
    for (String key : List.copyOf(weathers.keySet())) {
      if (which.test(key, requireNonNull(weathers.get(key)))) {
        weathers.remove(key);
        memory.put(key, null);
      }
    }
  }

  private void makeRoom() {
    if (tracks.size() >= MOST_TRACKS) {
      String oldest = tracks.keySet().iterator().next();
      requireNonNull(tracks.remove(oldest)).settle();
      memory.put(oldest, null);
    }
  }
}
