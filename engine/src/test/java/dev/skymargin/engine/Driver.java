package dev.skymargin.engine;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Tick;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Drives one site's monitor in memory, entry by entry, and keeps all that it says. */
public final class Driver implements SiteMonitor.Output {
  public static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  public static final String AIRPORT =
      """
      id: test
      kind: airport
      airport: [XTST, TST]
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      points: [{name: school, lat: 45.001, lon: 12.045}]
      zones: []
      """;

  /** The gates are a degree of longitude, 60.108 NM, from the other fixes. */
  public static final String CORRIDOR =
      """
      id: test
      kind: corridor
      rnp: 4
      levels: {from: 290, to: 410}
      routes:
        - {name: A, gate: AG, fixes: [{name: AW, lat: 0, lon: 0}, {name: AG, lat: 0, lon: 1}, {name: AE, lat: 0, lon: 2}]}
        - {name: B, gate: BG, fixes: [{name: BW, lat: 0.5, lon: 0}, {name: BG, lat: 0.5, lon: 1}, {name: BE, lat: 0.5, lon: 2}]}
        - {name: C, gate: CG, fixes: [{name: CW, lat: 1, lon: 0}, {name: CG, lat: 1, lon: 1}, {name: CE, lat: 1, lon: 2}]}
      """;

  public static final String DRONES =
      """
      id: test
      kind: drone-region
      region: IT
      areaKm2: 302073
      drones: [matrice-600-pro]
      """;

  public static final String EVENTS = "clock: events\n";

  public final List<JournalEntry> journal = new ArrayList<>();
  public final List<Assessment> assessments = new ArrayList<>();

  /** Those that a record has. */
  public final List<Assessment> kept = new ArrayList<>();

  public final List<Alert> alerts = new ArrayList<>();

  public final List<EventTopic.Event> events = new ArrayList<>();
  private final Store store;
  private SiteMonitor monitor;
  private Instant wallClock = START;
  private long offset;
  private @Nullable List<String> warnings;

  public Driver(String yaml) {
    this(yaml, new MemoryStore());
  }

  public Driver(String yaml, Store store) {
    this(yaml, store, Rules.NEWEST);
  }

  private Driver(Store store, Instant wallClock, long offset) {
    this.store = new WriteBehind(store);
    this.wallClock = wallClock;
    this.offset = offset;
    restart();
  }

  /** A journal as the release with these rules would begin it. */
  public Driver(String yaml, Store store, Rules rules) {
    this.store = new WriteBehind(store);
    restart();
    if (rules != Rules.FIRST) {
      send(new RulesRaised(rules.number()));
    }
    apply(yaml);
  }

  /**
   * A steady live site, ticked each minute until it is kept for its age, by a release that gave a
   * warning from one minute until another.
   */
  public static Driver warnedAtMinutes(Rules rules, int from, int until) {
    Driver driver =
        new Driver(DRONES + "limits: {registered/glider: 20000}\n", new MemoryStore(), rules);
    for (int at = 0; at <= until + 50; at++) {
      driver.warnings = at >= from && at < until ? List.of("as it once warned") : List.of();
      driver.at(minute(at)).send(new RegisterCount(minute(at), "glider", 10_000L, "IT")).tick();
    }
    return driver;
  }

  public static Site site(String yaml) {
    return Sites.parse(SiteSource.of("site.yaml", yaml));
  }

  public static Instant minute(long minutes) {
    return START.plusSeconds(60 * minutes);
  }

  public static Instant hour(long hours) {
    return minute(60 * hours);
  }

  public static Movement.Builder landing(Instant time, String callsign) {
    return Movement.newBuilder()
        .setTime(time)
        .setOperation(Operation.landing)
        .setAirport("XTST")
        .setRunway("27")
        .setCallsign(callsign)
        .setType("A320");
  }

  public static MovementCount landings(Instant from, Instant to, long count) {
    return new MovementCount(from, to, Operation.landing, count, "XTST", "27", null, "A320", null);
  }

