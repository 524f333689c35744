package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.check.Check;
import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one version of a dropped file, from where Kafka Connect says that it had got to. */
final class DroppedFile implements TrafficFile.Sink {
  private static final Logger LOG = LoggerFactory.getLogger(DroppedFile.class);

  // The keys of a stored offset.
  private static final String STAMP = "stamp";
  private static final String SENT = "sent";
  private static final String WHOLE = "whole";
  private static final String AGAIN = "again";

  /** {@code record} is null for a lost row. */
  private record Held(
      String topic, String key, @Nullable SpecificRecord record, Map<String, String> headers) {}

  private final Path path;
  private final String name;
  private final String stamp;
  private final @Nullable String siteId;
  private final Outlet out;
  private final Map<String, String> partition;
  private final LostRows lostRows;
  private final PositionLoss positionLoss = new PositionLoss();
  private @Nullable InputTopic kind;
  private boolean readBefore;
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
    lostRows = new LostRows(siteId, this::tellIntake);
  }

  /** {@code justRead} tells of an earlier version whose offset Kafka may not have stored yet. */
  void send(SiteRules rules, boolean justRead) throws InterruptedException {
    Map<String, Object> stored = out.storedOffset(partition);
    readBefore = justRead || !stored.isEmpty();
    if (stamp.equals(stored.get(STAMP))) {
      readBefore = Boolean.TRUE.equals(stored.get(AGAIN));
      if (Boolean.TRUE.equals(stored.get(WHOLE))) {
        return;
      }
      sentBefore = stored.get(SENT) instanceof Number sent ? sent.longValue() : 0;
    }
    try (TrafficFile file = TrafficFile.open(path, name, rules.forFile(name))) {
      kind = file.kind();
      Check check = new Check(file, this);
      check.read(new CountSums());
      if (count == 0) {
        refuse(name + ": it holds no record");
      }
      lostRows.finish(readBefore);
      check.oddities().forEach(this::tell);
      if (kind == InputTopic.SURVEILLANCE) {
        Optional.ofNullable(positionLoss.end())
            .ifPresent(fields -> tellIntake(new LostRow(siteId, fields, 0)));
      }
    } catch (FileException e) {
      if (!Thread.currentThread().isInterrupted()) {
        refuse(String.valueOf(e.getMessage()).replace("\n", ". "));
        lostRows.finish(false);
        // With neither a site nor a kind, it cannot be told whose traffic is missing.
        if (siteId != null || kind != null) {
          tellIntake(
              new LostRow(siteId, LostRow.fieldsOf(name, Check.unread(name, e.problem())), 0));
        }
      }
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    release(true);
  }

  private void refuse(String reason) {
    sentBefore = Math.min(sentBefore, count);
    sendReject(reason, new Row(0, List.of()));
  }

  private void tell(Oddity oddity) {
    if (oddity instanceof Oddity.Suspicion suspicion) {
      lostRows.suspect(LostRow.fieldsOf(name, suspicion));
    } else {
      LOG.info("{}", (name + ": " + oddity.text()).replaceAll("\\p{Cntrl}", " "));
    }
  }

  @Override
  public void record(SpecificRecord record, Row row, boolean standsForRow) {
    boolean dated = lostRows.used(record);
    Map<String, String> headers = new HashMap<>(line(row));
    if (record instanceof SurveillancePosition position) {
      // No version, as the tracker would take it for a load, and keep its tracks apart.
      positionLoss.position(position.getTime());
      pass(record, headers);
      return;
    }
    // So that a later version settles what a site rejects of this one.
    headers.put(Topics.LOAD_HEADER, stamp);
    if (dated) {
      pass(record, headers);
    } else {
      lostRows.nearTime(
          time -> {
            headers.compute(
                Topics.NEAR_HEADER, (name, none) -> time == null ? null : time.toString());
            pass(record, headers);
          });
    }
  }

  private void pass(SpecificRecord record, Map<String, String> headers) {
    InputTopic input = InputTopic.of(record);
    if (hold(new Held(input.topic(), input.keyOf(record), record, headers))) {
      out.health().passedOn();
    }
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    if (kind == InputTopic.SURVEILLANCE) {
      sendReject(reason, row);
      positionLoss.lost();
      return;
    }
    // Only intake knows whose row it is, so it writes the reject.
    if (hold(null)) {
      countAsLost(reason, row);
    }
    Map<String, Object> fields = new HashMap<>(readable);
    fields.putAll(
        Map.of(LostRow.REASON, reason, LostRow.ROW, row.text(), LostRow.LINE, row.line()));
    lostRows.lost(fields);
  }

  @Override
  public void mayBeLost(Map<String, Object> fields) {
    Map<String, Object> marked = new HashMap<>(fields);
    marked.put(LostRow.PASSED_OVER, true);
    lostRows.lost(marked);
  }

  private void sendReject(String reason, Row row) {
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
    if (hold(new Held(Topics.REJECTS, requireNonNullElse(siteId, name), reject, line(row)))) {
      countAsLost(reason, row);
    }
  }

  private void countAsLost(String reason, Row row) {
    out.health().undecodable(row.line() == 0 ? reason : name + ":" + row.line() + ": " + reason);
  }

  @Override
  public void leaveAside(LeftAside why, Row row) {
    if (why != LeftAside.SUMMED) {
      positionLoss.skipped();
      out.health().skipped.incrementAndGet();
    }
  }

  /** A file that was not understood has no topic, so that of movements carries word of it. */
  private void tellIntake(LostRow row) {
    Map<String, String> headers = row.headers();
    headers.put(Topics.LOAD_HEADER, stamp);
    // By the file, so that its versions keep their order.
    hold(new Held(requireNonNullElse(kind, InputTopic.MOVEMENTS).topic(), name, null, headers));
  }

  private static Map<String, String> line(Row row) {
    return Map.of(Topics.LINE_HEADER, String.valueOf(row.line()));
  }

  /** False if it was sent before a restart. Null takes a place in the count, and sends nothing. */
  private boolean hold(@Nullable Held next) {
    release(false);
    held = ++count > sentBefore ? next : null;
    return count > sentBefore;
  }

  private void release(boolean last) {
    if (held != null) {
      Map<String, ?> offset = Map.of(STAMP, stamp, SENT, count, WHOLE, last, AGAIN, readBefore);
      SourceRecord record =
          held.record == null
              ? new SourceRecord(
                  partition, offset, held.topic, Schema.STRING_SCHEMA, held.key, null, null)
              : Structs.record(partition, offset, held.topic, held.key, held.record);
      record.headers().addString(Topics.FILE_HEADER, name);
      held.headers.forEach(record.headers()::addString);
      out.put(record);
    }
  }
}
