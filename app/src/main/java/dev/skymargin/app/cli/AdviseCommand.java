package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.AdviceText;
import dev.skymargin.app.output.Format;
import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.kind.Site;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "advise",
    description =
        "Say how much more traffic a site can take, or what would bring it back within its limits."
            + " It changes nothing.")
final class AdviseCommand extends Subcommand {
  @Mixin SiteOrId start = new SiteOrId();

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Override
  public Integer call() {
    AdviceText.print(start.files.isEmpty() ? ofRunningSite() : ofFiles(), format, out());
    return 0;
  }

  private Advice ofFiles() {
    Site read = readSite(Path.of(start.site));
    return Adviser.advise(read, assess(read, start.files, null));
  }

  private Advice ofRunningSite() {
    SiteOrId.Running running = start.running(this);
    if (!running.isAssessed()) {
      throw new Failure(
          "no monitor has assessed this version of " + start.site + " yet",
          "Start `skymargin run`, and try again.");
    }
    return Adviser.advise(running.site(), running.present());
  }
}
