package dev.skymargin.app.cli;

import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Format;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How figures are printed, and which status fails the command. */
final class FigureOptions {
  private static final int TRIPPED = 3;

  /** The least status that trips. */
  enum FailOn {
    WARNING(Status.WARNING),
    UNKNOWN(Status.UNKNOWN),
    BREACH(Status.BREACH);

    private final Status least;

    FailOn(Status least) {
      this.least = least;
    }

    /** A gate that damaged traffic can pass would be a false green. */
    boolean isTrippedBy(Assessment site) {
      return Statuses.SEVERITY.compare(site.getStatus(), least) >= 0 || Doubts.mayHideBreach(site);
    }
  }

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Option(
      names = "--all",
      description =
          "Show every term in the table, with the zones and the windows that only show a trend.")
  boolean all;

  @Option(
      names = "--fail-on",
      paramLabel = "warning|unknown|breach",
      description =
          "Exit with 3 at this status or a worse one. A figure that may hide a breach trips"
              + " breach too.")
  @Nullable FailOn failOn;

  /** Prints the figures, and gives the exit code. */
  int print(Assessment assessment, PrintWriter out) {
    format.print(assessment, all, out);
    return exitCode(List.of(assessment));
  }

  int exitCode(List<Assessment> sites) {
    return failOn != null && sites.stream().anyMatch(failOn::isTrippedBy) ? TRIPPED : 0;
  }
}
