package dev.skymargin.streams.topology;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sites that intake knows: a global store, and the directory that is made from it after each
 * change.
 */
final class Listings {
  static final String STORE = "listings";

  private static final Logger LOG = LoggerFactory.getLogger(Listings.class);

  private record Snapshot(long generation, SiteDirectory directory, Lookouts lookouts) {}

  private final PatientCodec codec;
  private final AtomicLong generation = new AtomicLong();
  private volatile @Nullable Snapshot snapshot;

  Listings(PatientCodec codec) {
    this.codec = codec;
  }

  Processor<String, byte[], Void, Void> updater() {
    return new ContextualProcessor<>() {
      @Override
      public void process(Record<String, byte[]> record) {
        if (record.key() != null) {
          context()
              .<KeyValueStore<String, byte[]>>getStateStore(STORE)
              .put(record.key(), record.value());
          generation.incrementAndGet();
        }
      }
    };
  }

  SiteDirectory directory(ProcessingContext context) {
    return snapshot(context).directory;
  }

  Lookouts lookouts(ProcessingContext context) {
    return snapshot(context).lookouts;
  }

  private Snapshot snapshot(ProcessingContext context) {
    // Read before the store, so that a change in between makes the snapshot outdated, not wrong.
    long current = generation.get();
    Snapshot known = snapshot;
    if (known == null || known.generation != current) {
      SiteDirectory directory = read(context.getStateStore(STORE));
      known = new Snapshot(current, directory, new Lookouts(directory.all(), Sites::lookout));
      snapshot = known;
    }
    return known;
  }

  private SiteDirectory read(KeyValueStore<String, byte[]> store) {
    List<SiteListing> listings = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      entries.forEachRemaining(
          entry -> {
            try {
              // The value is null if the site was removed since the iterator was opened.
              if (entry.value != null) {
                listings.add(codec.read(Topics.SITES, entry.value, SiteListing.class));
              }
            } catch (SerializationException e) {
              LOG.error(
                  "The listing of site {} cannot be read, so it gets no records; apply it again:"
                      + " {}",
                  entry.key,
                  e.getMessage());
            }
          });
    }
    return new SiteDirectory(listings);
  }
}
