package dev.skymargin.app.demo;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Resources;
import dev.skymargin.app.cluster.Cluster;
import dev.skymargin.app.cluster.InputProducer;
import dev.skymargin.app.cluster.KafkaLoad;
import dev.skymargin.app.cluster.TopicReader;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.server.Monitor;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Claims;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Topics;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Feeds a running monitor with simulated traffic for three sites, and prints what it says. */
public final class Demo {
  private static final List<String> SITE_FILES =
      List.of("toulouse.yaml", "santiago-lima.yaml", "italy.yaml");
  private static final Duration HISTORY = Duration.ofDays(45);

  private final Monitor monitor;
  private final PrintWriter out;
  private final Consumer<String> notes;

  public Demo(Monitor monitor, PrintWriter out, Consumer<String> notes) {
    this.monitor = monitor;
    this.out = out;
    this.notes = notes;
  }

  /**
   * They start on the events clock, so that their past is assessed day by day and charts have it.
   */
  public static List<Site> sites() {
    return SITE_FILES.stream().map(file -> site(file, "clock: events\n")).toList();
  }

  /** Returns when the monitor is closed. */
  public void run() {
    Cluster cluster = monitor.cluster();
    SimulatedRegister register = new SimulatedRegister(Instant.now());
    long minute = minuteNow();
    notes.accept("Loading " + HISTORY.toDays() + " days of simulated traffic.");
    try (InputProducer producer = new InputProducer(cluster);
        TopicReader alerts = new TopicReader(cluster, Topics.ALERTS)) {
      List<SpecificRecord> history =
          new ArrayList<>(SimulatedFlights.between(minute - HISTORY.toMinutes(), minute));
      history.addAll(register.counts());
      load(cluster, sites(), history);
      List<Site> live = SITE_FILES.stream().map(file -> site(file, "")).toList();
      Format.TABLE.print(load(cluster, live, List.of()), out);
      alerts.skipToEnd();
      notes.accept(
          "\n"
              + "A simulated rush of drone registrations begins. Alerts follow as they come; Ctrl-C"
              + " ends the demo.");
      for (Instant next = Instant.now(); !monitor.endsWithin(Duration.ZERO); ) {
        if (!Instant.now().isBefore(next)) {
          next = Instant.now().plusSeconds(1);
          long due = Math.max(minute, minuteNow());
          SimulatedFlights.between(minute, due).forEach(producer::send);
          minute = due;
          register.nextSecond(Instant.now()).forEach(producer::send);
        }
        alerts.poll(
            record ->
                Format.TABLE.print(
                    cluster.codec().read(Topics.ALERTS, record.value(), Alert.class), out));
      }
    }
  }

  /** Applies the sites, gives each its records in order, and waits for its figures. */
  private static List<Assessment> load(
      Cluster cluster, List<Site> sites, List<SpecificRecord> records) {
    List<Assessment> figures = new ArrayList<>();
    for (Site site : sites) {
      try (KafkaLoad load =
          new KafkaLoad(cluster, site, new ProgressLine(new PrintWriter(Writer.nullWriter())))) {
        load.begin();
        Set<String> claims = site.claims();
        for (int i = 0; i < records.size(); i++) {
          if (claims.contains(Claims.of(records.get(i)))) {
            load.accept(records.get(i), "simulated", i + 1);
          }
        }
        figures.add(requireNonNull(load.finish().getAssessment()));
      }
    }
    return figures;
  }

  private static long minuteNow() {
    return Instant.now().getEpochSecond() / 60;
  }

  private static Site site(String file, String moreKeys) {
    return Sites.parse(SiteSource.of(file, Resources.text(Demo.class, file) + moreKeys));
  }
}
