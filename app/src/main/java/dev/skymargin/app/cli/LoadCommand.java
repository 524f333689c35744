package dev.skymargin.app.cli;

import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.engine.kind.Site;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * What {@code assess} and {@code ingest} share: a site and its files in, figures and a summary out.
 */
abstract class LoadCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "SITE", description = "The site file.")
  Path siteFile = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "Traffic as CSV, XLSX, JSON or Parquet, or a recording of SBS-1, aircraft.json, OpenSky"
              + " or ASTERIX; gzipped, zipped or not. - is standard input.")
  List<Path> files = List.of();

  @Mixin FigureOptions figures = new FigureOptions();

  abstract LoadResult load(Site site, SiteFiles opened, ProgressLine progress);

  @Override
  public Integer call() {
    Site site = readSite(siteFile);
    try (SiteFiles opened = new SiteFiles(site, files)) {
      LoadResult result = load(site, opened, new ProgressLine(err()));
      result.account().forEach(line -> err().println(Terminal.safe(line)));
      err().println();
      int code = figures.print(result.assessment(), out());
      if (figures.format == Format.TABLE) {
        err().println();
      } else {
        VerdictText.ofLoad(result.assessment()).forEach(this::note);
      }
      result.summary().forEach(line -> err().println(Terminal.safe(line)));
      return code;
    }
  }
}
