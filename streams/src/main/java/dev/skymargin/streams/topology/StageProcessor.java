package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Relay;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Runs the stages of the sites on one partition of the by-site topic, and journals what they find.
 */
final class StageProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "stage";
  static final String STORE = "stages";

  /** The ticker has the hook of {@link #NAME}. */
  static final String SAVING = "stage-state";

  private static final Duration PULSE = Duration.ofSeconds(2);

  /** How long stages may keep the thread from other work at a time. */
  private static final Duration TURN = Duration.ofMillis(50);

  private static final Packer MARKERS = new Packer();

  /** The end of a load, which follows all that the stage makes of that load into the journal. */
  private record End(String load, int markers) {}

  private record Running(Lookout lookout, Stage stage, List<End> ends) {}

  private final PatientCodec codec;
  private final Listings listings;
  private final Ticker.Shared ticks;
  private final Map<String, Running> sites = new HashMap<>();

  /** The sites that may have work, in the order of their turns. */
  private final Set<String> busy = new LinkedHashSet<>();

  private @Nullable Publisher publisher;
  private @Nullable Ticker ticker;
  private @Nullable Store store;
  private @Nullable Cancellable pulseTimer;
  private @Nullable Cancellable turnTimer;

  StageProcessor(PatientCodec codec, Listings listings, Ticker.Shared ticks) {
    this.codec = codec;
    this.listings = listings;
    this.ticks = ticks;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    // After an aborted transaction the store goes back, and what was read from it must too.
    close();
    publisher = new Publisher(NAME, context, codec);
    ticker = new Ticker(publisher, ticks);
    store = new WriteBehind(new KafkaStore(context.getStateStore(STORE)));
    CommitHook.set(SAVING, context, store::settle);
    for (SiteListing site : listings.directory(context).all()) {
      if (running(site.getSite()) != null) {
        busy.add(site.getSite());
      }
    }
    setTimers();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    String id = record.key() == null ? "" : new String(record.key(), UTF_8);
    if (record.value() == null) {
      remove(id);
      return;
    }
    Relay relay;
    try {
      relay = codec.read(Topics.BY_SITE, record.value(), Relay.class);
    } catch (SerializationException e) {
      out.reject(String.valueOf(e.getMessage()), null, record);
      return;
    }
    Running site = running(id);
    Stage.Source source = new Stage.Source(relay.getLoad(), relay.getPartition());
    ByteBuffer piece = relay.getPiece();
    LoadMarker marker = relay.getMarker();
    if (site != null && piece != null) {
      site.stage.take(source, Unpacker.bytesIn(piece));
    } else if (site != null && marker != null && marker.getStage() == LoadStage.END) {
      site.stage.end(source);
      site.ends.add(new End(requireNonNullElse(source.load(), ""), marker.getMarkers()));
      saveEnds(id, site);
      busy.add(id);
      takeTurn();
    } else if (marker != null) {
      out.mark(
          new Marker(
              requireNonNullElse(source.load(), ""),
              marker.getStage(),
              id,
              requireNonNullElse(relay.getVersion(), ""),
              marker.getMarkers(),
              0),
          listings.directory(out.context()));
    }
    setTimers();
  }

  @Override
  public void close() {
    Stream.of(pulseTimer, turnTimer).filter(Objects::nonNull).forEach(Cancellable::cancel);
    pulseTimer = null;
    turnTimer = null;
    sites.clear();
    busy.clear();
  }

  /** Pulses are counted and not timed, so that a thread which was held up sees no silence. */
  private void pulse() {
    for (String id : List.copyOf(sites.keySet())) {
      Running site = running(id);
      if (site != null && site.stage.isEmpty() && site.ends.isEmpty()) {
        store().settle();
        sites.remove(id);
      } else if (site != null) {
        site.stage.elapse(PULSE.toMillis());
        busy.add(id);
      }
    }
    takeTurn();
  }

  private void takeTurn() {
    long endNs = System.nanoTime() + TURN.toNanos();
    while (!busy.isEmpty() && System.nanoTime() - endNs < 0) {
      String id = busy.iterator().next();
      busy.remove(id);
      Running site = sites.get(id);
      if (site != null && site.stage.work()) {
        busy.add(id);
      } else if (site != null) {
        passEnds(id, site);
      }
    }
    if (!busy.isEmpty()) {
      RestingClients.stayAwake();
    }
    setTimers();
  }

  /** A timer that always ran would make an idle task commit all the time. */
  private void setTimers() {
    pulseTimer = timer(pulseTimer, !sites.isEmpty(), PULSE, this::pulse);
    turnTimer = timer(turnTimer, !busy.isEmpty(), Duration.ofMillis(1), this::takeTurn);
  }

  private @Nullable Cancellable timer(
      @Nullable Cancellable timer, boolean wanted, Duration every, Runnable action) {
    if (timer != null && !wanted) {
      timer.cancel();
    }
    return !wanted
        ? null
        : timer != null
            ? timer
            : requireNonNull(publisher)
                .context()
                .schedule(every, PunctuationType.WALL_CLOCK_TIME, nowMs -> action.run());
  }

  /** Opens the site's stage anew whenever the listings have changed. Null if it has none. */
  @SuppressWarnings("ReferenceEquality") // Each change of the sites makes new lookouts.
  private @Nullable Running running(String id) {
    Publisher out = requireNonNull(publisher);
    Lookout lookout = listings.lookouts(out.context()).staged(id);
    Running site = sites.get(id);
    if (site != null && site.lookout == lookout) {
      return site;
    }
    if (lookout == null) {
      if (site != null) {
        remove(id);
      }
      return null;
    }
    store().settle();
    List<End> ends = new ArrayList<>();
    Unpacker stored = table(id).get(MARKERS);
    while (stored != null && stored.hasMore()) {
      ends.add(new End(stored.text(), (int) stored.whole()));
    }
    site =
        new Running(
            lookout,
            lookout.stage(
                table(id).part("state"),
                (load, found) -> {
                  out.journal(id, new Origin(load, null, null), found);
                  requireNonNull(ticker).request(id);
                }),
            ends);
    sites.put(id, site);
    return site;
  }

  private void remove(String id) {
    Running site = sites.remove(id);
    if (site != null) {
      passEnds(id, site);
    }
    store().settle();
    table(id).clear();
  }

  private void passEnds(String id, Running site) {
    if (!site.ends.isEmpty()) {
      site.ends.forEach(
          end ->
              requireNonNull(publisher)
                  .journal(
                      id,
                      new Origin(end.load, null, null),
                      new LoadMarker(LoadStage.END, end.markers)));
      site.ends.clear();
      saveEnds(id, site);
    }
  }

  private void saveEnds(String id, Running site) {
    Packer value = new Packer();
    site.ends.forEach(end -> value.text(end.load).whole(end.markers));
    table(id).put(MARKERS, value);
  }

  private Table table(String id) {
    return Table.in(store(), id);
  }

  private Store store() {
    return requireNonNull(store);
  }
}
