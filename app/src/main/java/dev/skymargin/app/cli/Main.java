package dev.skymargin.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Version;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The {@code skymargin} command. */
@Command(
    name = "skymargin",
    description = "Turns air traffic into risk against a target level of safety.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Release.class,
    usageHelpAutoWidth = true,
    sortOptions = false)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          IngestCommand.class,
          AssessCommand.class,
          InspectCommand.class,
          StatusCommand.class,
          WatchCommand.class,
          SiteCommand.class,
          ReplayCommand.class,
          CheckpointCommand.class,
          ExportCommand.class,
          ImportCommand.class,
          ReportCommand.class,
          AdviseCommand.class,
          CausesCommand.class,
          ProjectCommand.class,
          MapCommand.class,
          SoraCommand.class,
          TokenCommand.class,
          CompletionCommand.class);

  private static final String VERBOSE = "--verbose";

  @Option(
      names = VERBOSE,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show Kafka's log, and the stack trace of an error.")
  boolean verbose;

  /** Reads the version from the jar. */
  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Version.TEXT};
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    // Before any class asks for a logger.
    Logging.configure(List.of(arguments).contains(VERBOSE));
    StandardOutput out = new StandardOutput();
    PrintWriter results = writer(out);
    PrintWriter err = writer(new FileOutputStream(FileDescriptor.err));
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, error) -> {
          if (lacksMemory(error)) {
            // A command that waits for that thread would wait for ever.
            Runtime.getRuntime().halt(failure(error, false, err));
          }
          err.print("Exception in thread \"" + thread.getName() + "\" ");
          error.printStackTrace(err);
        });
    int code = execute(results, err, arguments);
    results.flush();
    // Figures that never reached a full disk are no success.
    String problem = out.problem();
    if (problem != null) {
      err.println("skymargin: the output could not be written: " + problem);
    }
    System.exit(problem != null ? 1 : code);
  }

  /** Runs one command, and gives its exit code. */
  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line = commandLine(neededFor(arguments));
    Main main = line.getCommand();
    line.setOut(out)
        .setErr(err)
        .setParameterExceptionHandler((error, given) -> wrongCall(error, err))
        .setExecutionExceptionHandler(
            (error, command, parsed) -> failure(error, main.verbose, err));
    int code;
    try {
      code = line.execute(arguments);
    } catch (OutOfMemoryError e) {
      code = failure(e, false, err);
    }
    out.flush();
    err.flush();
    return code;
  }

  /** With all commands. */
  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  /**
   * To model every command takes a tenth of a short run, and most calls need only the one that they
   * name.
   */
  private static List<Class<?>> neededFor(String... arguments) {
    for (Class<?> command : COMMANDS) {
      if (arguments.length > 0
          && command != CompletionCommand.class
          && command.getAnnotation(Command.class).name().equals(arguments[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Main());
    commands.forEach(line::addSubcommand);
    line.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    Examples.addTo(line);
    return line;
  }

  private static int wrongCall(ParameterException error, PrintWriter err) {
    CommandLine command = error.getCommandLine();
    String name = command.getCommandSpec().qualifiedName();
    if (String.valueOf(error.getMessage()).startsWith("Missing required subcommand")) {
      command.usage(err);
      return 2;
    }
    List<String> near =
        error instanceof CommandLine.UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    err.println("skymargin: " + Terminal.safe(String.valueOf(error.getMessage())));
    err.println(
        (near.isEmpty() ? "" : "Did you mean " + near.get(0) + "? ")
            + "See `"
            + name
            + " --help`.");
    return 2;
  }

  private static boolean lacksMemory(@Nullable Throwable error) {
    return error != null && (error instanceof OutOfMemoryError || lacksMemory(error.getCause()));
  }

  private static int failure(Throwable error, boolean verbose, PrintWriter err) {
    String message;
    if (lacksMemory(error)) {
      message =
          "out of memory, with "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB\nGive Java more, as in JAVA_OPTS=-Xmx4g, or load less at a time.";
    } else if (error instanceof Failure
        || error instanceof SiteException
        || error instanceof FileException
        || error instanceof RecordException) {
      message = String.valueOf(error.getMessage());
    } else if (error instanceof RegistryUnavailableException) {
      message =
          error.getMessage()
              + "\nCheck --schema-registry, and its TLS and log-in in --kafka-config.";
    } else if (error instanceof ConfigException || error instanceof SerializationException) {
      message = error.getMessage() + "\nCheck --schema-registry and --kafka-config.";
    } else {
      message =
          "unexpected failure: "
              + Failure.rootMessage(error)
              + "\nRun it again with --verbose for the details.";
    }
    ("skymargin: " + message).lines().limit(2).forEach(text -> err.println(Terminal.safe(text)));
    if (verbose && !lacksMemory(error)) {
      error.printStackTrace(err);
    }
    return 1;
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)), true);
  }
}
