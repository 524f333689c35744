package dev.skymargin.app.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description =
        "Print a completion script for Bash and Zsh. Use it with: source <(skymargin completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    out().print(AutoComplete.bash("skymargin", spec.root().commandLine()));
    return 0;
  }
}
