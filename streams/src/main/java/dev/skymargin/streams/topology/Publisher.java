package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.intake.Rejects;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Sends a processor's records to topics. Each sink of the topology is named by {@link #sink}. */
record Publisher(String processor, ProcessorContext<String, byte[]> context, PatientCodec codec) {
  static String sink(String processor, String topic) {
    return processor + " to " + topic;
  }

  /** A null record is a tombstone. */
  void send(String topic, @Nullable String key, @Nullable SpecificRecord record) {
    forward(topic, key, record == null ? null : codec.write(topic, record));
  }

  /** Sends a value that is encoded already. */
  void forward(String topic, @Nullable String key, byte @Nullable [] value) {
    context.forward(
        new Record<>(key, value, context.currentSystemTimeMs()), sink(processor, topic));
  }

  Instant now() {
    return Instant.ofEpochMilli(context.currentSystemTimeMs());
  }

  void journal(String site, Origin origin, SpecificRecord body) {
    JournalEntry entry = Entries.of(site, now(), body);
    entry.setLoad(origin.load());
    entry.setFile(origin.file());
    entry.setLine(origin.line());
    send(Topics.JOURNAL, site, entry);
  }

  /** Journals what a feed has lost, and gives the sites that it concerns. */
  Set<String> lose(Input input, LostRow row, Origin origin, SiteDirectory directory) {
    Map<String, Rejection> notes = Losses.bySite(input, row, directory, now());
    notes.forEach((site, loss) -> journal(site, origin, loss));
    if (row.fields().get(LostRow.REASON) instanceof String reason) {
      List<String> owners =
          notes.entrySet().stream()
              .filter(note -> note.getValue().getCount() > 0)
              .map(Map.Entry::getKey)
              .toList();
      owners.forEach(site -> reject(reason, site, row, origin));
      if (owners.isEmpty()) {
        reject(reason, row.site(), row, origin);
      }
    }
    return notes.keySet();
  }

  private void reject(String reason, @Nullable String site, LostRow row, Origin file) {
    Long line = row.fields().get(LostRow.LINE) instanceof Long number && number > 0 ? number : null;
    byte[] text = String.valueOf(row.fields().getOrDefault(LostRow.ROW, "")).getBytes(UTF_8);
    send(
        Topics.REJECTS,
        site,
        Rejects.of(now(), reason, site, new Origin(file.load(), file.file(), line), null, text));
  }

  /** Journals a load's marker, or tells the loader that its site is not known here yet. */
  void mark(Marker marker, SiteDirectory directory) {
    SiteListing site = directory.get(marker.site());
    if (site == null
        || (marker.stage() == LoadStage.BEGIN && !site.getVersion().equals(marker.version()))) {
      send(
          Topics.RECEIPTS,
          marker.load(),
          new Receipt(
              marker.load(),
              marker.stage(),
              false,
              0L,
              0L,
              0L,
              0L,
              0L,
              null,
              marker.heapBytes() == 0 ? null : Heap.spareBytes(marker.heapBytes())));
      return;
    }
    Origin origin = new Origin(marker.load(), null, null);
    if (marker.rejected() > 0) {
      journal(marker.site(), origin, Rejection.newBuilder().setCount(marker.rejected()).build());
    }
    journal(marker.site(), origin, new LoadMarker(marker.stage(), marker.markers()));
  }

  /** Sends the record in hand to the rejects topic, with its place in its own. */
  void reject(String reason, @Nullable String site, Record<byte[], byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    reject(reason, site, record, place.topic(), place.partition(), place.offset());
  }

  void reject(
      String reason,
      @Nullable String site,
      Record<byte[], byte[]> record,
      String topic,
      int partition,
      long offset) {
    Reject reject =
        Rejects.of(
            now(),
            reason,
            site,
            OriginHeaders.read(record.headers()),
            record.key(),
            record.value());
    reject.setTopic(topic);
    reject.setPartition(partition);
    reject.setOffset(offset);
    send(Topics.REJECTS, site, reject);
  }
}
