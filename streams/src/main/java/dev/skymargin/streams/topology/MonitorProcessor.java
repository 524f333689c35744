package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.state.Discards;
import dev.skymargin.engine.state.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Runs the monitors of the sites on one partition of the journal. Records gather until they pause
 * or the task commits, and each site then has a turn on a worker's thread. The task waits for a
 * turn only briefly, so no site can hold up the others.
 */
final class MonitorProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "monitor";
  static final String STORE = "monitors";

  private static final Duration LOOK_AT_IDLE_SITES = Duration.ofMinutes(1);
  private static final int LONGEST_KEY = 1000;
  private static final Duration WAIT_FOR_A_TURN = Duration.ofMillis(150);

  private final PatientCodec codec;
  private final Workers workers;
  private final Map<String, SiteTurns> sites = new HashMap<>();
  private final Inbox inbox = new Inbox();

  /** The sites that work on by themselves, as an import or a backlog does. */
  private final Set<SiteTurns> busy = new LinkedHashSet<>();

  private @Nullable Publisher publisher;
  private @Nullable Store store;
  private @Nullable Cancellable busyTimer;
  private @Nullable Cancellable idleTimer;
  private @Nullable Cancellable pauseTimer;
  private boolean arriving;
  private boolean sweeping;

  MonitorProcessor(PatientCodec codec, Workers workers) {
    this.codec = codec;
    this.workers = workers;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    publisher = new Publisher(NAME, context, codec);
    // After an aborted transaction the store goes back, and what was read from it must too.
    close();
    store = new KafkaStore(context.getStateStore(STORE));
    CommitHook.set(NAME, context, this::giveTurns);
    ImportQueue.importedSites(store).forEach(id -> site(id).resumeImport());
    Backlog.sites(store).forEach(this::site);
    busy.addAll(sites.values());
    sweep();
    idleTimer =
        context.schedule(
            LOOK_AT_IDLE_SITES,
            PunctuationType.WALL_CLOCK_TIME,
            nowMs -> {
              giveTurns();
              Notary.sitesToRenew(store(), nowMs).forEach(id -> site(id).renewSignature());
              sites.values().forEach(this::tend);
            });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    if (record.value() == null || !mayNameASite(record.key())) {
      out.reject("a journal entry needs a site's id as its key, and a value", null, record);
      return;
    }
    inbox.add(new JournalRecord(record, out.context().recordMetadata().orElseThrow().offset()));
    arriving = true;
    if (inbox.isFull()) {
      giveTurns();
    } else if (pauseTimer == null) {
      pauseTimer =
          out.context()
              .schedule(
                  Duration.ofMillis(1),
                  PunctuationType.WALL_CLOCK_TIME,
                  nowMs -> giveTurnsInAPause());
    }
  }

  @Override
  public void close() {
    Stream.of(busyTimer, idleTimer, pauseTimer)
        .filter(Objects::nonNull)
        .forEach(Cancellable::cancel);
    pauseTimer = null;
    busyTimer = null;
    idleTimer = null;
    sites.values().forEach(SiteTurns::close);
    sites.clear();
    busy.clear();
    inbox.takeAll();
  }

  /** Work that is done while the task waits for its commit does not delay an alert. */
  private void giveTurnsInAPause() {
    if (!arriving) {
      giveTurns();
    }
    arriving = false;
  }

  /** Empties the inbox. One worker takes the turns in order, and a new one follows a slow turn. */
  private void giveTurns() {
    if (pauseTimer != null) {
      pauseTimer.cancel();
      pauseTimer = null;
    }
    Map<SiteTurns, List<JournalRecord>> bySite = new LinkedHashMap<>();
    for (JournalRecord entry : inbox.takeAll()) {
      bySite
          .computeIfAbsent(
              site(new String(entry.record().key(), UTF_8)), first -> new ArrayList<>())
          .add(entry);
    }
    Map<SiteTurns, Turn> turns = new LinkedHashMap<>();
    bySite.forEach(
        (site, records) -> {
          if (site.isFree()) {
            turns.put(site, site.begin(records));
          } else {
            site.keep(records);
          }
        });
    Queue<Turn> waiting = new ConcurrentLinkedQueue<>(turns.values());
    Runnable worker =
        () -> {
          for (Turn next = waiting.poll(); next != null; next = waiting.poll()) {
            next.run();
          }
        };
    boolean needsWorker = true;
    for (Map.Entry<SiteTurns, Turn> each : turns.entrySet()) {
      if (needsWorker) {
        workers.threads().execute(worker);
      }
      needsWorker = !each.getValue().endsWithin(WAIT_FOR_A_TURN);
      each.getKey().end(requireNonNull(bySite.get(each.getKey())));
    }
    bySite.keySet().forEach(this::tend);
  }

  /** The store's own tables, and the keys of holds, have a slash. */
  private static boolean mayNameASite(byte @Nullable [] key) {
    return key != null && key.length <= LONGEST_KEY && new String(key, UTF_8).indexOf('/') < 0;
  }

  private void tend(SiteTurns site) {
    site.tend();
    if (site.isBusy()) {
      busy.add(site);
      startTimer();
    } else {
      busy.remove(site);
    }
  }

  private void sweep() {
    sweeping = true;
    startTimer();
  }

  /** A timer that always ran would make an idle task commit all the time. */
  private void startTimer() {
    if (busyTimer == null) {
      busyTimer =
          requireNonNull(publisher)
              .context()
              .schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, nowMs -> goOn());
    }
  }

  private void goOn() {
    RestingClients.stayAwake();
    List.copyOf(busy).forEach(this::tend);
    sweeping = sweeping && new Discards(store()).step();
    if (!sweeping && busy.isEmpty()) {
      requireNonNull(busyTimer).cancel();
      busyTimer = null;
    }
  }

  private SiteTurns site(String id) {
    return sites.computeIfAbsent(
        id, absent -> new SiteTurns(id, store(), requireNonNull(publisher), workers, this::sweep));
  }

  private Store store() {
    return requireNonNull(store);
  }
}
