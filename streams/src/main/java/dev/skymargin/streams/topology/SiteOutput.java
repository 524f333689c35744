package dev.skymargin.streams.topology;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What one site sends in a turn. It waits here until the task publishes it with the writes. */
final class SiteOutput {
  private final PatientCodec codec;
  private final List<Consumer<Publisher>> waiting = new ArrayList<>();
  private Instant now = Instant.EPOCH;

  SiteOutput(PatientCodec codec) {
    this.codec = codec;
  }

  PatientCodec codec() {
    return codec;
  }

  void beginTurn(Instant time) {
    now = time;
  }

  /** The task's clock as the turn began. */
  Instant now() {
    return now;
  }

  /** A null record is a tombstone. */
  void send(String topic, String key, @Nullable SpecificRecord record) {
    forward(topic, key, record == null ? null : codec.write(topic, record));
  }

  /** Encoded once, as a schema's id holds in the whole registry. */
  void sendToBoth(String topic, String otherTopic, String key, SpecificRecord record) {
    byte[] value = codec.write(topic, record);
    forward(topic, key, value);
    forward(otherTopic, key, value);
  }

  void forward(String topic, String key, byte @Nullable [] value) {
    StreamsSettings.requireSendable(value == null ? 0 : value.length, "a record that it publishes");
    waiting.add(out -> out.forward(topic, key, value));
  }

  void journal(String site, SpecificRecord body) {
    waiting.add(out -> out.journal(site, Origin.NONE, body));
  }

  void reject(String reason, JournalRecord entry) {
    waiting.add(
        out ->
            out.reject(
                reason,
                null,
                entry.record(),
                Topics.JOURNAL,
                out.context().taskId().partition(),
                entry.offset()));
  }

  void publish(Publisher out) {
    waiting.forEach(each -> each.accept(out));
    waiting.clear();
  }
}
