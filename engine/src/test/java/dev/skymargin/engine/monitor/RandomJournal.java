package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.report;
import static dev.skymargin.engine.Driver.site;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Suspected;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;

/**
 * A simulated journal with all that can happen to a site: late and corrected records, losses,
 * silences, edits, a raise of the rules and a removal. The seed also sets its kind and its clock.
 */
public final class RandomJournal {
  private final List<JournalEntry> entries = new ArrayList<>();
  private final Random random;
  private final String zones;
  private final int kind;
  private final boolean live;
  private Instant now = START;
  private int load;

  private RandomJournal(long seed, String zones) {
    this.zones = zones;
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    kind = Math.floorMod(seed, 3);
    live = Math.floorMod(seed, 4) > 0;
  }

  /** {@code zones} are an airport's, which are costly. */
  public static List<JournalEntry> of(long seed, int steps, String zones) {
    RandomJournal journal = new RandomJournal(seed, zones);
    int raiseAt = journal.random.nextInt(steps / 3);
    journal.edit();
    for (int step = 0; step < steps; step++) {
      if (step == raiseAt) {
        journal.add(new RulesRaised(Rules.NEWEST.number()));
      }
      journal.step();
    }
    journal.add(new Tick());
    return journal.entries;
  }

  private void step() {
    int die = random.nextInt(1000);
    now =
        now.plusSeconds(
            die < 4 ? 86_400L * random.nextInt(20) : random.nextInt(die < 60 ? 20_000 : 50));
    die = random.nextInt(1000);
    if (die < 2) {
      add(new SiteRemoved());
      edit();
    } else if (die < 8) {
      edit();
    } else if (die < 20) {
      add(new LoadMarker(LoadStage.END, 1));
      load++;
      add(new LoadMarker(LoadStage.BEGIN, 1));
    } else if (die < 35) {
      Instant time = eventTime();
      add(
          Rejection.newBuilder()
              .setCount(1)
              .setTopic(
                  kind == 0 ? Topics.MOVEMENTS : pick(Topics.POSITION_REPORTS, Topics.DEVIATIONS))
              .setFrom(time.minusSeconds(random.nextInt(9000)))
              .setTo(time)
              .setSuspected(
                  random.nextInt(8) == 0 ? new Suspected(pick("a", "b"), "it is odd") : null)
              .build());
    } else if (die < 300) {
      add(new Tick(random.nextInt(3) == 0 ? true : null));
    } else {
      add(kind == 0 ? atAirport() : kind == 1 ? inCorridor() : inRegister());
    }
  }

  private void edit() {
    String settings =
        switch (kind) {
          case 0 ->
              AIRPORT.replace("zones: []", "zones: " + zones)
                  + "limits: {individual-risk: 1, movements: "
                  + pick("40", "90")
                  + "}\n";
          case 1 -> CORRIDOR.replace("rnp: 4", "rnp: " + pick("4", "10"));
          default -> DRONES + "limits: {registered/glider: " + pick("20", "50") + "}\n";
        };
    String windows = kind == 2 ? "" : "warmUp: 0\nwindows: " + pick("[6h, 2d]", "[1d, 9d]") + "\n";
    site(settings + windows + (live ? "" : EVENTS)).journalBodies().forEach(this::add);
  }

  private SpecificRecord atAirport() {
    Instant time = eventTime();
    Instant hour = Instant.ofEpochSecond(time.getEpochSecond() / 3600 * 3600);
    return switch (random.nextInt(20)) {
      case 0 -> landings(hour.minusSeconds(pick(3600, 86_400)), hour, random.nextInt(9));
      case 1 ->
          new ExpectedCount(
              hour.minusSeconds(3600), hour, (long) random.nextInt(30), "XTST", null, null, null);
      default ->
          landing(time, "A" + random.nextInt(60))
              .setOperation(pick(Operation.landing, Operation.takeoff))
              .setRunway(pick("09", "27"))
              .setType(pick("A320", "B77W", "C172"))
              .setId(random.nextInt(3) == 0 ? pick("", "row:") + random.nextInt(40) : null)
              .setCancelled(random.nextInt(20) == 0)
              .build();
    };
  }

  private SpecificRecord inCorridor() {
    String callsign = "A" + random.nextInt(25);
    String route = pick("A", "B", "C");
    return switch (random.nextInt(20)) {
      case 0 -> new Deviation(eventTime(), callsign, route, 40 * random.nextDouble(), null);
      case 1 ->
          HeightDeviation.newBuilder()
              .setTime(eventTime())
              .setCallsign(callsign)
              .setRoute(route)
              .setSeconds(random.nextDouble())
              .build();
      default ->
          report(eventTime(), callsign, route + pick("W", "G", "G", "E"))
              .setLevel(pick(340, 350))
              .build();
    };
  }

  private SpecificRecord inRegister() {
    Instant time = eventTime();
    String category = pick("glider", "rotorcraft");
    return random.nextInt(25) == 0
        ? new RegisterCount(time, category, (long) random.nextInt(60), "IT")
        : new Registration(
            time,
            "R" + random.nextInt(80),
            category,
            "IT",
            pick(RegisterAction.register, RegisterAction.register, RegisterAction.withdraw),
            random.nextBoolean() ? null : time.plusSeconds(random.nextInt(500_000)));
  }

  private Instant eventTime() {
    return now.minusSeconds(random.nextInt(random.nextInt(10) == 0 ? 400_000 : 200));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private void add(SpecificRecord content) {
    JournalEntry entry = Entries.of("test", now, content);
    // A feed goes on during a load.
    boolean loaded = load % 3 != 1 && entries.size() % 4 > 0;
    entry.setLoad(loaded || content instanceof LoadMarker ? "load " + load : null);
    entry.setFile("log.csv");
    entries.add(entry);
  }
}
