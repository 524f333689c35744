package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
          "The airport's ICAO or IATA code, such as EGKK; or a name for another kind of site.")
  @Nullable String code;

  @Option(
      names = "--runways",
      paramLabel = "FILE",
      description = "The runways.csv of OurAirports, in place of the built-in table.")
  @Nullable Path runways;

  @Option(
      names = "--point",
      paramLabel = "NAME=LAT,LON",
      description = "A place to watch near an airport, such as school=51.15,-0.13.")
  List<String> points = List.of();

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
    if (code != null && !code.matches(Pages.CODE)) {
      throw wrongCall("CODE may hold letters, digits and -");
    }
    if (SiteKind.all().stream().noneMatch(each -> each.name().equals(kind))) {
      throw wrongCall("--kind must be one of " + String.join(", ", new KindNames()));
    }
    Pages.NewSite site;
    try {
      site =
          Sites.pages(kind)
              .newSite(
                  kind,
                  code,
                  points.stream().map(NewSiteCommand::place).toList(),
                  runways == null ? null : new ReferenceFile(runways));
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
    if (runways != null || !points.isEmpty()) {
      remarkOn(Sites.parse(SiteSource.of("the new site", site.text())), "");
    }
    return 0;
  }

  private static Pages.Place place(String text) {
    Matcher parts =
        Pattern.compile("(.+)=(-?\\d{1,2}(?:\\.\\d+)?), ?(-?\\d{1,3}(?:\\.\\d+)?)").matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "write a --point as NAME=LAT,LON in degrees, like school=51.15,-0.13");
    }
    return new Pages.Place(
        parts.group(1),
        new GeoPoint(Double.parseDouble(parts.group(2)), Double.parseDouble(parts.group(3))));
  }
}
