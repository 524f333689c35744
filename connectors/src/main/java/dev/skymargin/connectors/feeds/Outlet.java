package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** The bounded queue between a feed's own thread and Kafka Connect. */
final class Outlet {
  private static final int MOST_WAITING = 50_000;
  private static final int BATCH = 2000;
  private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  private final BlockingQueue<SourceRecord> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
  private final FeedHealth health;
  private final Function<Map<String, String>, @Nullable Map<String, Object>> offsets;
  private final LongSupplier clockNs;
  private final PositionLoss loss = new PositionLoss();
  private long stretchStartNs;
  private Duration pause = SHORTEST_PAUSE;

  Outlet(
      FeedHealth health,
      Function<Map<String, String>, @Nullable Map<String, Object>> offsets,
      LongSupplier clockNs) {
    this.clockNs = clockNs;
    stretchStartNs = clockNs.getAsLong();
    this.health = health;
    this.offsets = offsets;
  }

  FeedHealth health() {
    return health;
  }

  /** What Kafka is known to have of one part of the source. */
  Map<String, Object> storedOffset(Map<String, String> partition) {
    return requireNonNullElse(offsets.apply(partition), Map.of());
  }

  /** The source has answered, so the next failure starts the back-off afresh. */
  void working() {
    health.working();
    pause = SHORTEST_PAUSE;
  }

  /** Waits twice as long as after the last failure. */
  void pause() throws InterruptedException {
    Thread.sleep(pause.toMillis());
    pause = Collections.min(List.of(LONGEST_PAUSE, pause.multipliedBy(2)));
  }

  /** Waits while the queue is full. An interrupt ends the wait, and stays set. */
  void put(SourceRecord record) {
    try {
      waiting.put(record);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * For a decoder. A sender that cannot be made to wait would lose datagrams uncounted, so the loss
   * is taken here.
   */
  Decoded positions(boolean senderWaits) {
    return new Decoded() {
      @Override
      public void position(SurveillancePosition position) {
        endStretchIfDue();
        SourceRecord record =
            Structs.record(null, null, Topics.SURVEILLANCE, position.getIcao24(), position);
        if (senderWaits) {
          put(record);
        } else if (!waiting.offer(record)) {
          health.dropped.incrementAndGet();
          loss.lost();
          return;
        }
        loss.position(position.getTime());
        health.passedOn();
      }

      @Override
      public void skipped() {
        loss.skipped();
        health.skipped.incrementAndGet();
      }

      @Override
      public void undecodable(String why) {
        loss.lost();
        health.undecodable(why);
      }
    };
  }

  /** The source is asked only at this share of the pace that tracking needs. */
  void tooSlow(double share) {
    loss.askedFor(share);
  }

  /** Tells the tracker of the share that was lost, so that it reaches the bounds. */
  private void endStretchIfDue() {
    long nowNs = clockNs.getAsLong();
    if (nowNs - stretchStartNs < PositionLoss.STRETCH.toNanos()
        || waiting.remainingCapacity() == 0) {
      return;
    }
    stretchStartNs = nowNs;
    Map<String, Object> fields = loss.end();
    if (fields != null) {
      SourceRecord record =
          new SourceRecord(null, null, Topics.SURVEILLANCE, Schema.STRING_SCHEMA, "", null, null);
      new LostRow(null, fields, 0).headers().forEach(record.headers()::addString);
      put(record);
    }
  }

  List<SourceRecord> take() throws InterruptedException {
    List<SourceRecord> batch = new ArrayList<>();
    SourceRecord first = waiting.poll(200, TimeUnit.MILLISECONDS);
    if (first != null) {
      batch.add(first);
      waiting.drainTo(batch, BATCH);
    }
    return batch;
  }
}
