package dev.skymargin.app.cli;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaImport;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.SignatureText;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Verify an exported record, and load it into a running monitor, which goes on from there.")
final class ImportCommand extends Subcommand {
  @Parameters(paramLabel = "RECORD", description = "A file that `export` wrote.")
  Path file = Path.of("");

  @Mixin EvidenceOptions evidence = new EvidenceOptions();

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    evidence.read(this);
    RecordFile record = new RecordFile(file, file.toString());
    Verification verified = evidence.requireVerified(record, "Nothing was imported.");
    note(VerificationText.headline(verified));
    SignatureText.lines(verified).forEach(this::note);
    Site site = new Past(record).lastSite();
    try (Cluster cluster = clusterOptions.connect(this);
        ProgressLine progress = new ProgressLine(err())) {
      new KafkaImport(cluster, record, verified.journal(), progress).run(site);
    }
    out()
        .println(
            record.siteId()
                + " is imported: "
                + Numbers.counted(verified.assessments(), "assessment")
                + ", "
                + Numbers.counted(verified.alerts(), "alert")
                + " and a journal of "
                + Numbers.whole(verified.journal().entries())
                + " entries");
    out().println("Last hash: " + verified.journal().lastHash());
    if (site == null) {
      note(
          "No version of the site is in force at the record's end. `site apply` watches it again.");
    }
    warnOfStandingAlerts(record);
    return 0;
  }

  /** Nobody is paged for them, so whoever imports must know. */
  private void warnOfStandingAlerts(RecordFile record) {
    Map<AlertKey, Alert> last = new LinkedHashMap<>();
    record.forEach(Alert.class, alert -> last.put(AlertKey.of(alert), alert));
    for (Alert alert : last.values()) {
      if (!AlertKey.clears(alert)) {
        note(
            "Warning: "
                + FigureValues.key(alert.getName(), alert.getSubject())
                + " stands at "
                + alert.getStatus()
                + ". Nobody is paged until that changes.");
      }
    }
  }
}
