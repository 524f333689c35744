package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.site.SiteSource;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "new", description = "Print a commented site file to start from. Needs no broker.")
final class NewSiteCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "CODE",
      description =
          "The airport's ident in OurAirports, such as LFBO; or a name for another kind of site.")
  @Nullable String code;

  @Option(
      names = "--runways",
      paramLabel = "FILE",
      description = "The runways.csv of OurAirports, gzipped or not.")
  @Nullable Path runways;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      completionCandidates = KindNames.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  String kind = new KindNames().iterator().next();

  static final class KindNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return SiteKind.all().stream().map(SiteKind::name).iterator();
    }
  }

  @Override
  public Integer call() {
    if (code != null && !code.matches("[A-Za-z0-9][A-Za-z0-9-]{0,39}")) {
      throw wrongCall("CODE may hold letters, digits and -");
    }
    if (SiteKind.all().stream().noneMatch(each -> each.name().equals(kind))) {
      throw wrongCall("--kind must be one of " + String.join(", ", new KindNames()));
    }
    Pages.NewSite site;
    try {
      site =
          Sites.pages(kind)
              .newSite(kind, code, runways == null ? null : new ReferenceFile(runways));
    } catch (IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
    // An incomplete site is printed too, as it is the thing to fill in.
    out().print(site.text());
    site.notes().forEach(each -> note("Note: " + each + "."));
    if (site.problem() != null) {
      List<String> lines = site.problem().lines().toList();
      throw new Failure(lines.get(0), lines.get(1));
    }
    if (runways != null) {
      remarkOn(Sites.parse(SiteSource.of("the new site", site.text())), "");
    }
    return 0;
  }
}
