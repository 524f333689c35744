package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.kafka.Authors;
import dev.skymargin.schemas.Authorship;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who changes a site from the command line, and why. */
final class AuthorOptions {
  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why, for the journal and the report.")
  String reason = "none was given on the command line";

  @Option(
      names = "--author",
      paramLabel = "NAME",
      description = "The journal marks it as only claimed. Default: your user name.")
  @Nullable String author;

  Authorship authorship(Subcommand command) {
    return command.orWrongCall(
        () ->
            Authors.of(requireNonNullElse(author, System.getProperty("user.name")), false, reason));
  }
}
