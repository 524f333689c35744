package dev.skymargin.app.cli;

import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Ranking;
import dev.skymargin.engine.kind.Site;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "assess",
    description =
        "Compute a site's figures from files, with no broker. With several site files, rank them.")
final class AssessCommand extends LoadCommand {
  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "The figures at this time. Default: that of the latest record.")
  @Nullable String asOf;

  @Override
  public Integer call() {
    List<Path> siteFiles =
        Stream.concat(Stream.of(siteFile), files.stream().filter(AssessCommand::isSite)).toList();
    if (siteFiles.size() == 1) {
      return super.call();
    }
    List<Path> traffic = files.stream().filter(file -> !isSite(file)).toList();
    if (traffic.isEmpty()) {
      throw wrongCall("give the traffic's FILE after the site files");
    }
    requireNoPipe(traffic, "each site reads the traffic anew");
    List<Site> sites = siteFiles.stream().map(Subcommand::readSite).toList();
    List<Ranking.Entry> entries = new ArrayList<>();
    for (int i = 0; i < sites.size(); i++) {
      note(siteFiles.get(i) + ":");
      entries.add(
          new Ranking.Entry(siteFiles.get(i).toString(), assess(sites.get(i), traffic, asOf)));
      err().println();
    }
    Ranking.print(entries, figures.format, figures.all, out());
    return figures.exitCode(entries.stream().map(Ranking.Entry::site).toList());
  }

  private static boolean isSite(Path file) {
    return file.toString().matches("(?is).*\\.ya?ml");
  }

  @Override
  LoadResult load(Site site, SiteFiles opened, ProgressLine progress) {
    return LoadResult.of(opened, offline(site, asOf), progress);
  }
}
