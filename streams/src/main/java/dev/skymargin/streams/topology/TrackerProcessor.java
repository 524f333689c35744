package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.input.Positions;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.Relay;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Runs the tracker on one partition of the surveillance topic, and journals what it finds. */
final class TrackerProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "tracker";
  static final String STORE = "tracks";

  private static final Duration PULSE = Duration.ofSeconds(5);

  private final PatientCodec codec;
  private final Listings listings;
  private final Ticker.Shared ticks;
  private final PositionLoss loss = new PositionLoss();
  private @Nullable Publisher publisher;
  private @Nullable Tracker tracker;
  private @Nullable Ticker ticker;

  TrackerProcessor(PatientCodec codec, Listings listings, Ticker.Shared ticks) {
    this.codec = codec;
    this.listings = listings;
    this.ticks = ticks;
  }

  static StoreBuilder<?> store() {
    // Every start reads this changelog, and only its closed segments are compacted.
    return Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
        .withCachingEnabled()
        .withLoggingEnabled(
            Map.of(
                TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(Duration.ofMinutes(2).toMillis()),
                TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(16 << 20),
                TopicConfig.DELETE_RETENTION_MS_CONFIG,
                    String.valueOf(Duration.ofHours(1).toMillis())));
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    Publisher out = new Publisher(NAME, context, codec);
    Ticker ticker = new Ticker(out, ticks);
    KeyValueStore<String, byte[]> store = context.getStateStore(STORE);
    Tracker started =
        new Tracker(
            new Tracker.Output() {
              @Override
              public void found(String site, Origin origin, Tracked tracked) {
                out.journal(site, origin, tracked);
                ticker.request(site);
              }

              @Override
              public void relay(String site, Origin origin, byte[] piece) {
                out.send(
                    Topics.BY_SITE,
                    site,
                    new Relay(
                        origin.load(),
                        context.taskId().partition(),
                        ByteBuffer.wrap(piece),
                        null,
                        null));
              }
            },
            (key, track) -> store.put(key, track == null ? null : track.get()));
    started.watchFor(listings.lookouts(context));
    List<KeyValue<String, byte[]>> stored = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      entries.forEachRemaining(stored::add);
    }
    stored.forEach(entry -> started.restore(entry.key, entry.value));
    if (!stored.isEmpty()) {
      ticker.requestAll(listings.directory(context));
    }
    // Pulses are counted and not timed, so that a thread which was held up sees no silence.
    context.schedule(
        PULSE, PunctuationType.WALL_CLOCK_TIME, nowMs -> started.elapse(PULSE.toMillis()));
    context.schedule(PositionLoss.STRETCH, PunctuationType.WALL_CLOCK_TIME, nowMs -> endStretch());
    this.ticker = ticker;
    publisher = out;
    tracker = started;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    Tracker tracks = requireNonNull(tracker);
    tracks.watchFor(listings.lookouts(out.context()));
    if (record.value() == null) {
      Marker marker = Marker.of(record.headers());
      LostRow row = OriginHeaders.lostRow(record.headers());
      if (marker == null && row != null) {
        lose(row, OriginHeaders.read(record.headers()));
        return;
      }
      if (marker == null) {
        out.reject("the record has no value", null, record);
        return;
      }
      if (marker.stage() == LoadStage.END) {
        tracks.endLoad(marker.load());
      }
      SiteListing site = listings.directory(out.context()).get(marker.site());
      if (site != null
          && (marker.stage() == LoadStage.END || site.getVersion().equals(marker.version()))
          && listings.lookouts(out.context()).staged(marker.site()) != null) {
        // It must not overtake the positions on their way through the stage.
        out.send(
            Topics.BY_SITE,
            marker.site(),
            new Relay(
                marker.load(),
                out.context().taskId().partition(),
                null,
                new LoadMarker(marker.stage(), marker.markers()),
                marker.version()));
      } else {
        out.mark(marker, listings.directory(out.context()));
      }
      return;
    }
    SurveillancePosition position;
    try {
      position =
          codec.read(
              Topics.SURVEILLANCE, record.headers(), record.value(), SurveillancePosition.class);
    } catch (SerializationException e) {
      out.reject(String.valueOf(e.getMessage()), null, record);
      loss.lost();
      return;
    }
    String problem = Inputs.screen(position, out.now());
    if (problem != null) {
      out.reject(problem, null, record);
      loss.lost();
      return;
    }
    Origin origin = OriginHeaders.read(record.headers());
    // A load has counted its own, and its times would stretch a live feed's loss over its past.
    if (origin.load() == null) {
      loss.position(position.getTime());
    }
    tracks.add(position, origin);
  }

  private void endStretch() {
    Map<String, Object> fields = loss.end();
    if (fields != null) {
      lose(new LostRow(null, fields, 0), Origin.NONE);
    }
  }

  private void lose(LostRow row, Origin origin) {
    Publisher out = requireNonNull(publisher);
    out.lose(Positions.INPUT, row, origin, listings.directory(out.context()))
        .forEach(requireNonNull(ticker)::request);
  }
}
