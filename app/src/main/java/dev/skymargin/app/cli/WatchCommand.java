package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.output.Format;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "watch", description = "Print alerts as they come, one a line.")
final class WatchCommand extends Subcommand {
  /**
   * Silence must mean that nothing changed, so the broker is asked this often whether it is there.
   */
  private static final Duration CHECK_EVERY = Duration.ofSeconds(2);

  @Parameters(arity = "0..1", paramLabel = "ID", description = "Only this site's.")
  @Nullable String siteId;

  @Option(names = "--from-start", description = "Begin with all past alerts.")
  boolean fromStart;

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    try (Cluster cluster = clusterOptions.connect(this);
        TopicReader alerts = new TopicReader(cluster, Topics.ALERTS)) {
      Set<String> known = new SiteCatalog(cluster).list().keySet();
      if (siteId != null && !known.contains(siteId)) {
        throw SiteCatalog.unknownSite(siteId, known);
      }
      if (!fromStart) {
        alerts.skipToEnd();
      }
      note("Watching for alerts. Ctrl-C ends it.");
      format.printAlertHeader(out());
      TopicReader.Visitor print =
          record -> {
            if (siteId == null || siteId.equals(record.key())) {
              format.print(cluster.codec().read(Topics.ALERTS, record.value(), Alert.class), out());
            }
          };
      if (fromStart && cluster.hasTopic(Topics.IMPORTED_ALERTS)) {
        try (TopicReader imported = new TopicReader(cluster, Topics.IMPORTED_ALERTS)) {
          imported.readToEnd(print);
        }
      }
      follow(alerts, print);
    }
    return 0;
  }

  private void follow(TopicReader alerts, TopicReader.Visitor print) {
    boolean lost = false;
    while (!out().checkError()) {
      try {
        alerts.readToEnd(print);
        if (lost) {
          note("Kafka is back. No alert was missed.");
        }
        lost = false;
      } catch (Failure e) {
        if (!lost) {
          note("Warning: Kafka does not answer, so no alert can arrive. Still trying.");
        }
        lost = true;
      }
      for (Instant until = Instant.now().plus(CHECK_EVERY); Instant.now().isBefore(until); ) {
        alerts.poll(print);
      }
    }
  }
}
