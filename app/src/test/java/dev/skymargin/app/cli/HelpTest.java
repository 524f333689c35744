package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HelpTest {
  @Test
  void everyCommandHasExamplesThatParseAndIsCompleted() {
    String completion = Call.ok("completion").out();
    Deque<CommandLine> commands = new ArrayDeque<>(List.of(Main.commandLine()));
    for (CommandLine command = commands.poll(); command != null; command = commands.poll()) {
      List<String> words = List.of(command.getCommandSpec().qualifiedName().split(" "));
      assertThat(Call.ok(words.subList(1, words.size()), "--help").out())
          .contains("Examples:\n  " + String.join(" ", words));
      Examples.of(command).forEach(call -> Main.commandLine().parseArgs(call.split(" ")));
      assertThat(completion).contains("function _picocli_" + String.join("_", words) + "()");
      commands.addAll(command.getSubcommands().values());
    }
  }
}
