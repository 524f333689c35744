package dev.skymargin.app.cli;

import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.kind.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "assess", description = "Compute a site's figures from files, with no broker.")
final class AssessCommand extends LoadCommand {
  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "The figures at this time. Default: that of the latest record.")
  @Nullable String asOf;

  @Override
  LoadResult load(Site site, SiteFiles opened, ProgressLine progress) {
    return LoadResult.of(opened, offline(site, asOf), progress);
  }
}
