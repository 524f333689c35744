package dev.skymargin.app.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Resources;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.InputProducer;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.server.Monitor;
import dev.skymargin.app.server.http.Guide;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Feeds a running monitor with simulated traffic for five sites, guides a visitor through it, and
 * prints its alerts.
 */
public final class Demo {
  private static final String AIRPORT = "toulouse";
  private static final String CORRIDOR = "santiago-lima";
  private static final String DRONES = "italy";
  private static final String AIRSPACE = "biscay";
  private static final String THINNING = "lakeside";
  private static final Map<String, String> PEOPLE =
      Map.of(AIRPORT, "simulated-town.asc", DRONES, "simulated-city.asc");
  private static final Duration HISTORY = Duration.ofDays(45);

  private static final Duration POSITIONS = Duration.ofMinutes(90);

  // Seconds after the history is loaded.
  private static final int THINS_FROM = 10;
  private static final int BUST_AT = 30;
  private static final int FREIGHTERS_AT = 45;

  /** Of the time at a wrong level that the corridor can bear: enough for a warning. */
  private static final double BUST_SHARE = 0.88;

  private final Monitor monitor;
  private final Cluster cluster;
  private final PrintWriter out;
  private final Consumer<String> notes;
  private final SimulatedRegister register = new SimulatedRegister(Instant.now());
  private final ThinningFeed feed = new ThinningFeed(Instant.now());

  private final SimulatedEnRoute enRoute =
      new SimulatedEnRoute(Instant.now().truncatedTo(ChronoUnit.SECONDS));
  private String tracked = "None has been counted yet.";
  private String bust = "None has been reported yet.";
  private String loss = "None has been found yet.";
  private String freight = "Their log has not come yet.";

  public Demo(Monitor monitor, PrintWriter out, Consumer<String> notes) {
    this.monitor = monitor;
    this.out = out;
    this.notes = notes;
    cluster = monitor.cluster();
  }

  /**
   * They start on the events clock, so that their past is assessed day by day and charts have it.
   */
  public static List<Site> sites() {
    return Stream.of(AIRPORT, CORRIDOR, DRONES, AIRSPACE, THINNING)
        .map(id -> site(id, false))
        .toList();
  }

  /** Returns when the monitor is closed. */
  public void run() {
    monitor.show(guide(List.of()));
    notes.accept("Loading " + HISTORY.toDays() + " days of simulated traffic.");
    long minute = Instant.now().getEpochSecond() / 60;
    long firstMinute = minute - HISTORY.toMinutes();
    List<SpecificRecord> corridorPast =
        new ArrayList<>(SimulatedFlights.passings(firstMinute, minute));
    corridorPast.addAll(SimulatedFlights.nilReturns(Instant.ofEpochSecond(60 * minute)));
    load(site(AIRPORT, false), SimulatedFlights.movements(firstMinute, minute));
    load(site(CORRIDOR, false), corridorPast);
    load(site(DRONES, false), register.counts());
    load(site(AIRSPACE, false), enRoute.past(POSITIONS));
    Site airport = site(AIRPORT, true);
    Assessment corridor = load(site(CORRIDOR, true), List.of());
    Format.TABLE.print(
        List.of(
            load(airport, List.of()),
            corridor,
            load(site(DRONES, true), List.of()),
            load(site(AIRSPACE, true), List.of()),
            load(site(THINNING, false), feed.goodWeeks())),
        out);
    notes.accept(
        "\n"
            + "The dashboard has a guide to the next minute. Alerts follow here as they come;"
            + " Ctrl-C ends the demo.");
    play(
        airport,
        minute,
        Snapshot.of(corridor, corridor.getAlertOn().get(0)).amount("wrong-level-time-left", null));
  }

  private void play(Site airport, long firstMinute, double bearableS) {
    try (InputProducer producer = new InputProducer(cluster);
        TopicReader said =
            new TopicReader(cluster, Topics.ALERTS, Topics.JOURNAL, Topics.SEPARATION_LOSSES)
                .skipToEnd()) {
      Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      SimulatedSky sky = new SimulatedSky(start);
      long minute = firstMinute;
      for (long second = 0; !monitor.endsWithin(Duration.ZERO); said.poll(this::hear)) {
        Instant now = Instant.now();
        if (now.isBefore(start.plusSeconds(second))) {
          continue;
        }
        long due = Math.max(minute, now.getEpochSecond() / 60);
        SimulatedFlights.passings(minute, due).forEach(producer::send);
        minute = due;
        sky.until(second).forEach(producer::send);
        enRoute.until(now).forEach(producer::send);
        register.nextSecond(now).forEach(producer::send);
        if (second >= THINS_FROM) {
          feed.nextDay().forEach(producer::send);
        }
        if (second == BUST_AT) {
          double seconds = Math.rint(10 * BUST_SHARE * bearableS) / 10;
          producer.send(SimulatedFlights.levelBust(now, seconds));
          bust = "Reported: " + Decimals.shortest(seconds) + " s at the wrong level.";
        }
        if (second == FREIGHTERS_AT) {
          List<SpecificRecord> log = SimulatedFlights.freighters(now);
          load(airport, log);
          freight = "Their log has come: " + Numbers.counted(log.size(), "movement") + ".";
        }
        monitor.show(guide(sky.aircraft()));
        second++;
      }
    }
  }

