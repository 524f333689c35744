package dev.skymargin.app.cli;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.WholeFile;
import dev.skymargin.engine.replay.Integrity;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.RecordSeal;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Write a site's journal, assessments, alerts and checkpoints to one Avro file.")
final class ExportCommand extends Subcommand {
  private static final int USUAL_DEFLATE = 6;

  @Parameters(index = "0", paramLabel = "ID", description = "The site's id.")
  String siteId = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "The file to write.")
  Path file = Path.of("");

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    RecordSeal seal =
        WholeFile.write(
            file, out -> RecordOptions.export(this, clusterOptions, siteId, out, USUAL_DEFLATE));
    out()
        .println(
            Terminal.safe(
                file
                    + ": "
                    + Numbers.counted(seal.getAssessments(), "assessment")
                    + ", "
                    + Numbers.counted(seal.getAlerts(), "alert")
                    + " and a journal of "
                    + Numbers.whole(seal.getEntries())
                    + " entries"));
    // An auditor should learn of a broken record today, not in the year that it is needed.
    RecordFile record = new RecordFile(file, file.toString());
    Integrity.of(record, null).require(record);
    out().println("Last hash: " + seal.getLastHash());
    note(
        "Keep that hash elsewhere: `replay --verify --expect-hash` then shows that the record was"
            + " not rewritten.");
    return 0;
  }
}
