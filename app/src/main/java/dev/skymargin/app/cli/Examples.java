package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Resources;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The examples that end each command's help. */
final class Examples {
  private Examples() {}

  /**
   * Each is a whole call, without the program's name. The program's own are the first of a few
   * commands.
   */
  static List<String> of(CommandLine command) {
    String name = command.getCommandSpec().qualifiedName().replaceFirst("skymargin ?", "");
    if (name.isEmpty()) {
      return Stream.of("demo", "assess", "run")
          .map(each -> of(requireNonNull(command.getSubcommands().get(each))).get(0))
          .toList();
    }
    return Resources.text(Examples.class, "examples.txt")
        .lines()
        .filter(line -> line.startsWith(name + " |"))
        .map(line -> line.replace(" |", ""))
        .toList();
  }

  /** They are read only when help is asked for, and never wrapped, so that they can be copied. */
  static void addTo(CommandLine command) {
    command
        .getHelpSectionMap()
        .put(
            CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER,
            help ->
                of(command).stream()
                    .map(call -> "  skymargin " + call + "\n")
                    .collect(Collectors.joining("", "\nExamples:\n", "")));
    command.getSubcommands().values().forEach(Examples::addTo);
  }
}
