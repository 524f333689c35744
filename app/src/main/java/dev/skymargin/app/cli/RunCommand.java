package dev.skymargin.app.cli;

import dev.skymargin.app.server.Monitor;
import dev.skymargin.app.server.MonitorSettings;
import dev.skymargin.app.server.feeds.Feed;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description =
        "Run the monitor, with its own broker and schema registry unless you name others.")
final class RunCommand extends Subcommand {
  @Parameters(
      paramLabel = "SITE",
      arity = "0..*",
      description = "Site files to apply at the start, if they are new or have changed.")
  List<Path> siteFiles = List.of();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where everything is stored. Default: ${DEFAULT-VALUE}.")
  Path dataDirectory = Path.of("skymargin-data");

  @Option(
      names = "--feeds",
      paramLabel = "FILE",
      description = "Drop folders and SBS-1, JSON and ASTERIX feeds to read; see docs/feeds.md.")
  @Nullable Path feeds;

  @Option(
      names = "--signing-key",
      paramLabel = "FILE",
      description =
          "The Ed25519 key, as PEM, that signs checkpoints: the same for all copies. Or set"
              + " SKYMARGIN_SIGNING_KEY. Default: one that is made in the data directory.")
  @Nullable String signingKey;

  @Mixin ServerOptions server = new ServerOptions();

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Of the topics, if they are new. It cannot change later. Default: ${DEFAULT-VALUE}.")
  int partitions = ServerOptions.PARTITIONS;

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    if (partitions < 1 || partitions > 1000) {
      throw wrongCall("--partitions must be between 1 and 1000");
    }
    String keyFile = ServerOptions.orVariable(signingKey, "SKYMARGIN_SIGNING_KEY");
    MonitorSettings settings =
        server
            .settings(this, dataDirectory, clusterOptions.settings(), partitions)
            .withSigningKey(keyFile == null ? null : Path.of(keyFile))
            .withFeeds(feeds == null ? List.of() : Feed.readAll(feeds));
    ServerOptions.serve(this, settings, readSites(siteFiles), Monitor::awaitEnd, () -> {});
    return 0;
  }
}
