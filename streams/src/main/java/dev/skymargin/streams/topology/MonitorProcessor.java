package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.state.Discards;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs the monitors of the sites on one partition of the journal. */
final class MonitorProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "monitor";
  static final String STORE = "monitors";

  private static final Duration LOOK_FOR_UNSIGNED = Duration.ofMinutes(1);

  /** How long imports and removals may keep the thread from the other sites at a time. */
  private static final Duration TURN = Duration.ofMillis(50);

  private final PatientCodec codec;
  private final SigningKey key;
  private final Map<String, WatchedSite> sites = new HashMap<>();

  /** The sites whose import may not be over, in the order of their turns. */
  private final Deque<String> importing = new ArrayDeque<>();

  private @Nullable Publisher publisher;
  private @Nullable Store store;
  private @Nullable Cancellable turnTimer;
  private @Nullable Cancellable signatureTimer;

  MonitorProcessor(PatientCodec codec, SigningKey key) {
    this.codec = codec;
    this.key = key;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    publisher = new Publisher(NAME, context, codec);
    // After an aborted transaction the store goes back, and what was read from it must too.
    close();
    store = new WriteBehind(new KafkaStore(context.getStateStore(STORE)));
    CommitHook.set(NAME, context, store::settle);
    importing.addAll(ImportQueue.importedSites(store));
    giveTurns();
    signatureTimer =
        context.schedule(
            LOOK_FOR_UNSIGNED,
            PunctuationType.WALL_CLOCK_TIME,
            nowMs -> Notary.sitesToRenew(store(), nowMs).forEach(id -> site(id).renewSignature()));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    if (record.key() == null || record.value() == null) {
      out.reject("a journal entry needs a key and a value", null, record);
      return;
    }
    String id = new String(record.key(), UTF_8);
    WatchedSite site = site(id);
    site.take(record, out.context().recordMetadata().orElseThrow().offset());
    if (site.isBehind() && !importing.contains(id)) {
      importing.add(id);
      giveTurns();
    }
  }

  @Override
  public void close() {
    Stream.of(turnTimer, signatureTimer).filter(Objects::nonNull).forEach(Cancellable::cancel);
    turnTimer = null;
    signatureTimer = null;
    sites.clear();
    importing.clear();
  }

  private void giveTurns() {
    // A timer that always ran would make an idle task commit all the time.
    if (turnTimer == null) {
      turnTimer =
          requireNonNull(publisher)
              .context()
              .schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, nowMs -> nextTurn());
    }
  }

  private void nextTurn() {
    RestingClients.stayAwake();
    long endNs = System.nanoTime() + TURN.toNanos();
    BooleanSupplier hasTime = () -> System.nanoTime() - endNs < 0;
    String id = importing.poll();
    if (id != null) {
      site(id).catchUp(hasTime);
      if (site(id).isBehind()) {
        importing.add(id);
      }
    }
    if (!new Discards(store()).step() && importing.isEmpty()) {
      requireNonNull(turnTimer).cancel();
      turnTimer = null;
    }
  }

  private WatchedSite site(String id) {
    return sites.computeIfAbsent(
        id,
        absent -> new WatchedSite(id, store(), key, requireNonNull(publisher), this::giveTurns));
  }

  private Store store() {
    return requireNonNull(store);
  }
}
