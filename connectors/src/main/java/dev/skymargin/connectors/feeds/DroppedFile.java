package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sends one version of a dropped file, from where Kafka Connect says that it had got to. */
final class DroppedFile implements TrafficFile.Sink {
  // The keys of a stored offset.
  private static final String STAMP = "stamp";
  private static final String SENT = "sent";
  private static final String WHOLE = "whole";

  private record Held(String topic, String key, SpecificRecord record, long line) {}

  private final Path path;
  private final String name;
  private final String stamp;
  private final @Nullable String siteId;
  private final Outlet out;
  private final Map<String, String> partition;
  private long sentBefore;
  private long count;

  /** One is held back, as the last must say that it is. */
  private @Nullable Held held;

  DroppedFile(Path path, String stamp, @Nullable String siteId, Outlet out) {
    this.path = path;
    this.stamp = stamp;
    this.siteId = siteId;
    this.out = out;
    name = path.getFileName().toString();
    partition = Map.of("file", name);
  }

  void send(SiteRules rules) throws InterruptedException {
    Map<String, Object> stored = out.storedOffset(partition);
    if (stamp.equals(stored.get(STAMP))) {
      if (Boolean.TRUE.equals(stored.get(WHOLE))) {
        return;
      }
      sentBefore = stored.get(SENT) instanceof Number sent ? sent.longValue() : 0;
    }
    try (TrafficFile file = TrafficFile.open(path, name, rules.forFile(name))) {
      file.read(this);
      file.understanding()
          .warnings()
          .forEach(
              warning ->
                  LoggerFactory.getLogger(DroppedFile.class)
                      .warn("{}", (name + ": " + warning).replaceAll("\\p{Cntrl}", " ")));
      if (count == 0) {
        throw new FileException(name, "it holds no record");
      }
    } catch (FileException e) {
      if (!Thread.currentThread().isInterrupted()) {
        sentBefore = Math.min(sentBefore, count);
        reject(String.valueOf(e.getMessage()).replace("\n", ". "), new Row(0, List.of()));
      }
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    release(true);
  }

  @Override
  public void record(SpecificRecord record, Row row) {
    InputTopic input = InputTopic.of(record);
    if (hold(new Held(input.topic(), input.keyOf(record), record, row.line()))) {
      out.health().passedOn();
    }
  }

  @Override
  public void reject(String reason, Row row) {
    Reject reject =
        new Reject(
            Instant.now(),
            reason,
            siteId,
            null,
            null,
            null,
            name,
            row.line() == 0 ? null : row.line(),
            null,
            ByteBuffer.wrap(row.text().getBytes(UTF_8)),
            false);
    if (hold(new Held(Topics.REJECTS, requireNonNullElse(siteId, name), reject, row.line()))) {
      out.health().undecodable(row.line() == 0 ? reason : name + ":" + row.line() + ": " + reason);
    }
  }

  @Override
  public void passOver(Row row) {
    out.health().skipped.incrementAndGet();
  }

  /** False if it was sent before a restart. */
  private boolean hold(Held next) {
    release(false);
    held = ++count > sentBefore ? next : null;
    return held != null;
  }

  private void release(boolean last) {
    if (held != null) {
      SourceRecord record =
          Structs.record(
              partition,
              Map.of(STAMP, stamp, SENT, count, WHOLE, last),
              held.topic,
              held.key,
              held.record);
      record.headers().addString(Topics.FILE_HEADER, name).addLong(Topics.LINE_HEADER, held.line);
      out.put(record);
    }
  }
}
