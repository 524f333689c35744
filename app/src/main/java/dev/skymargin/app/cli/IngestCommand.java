package dev.skymargin.app.cli;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.kind.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "ingest",
    description = "Send a site and its files to a running monitor, and print the result.")
final class IngestCommand extends LoadCommand {
  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  LoadResult load(Site site, SiteFiles opened, ProgressLine progress) {
    try (Cluster cluster = clusterOptions.connect(this);
        KafkaLoad load = new KafkaLoad(cluster, site, progress)) {
      return LoadResult.of(opened, load.begin(), progress);
    }
  }
}
