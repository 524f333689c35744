package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaExport;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.schemas.RecordSeal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Where a site's record is: in Kafka, or in an exported file. */
final class RecordOptions {
  private static final int FASTEST_DEFLATE = 1;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ID",
      description = "The site's id. Optional with --from.")
  @Nullable String siteId;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Read an exported record, with no broker.")
  @Nullable Path file;

  @Mixin EvidenceOptions evidence = new EvidenceOptions();

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  /**
   * A record in Kafka is first copied to a temporary file, so that it stands still while it is
   * read.
   */
  int use(Subcommand command, ToIntFunction<RecordFile> work) throws IOException {
    evidence.read(command);
    if (file != null) {
      RecordFile record = new RecordFile(file, file.toString());
      if (siteId != null && !siteId.equals(record.siteId())) {
        throw new Failure(
            file + " is the record of " + record.siteId() + ", not of " + siteId,
            "Check the file, or leave out the id.");
      }
      return work.applyAsInt(record);
    }
    if (siteId == null) {
      throw command.wrongCall("name a site's ID, or an exported record with --from");
    }
    try (ScratchFile copy = new ScratchFile()) {
      export(command, clusterOptions, siteId, copy.output(), FASTEST_DEFLATE);
      return work.applyAsInt(new RecordFile(copy, "the record of " + siteId));
    }
  }

  static RecordSeal export(
      Subcommand command, ClusterOptions options, String siteId, OutputStream out, int deflateLevel)
      throws IOException {
    try (Cluster cluster = options.connect(command);
        ProgressLine progress = new ProgressLine(command.err());
        RecordWriter record = new RecordWriter(out, siteId, Instant.now(), deflateLevel)) {
      return new KafkaExport(cluster, siteId, command::note, progress).writeTo(record);
    }
  }

  /** A time on the command line. Without an offset it is in the zone that the site had then. */
  static Instant time(Subcommand command, String option, String text, Past past) {
    Instant inUtc = command.time(option, text, ZoneOffset.UTC);
    if (inUtc.equals(command.time(option, text, ZoneOffset.MAX))) {
      return inUtc;
    }
    Site site = Optional.ofNullable(past.siteAt(inUtc)).orElseGet(past::lastSite);
    return site == null ? inUtc : command.time(option, text, site.timeZone().inJava());
  }
}