  /** Prints an alert, and notes a movement or a loss of separation that has been found. */
  private void hear(ConsumerRecord<String, byte[]> record) {
    if (record.topic().equals(Topics.ALERTS)) {
      Format.TABLE.print(cluster.codec().read(Topics.ALERTS, record.value(), Alert.class), out);
    } else if (record.topic().equals(Topics.SEPARATION_LOSSES)) {
      Encounter found = cluster.codec().read(record.topic(), record.value(), Encounter.class);
      loss =
          "Found: "
              + found.getFirst().getCallsign()
              + " and "
              + found.getSecond().getCallsign()
              + ", "
              + Decimals.rough(found.getHorizontalNm())
              + " NM and "
              + Decimals.readable(found.getVerticalFt())
              + " ft apart.";
    } else if (AIRPORT.equals(record.key())) {
      SpecificRecord content =
          Entries.content(cluster.codec().read(Topics.JOURNAL, record.value(), JournalEntry.class));
      if (content instanceof Tracked found && found.getEvent() instanceof Movement movement) {
        tracked =
            "Counted: "
                + movement.getCallsign()
                + (movement.getOperation() == Operation.landing ? " landed on " : " took off from ")
                + requireNonNullElse(movement.getRunway(), "a runway")
                + ".";
      }
    }
  }

  private Guide guide(List<Guide.Aircraft> aircraft) {
    return new Guide(
        List.of(
            new Guide.Step(
                "Aircraft become movements",
                "Only positions come in. The tracker finds each landing and take-off, and its"
                    + " runway.",
                AIRPORT,
                "picture",
                tracked),
            new Guide.Step(
                "The town below",
                "The contours say where the risk falls, and the F–N curve how often a crash would"
                    + " kill many.",
                AIRPORT,
                "people",
                "The town is made up."),
            new Guide.Step(
                "Drones over a city",
                "A rush of registrations raises the collision rate, and with it the risk on the"
                    + " ground.",
                DRONES,
                "ground",
                register.news()),
            new Guide.Step(
                "A level bust",
                "A few seconds at the wrong level use up most of a corridor's target.",
                CORRIDOR,
                "history",
                bust),
            new Guide.Step(
                "A loss of separation",
                "Every pair of aircraft is followed. Open the one that came too close, and see it"
                    + " from above and from the side.",
                AIRSPACE,
                "encounters",
                loss),
            new Guide.Step(
                "A feed thins",
                "Lost flights make a site look safer. It turns UNKNOWN once they could hide a"
                    + " breach.",
                THINNING,
                "history",
                feed.news()),
            new Guide.Step(
                "A breach, and its remedy",
                "Night freighters take the school past its limit. See why, and try what would mend"
                    + " it.",
                AIRPORT,
                "insight",
                freight)),
        aircraft);
  }

  /** Applies a site, gives it some records in order, and waits for its figures. */
  private Assessment load(Site site, List<SpecificRecord> records) {
    try (KafkaLoad load = new KafkaLoad(cluster, site, ProgressLine.unheard())) {
      load.begin();
      for (int i = 0; i < records.size(); i++) {
        load.accept(records.get(i), "simulated", i + 1);
      }
      return requireNonNull(load.finish().getAssessment());
    }
  }

  private static Site site(String id, boolean live) {
    String text = Resources.text(Demo.class, id + ".yaml");
    Map<String, byte[]> files = new HashMap<>();
    files.put(
        SiteSource.SITE_FILE,
        (live || id.equals(THINNING) ? text : text + "clock: events\n").getBytes(UTF_8));
    Optional.ofNullable(PEOPLE.get(id))
        .ifPresent(file -> files.put(file, Resources.bytes(Demo.class, file)));
    return Sites.parse(SiteSource.of(id + ".yaml", files));
  }
}
