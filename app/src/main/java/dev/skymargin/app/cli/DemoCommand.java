package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.cli.demo.Demo;
import dev.skymargin.app.kafka.embedded.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Run the monitor on four sites with simulated traffic, with a guide on the dashboard.")
final class DemoCommand extends Subcommand {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keep the data in this new folder. Default: a temporary folder.")
  @Nullable Path dataDirectory;

  @Mixin ServerOptions server = new ServerOptions();

  @Override
  public Integer call() throws IOException {
    // Its story would be told on top of its own ending, or into a real record.
    if (dataDirectory != null && DataDirectory.isUsed(dataDirectory)) {
      throw new Failure(
          dataDirectory + " already holds the data of a demo or a monitor",
          "Give the demo a new folder. To see this one, use `skymargin run --data-dir "
              + dataDirectory
              + "`.");
    }
    Path directory =
        dataDirectory != null ? dataDirectory : Files.createTempDirectory("skymargin-demo-");
    note(
        "Starting a broker, a schema registry and the monitor. All traffic in this demo is"
            + " simulated.");
    // Never on an outside cluster: simulated traffic must not reach a real record.
    ServerOptions.serve(
        this,
        server.settings(this, directory, Map.of(), ServerOptions.PARTITIONS),
        Demo.sites(),
        monitor -> new Demo(monitor, out(), this::note).run(),
        () -> deleteIfTemporary(directory));
    return 0;
  }

  private synchronized void deleteIfTemporary(Path directory) {
    try {
      if (dataDirectory == null) {
        Utils.delete(directory.toFile());
      }
    } catch (IOException e) {
      note("The demo's data is left in " + directory);
    }
  }
}
