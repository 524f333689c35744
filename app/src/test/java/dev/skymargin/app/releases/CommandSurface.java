package dev.skymargin.app.releases;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Commands, their arguments, and their options with the values, defaults and variables of each. */
final class CommandSurface {
  /** Stands for any number. */
  private static final int MANY = 4;

  private static final Pattern VARIABLE = Pattern.compile("SKYMARGIN_[A-Z_]+");

  private CommandSurface() {}

  static Surface of(CommandLine program) {
    Surface surface = new Surface();
    CommandSpec top = program.getCommandSpec();
    addCommand(surface, top.name(), top);
    return surface;
  }

  private static void addCommand(Surface surface, String name, CommandSpec command) {
    surface.offer(name);
    int least = 0;
    int most = 0;
    for (ArgSpec argument : command.positionalParameters()) {
      least += argument.arity().min();
      most += argument.isMultiValue() ? MANY : 1;
    }
    IntStream.rangeClosed(least, Math.min(most, MANY))
        .forEach(count -> surface.offer(name + " with " + count + " arguments"));
    for (OptionSpec option : command.options()) {
      if (option.required() && option.group() == null) {
        surface.offer(name, "needs " + option.longestName());
      }
      for (String spelling : option.names()) {
        addOption(surface, name + " " + spelling, option);
      }
    }
    command
        .subcommands()
        .forEach((word, sub) -> addCommand(surface, name + " " + word, sub.getCommandSpec()));
  }

  private static void addOption(Surface surface, String name, OptionSpec option) {
    IntStream.rangeClosed(option.arity().min(), Math.min(option.arity().max(), MANY))
        .forEach(count -> surface.offer(name + " with " + count + " values"));
    if (option.isMultiValue()) {
      surface.offer(name + " more than once");
    }
    if (!option.splitRegex().isEmpty()) {
      surface.offer(name + " split at " + option.splitRegex());
    }
    if (option.completionCandidates() != null) {
      option
          .completionCandidates()
          .forEach(choice -> surface.offer(name + " " + choice.toLowerCase(Locale.ROOT)));
    }
    Object usual = option.defaultValue() != null ? option.defaultValue() : option.initialValue();
    if (usual != null && !usual.equals(false) && !usual.equals(List.of())) {
      surface.offer(name + " by default " + usual);
    }
    VARIABLE
        .matcher(String.join(" ", option.description()))
        .results()
        .forEach(variable -> surface.offer(name + " from " + variable.group()));
  }
}
