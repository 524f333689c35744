package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.app.templates.AirportTemplate;
import dev.skymargin.app.templates.Templates;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.site.SiteSource;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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
      paramLabel = "airport|corridor|drone-region",
      description = "Default: airport.")
  String kind = "airport";

  @Override
  public Integer call() {
    if (code != null && !code.matches("[A-Za-z0-9][A-Za-z0-9-]{0,39}")) {
      throw wrongCall("CODE may hold letters, digits and -");
    }
    if (kind.equals("airport")) {
      if (code == null || runways == null) {
        throw wrongCall("an airport needs its CODE and --runways FILE");
      }
      return print(new AirportTemplate(code, runways));
    }
    if (!List.of("corridor", "drone-region").contains(kind) || runways != null) {
      throw wrongCall(
          "--kind is airport, corridor or drone-region, and only an airport takes --runways");
    }
    String name = requireNonNullElse(code, "my-" + kind);
    out()
        .print(
            Templates.text(kind)
                .formatted(name.toUpperCase(Locale.ROOT), name.toLowerCase(Locale.ROOT)));
    return 0;
  }

  /** An incomplete site is printed too, as it is the thing to fill in. */
  private int print(AirportTemplate airport) {
    out().print(airport.text());
    airport.notes().forEach(each -> note("Note: " + each + "."));
    if (!airport.gaps().isEmpty()) {
      throw new Failure(
          "the table lacks the " + String.join(", the ", airport.gaps()),
          "Fill them in from the AIP where the site says FILL-IN.");
    }
    remarkOn(Sites.parse(SiteSource.of("the new site", airport.text())), "");
    return 0;
  }
}