  /** A second source's word that nothing has left, so that landings alone are in no doubt. */
  public static ExpectedCount noTakeoffs() {
    return new ExpectedCount(
        hour(-24 * 400), hour(24 * 400), 0L, "XTST", null, Operation.takeoff, null);
  }

  public static PositionReport.Builder report(Instant time, String callsign, String fix) {
    return PositionReport.newBuilder()
        .setTime(time)
        .setCallsign(callsign)
        .setFix(fix)
        .setLevel(350)
        .setType("B763");
  }

  public static Figure figure(Assessment assessment, String label, String window) {
    return assessment.getFigures().stream()
        .filter(
            figure ->
                figure.getWindow().equals(window)
                    && label.equals(
                        figure.getName()
                            + (figure.getSubject() == null ? "" : "/" + figure.getSubject())))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no figure " + label + " in " + window));
  }

  public static OperatorAction answer(Alert alert, ActionKind kind, @Nullable Instant until) {
    return new OperatorAction(
        alert.getSite(),
        START,
        kind,
        "desk 1",
        "seen",
        until,
        alert.getId(),
        alert.getName(),
        alert.getSubject(),
        alert.getWindow(),
        alert.getStatus(),
        alert.getJournalOffset(),
        null);
  }

  public void act(Instant now, OperatorAction action) {
    wallClock = now;
    action.setAt(now);
    append(Entries.of("test", now, action));
  }

  public Driver apply(String yaml) {
    return send(site(yaml).journalBodies());
  }

  public Driver send(SpecificRecord... bodies) {
    return send(List.of(bodies));
  }

  public Driver send(List<? extends SpecificRecord> bodies) {
    for (SpecificRecord body : bodies) {
      append(Entries.of("test", wallClock, body));
    }
    return this;
  }

  /** As one load of a file. */
  public Driver load(String load, String file, SpecificRecord... bodies) {
    for (SpecificRecord body : bodies) {
      JournalEntry entry = Entries.of("test", wallClock, body);
      entry.setLoad(load);
      entry.setFile(file);
      append(entry);
    }
    return this;
  }

  private void append(JournalEntry entry) {
    journal.add(entry);
    monitor.apply(offset++, entry);
  }

  /** An entry that cannot be decoded. It is not in {@link #journal}. */
  public void garble() {
    monitor.skip(offset++, ByteBuffer.allocate(1));
  }

  /** Drops all that the monitor held in memory, as a crash or a rebalance does. */
  public void restart() {
    store.settle();
    monitor = new SiteMonitor("test", store, Sites::parse, this);
  }

  /** Another monitor that goes on from a copy of this one's state. */
  public Driver fork() {
    store.settle();
    Store copy = new MemoryStore();
    store.scan(
        new byte[0],
        new byte[] {-1},
        (key, value) -> {
          copy.put(key, value);
          return true;
        });
    return new Driver(copy, wallClock, offset);
  }

  public Driver at(Instant now) {
    wallClock = now;
    return this;
  }

  public Assessment tickAt(Instant now) {
    return at(now).tick();
  }

  public Assessment tick() {
    send(new Tick());
    return assessments.get(assessments.size() - 1);
  }

  /** Assesses, and gives a figure of the alerting window. */
  public Figure figure(String label) {
    Assessment assessment = tick();
    return figure(assessment, label, assessment.getAlertOn().get(0));
  }

  public Double value(String label) {
    return figure(label).getValue();
  }

  public int storedKeys() {
    store.settle();
    List<byte[]> keys = new ArrayList<>();
    store.scan(new byte[0], new byte[] {-1}, (key, value) -> keys.add(key));
    return keys.size();
  }

  @Override
  public Assessment worded(Assessment assessment) {
    if (warnings != null) {
      assessment.setWarnings(warnings);
    }
    return assessment;
  }

  @Override
  public void assessment(Assessment assessment) {
    assessments.add(assessment);
    kept.add(assessment);
  }

  @Override
  public void peak(Assessment assessment) {
    kept.add(assessment);
  }

  @Override
  public void passing(Assessment assessment) {
    assessments.add(assessment);
  }

  @Override
  public void event(EventTopic.Event event) {
    events.add(event);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }
}
