package dev.skymargin.streams.topology;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.RetryPolicy;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A codec that waits while the schema registry is away, so that no record is rejected for that. */
final class PatientCodec {
  private static final Logger LOG = LoggerFactory.getLogger(PatientCodec.class);
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final RecordCodec codec;
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile boolean stopping;

  PatientCodec(RecordCodec codec) {
    this.codec = codec;
  }

  byte[] write(String topic, SpecificRecord record) {
    return patiently(() -> codec.write(topic, record));
  }

  <T extends SpecificRecord> T read(String topic, byte[] value, Class<T> type) {
    return patiently(() -> codec.read(topic, value, type));
  }

  /** For what others produce, whose schema may be named in a header. */
  <T extends SpecificRecord> T read(String topic, Headers headers, byte[] value, Class<T> type) {
    return patiently(() -> codec.read(topic, headers, value, type));
  }

  boolean isWaiting() {
    return waiting.get() > 0;
  }

  /** From now on a call fails instead, and its record is taken again after the restart. */
  void stopWaiting() {
    stopping = true;
  }

  private <T> T patiently(Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryUnavailableException e) {
      LOG.warn("Records wait: {}", e.getMessage());
      waiting.incrementAndGet();
      try {
        return Failsafe.with(
                RetryPolicy.<T>builder()
                    .handleIf(
                        failure -> failure instanceof RegistryUnavailableException && !stopping)
                    .withDelay(PAUSE)
                    .withMaxAttempts(-1)
                    .build())
            .get(call::get);
      } catch (FailsafeException interrupted) {
        throw new InterruptException("interrupted while the schema registry was away");
      } finally {
        waiting.decrementAndGet();
      }
    }
  }
}
