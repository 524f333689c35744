package dev.skymargin.app.cli;

import dev.skymargin.app.server.Monitor;
import dev.skymargin.app.server.MonitorSettings;
import dev.skymargin.schemas.serde.RestRegistry;
import dev.skymargin.streams.monitor.Site;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.AdminClientConfig;
import picocli.CommandLine.Option;

/** The ports of a monitor. */
final class ServerOptions {
  static final int KAFKA_PORT = 9092;
  static final int REGISTRY_PORT = 8081;
  static final int PARTITIONS = 4;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "For HTTP. Default: ${DEFAULT-VALUE}.")
  int httpPort = 8080;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "For the embedded broker. Default: ${DEFAULT-VALUE}.")
  int kafkaPort = KAFKA_PORT;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "For the embedded schema registry. Default: ${DEFAULT-VALUE}.")
  int registryPort = REGISTRY_PORT;

  /** Embedded, unless {@code client} has an address. */
  MonitorSettings settings(
      Subcommand command, Path dataDirectory, Map<String, String> client, int partitions) {
    boolean outside = client.containsKey(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG);
    if (outside != client.containsKey(RestRegistry.URL_CONFIG)) {
      throw command.wrongCall("give both --bootstrap-servers and --schema-registry, or neither");
    }
    List<Integer> ports = outside ? List.of(httpPort) : List.of(httpPort, kafkaPort, registryPort);
    if (ports.stream().anyMatch(port -> port < 1 || port > 65_535)
        || Set.copyOf(ports).size() < ports.size()) {
      throw command.wrongCall("the ports must differ, and be between 1 and 65535");
    }
    return new MonitorSettings(
        dataDirectory,
        httpPort,
        outside ? null : new MonitorSettings.Embedded(kafkaPort, registryPort),
        client,
        partitions);
  }

  /**
   * Starts a monitor that stops cleanly on a signal, and does {@code work} once it is ready. {@code
   * afterwards} runs either way.
   */
  static void serve(
      Subcommand command,
      MonitorSettings settings,
      List<Site> sites,
      Consumer<Monitor> work,
      Runnable afterwards) {
    Monitor monitor = new Monitor(settings, command::note);
    AtomicBoolean signalled = new AtomicBoolean();
    Runnable stop =
        () -> {
          monitor.close();
          afterwards.run();
        };
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  signalled.set(true);
                  stop.run();
                },
                "shutdown"));
    try {
      monitor.start(sites);
      if (monitor.awaitReady()) {
        MonitorSettings.Embedded embedded = settings.embedded();
        command.note(
            "Skymargin is ready: figures at "
                + settings.url()
                + "/api/sites/"
                + (sites.isEmpty() ? "{id}" : sites.get(0).id())
                + ", Kafka at "
                + monitor.cluster().address()
                + (embedded == null ? "" : ", schema registry at " + embedded.registryUrl()));
        work.accept(monitor);
      }
    } catch (RuntimeException e) {
      // Clients fail as the parts close under them, which is no news to whoever sent the signal.
      if (!signalled.get()) {
        throw e;
      }
    } finally {
      stop.run();
    }
  }
}
