package dev.skymargin.app.cli;

import dev.skymargin.app.DiskSpace;
import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.server.Monitor;
import dev.skymargin.app.server.MonitorSettings;
import dev.skymargin.app.server.http.HttpSettings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.serde.RestRegistry;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a monitor is reached, and whom it tells. */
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
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "For HTTP. Any but loopback needs a token or accounts. Default: ${DEFAULT-VALUE}.")
  String host = Loopback.HOST;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description =
          "What a request over HTTP must bring. Or set SKYMARGIN_TOKEN, which other users cannot"
              + " see.")
  @Nullable String token;

  @Option(
      names = "--open-reads",
      description = "Let all who can reach the port read without the token.")
  boolean openReads;

  @Option(
      names = "--tiles",
      paramLabel = "URL",
      description = "A tile server for the maps, like https://HOST/{z}/{x}/{y}.png.")
  @Nullable String tiles;

  @Option(
      names = "--tiles-credit",
      paramLabel = "TEXT",
      description = "The credit that its maps must carry.")
  @Nullable String tilesCredit;

  @Mixin AccountOptions security = new AccountOptions();

  @Mixin DeliveryOptions delivery = new DeliveryOptions();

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
        http(command),
        outside ? null : new MonitorSettings.Embedded(kafkaPort, registryPort),
        client,
        partitions,
        delivery.receivers(command),
        List.of(),
        null);
  }

  /** Not picocli's default, which would expand a {@code $} in a secret, and show it in the help. */
  static @Nullable String orVariable(@Nullable String given, String variable) {
    String value = given != null ? given : System.getenv(variable);
    return given == null && value != null && value.isBlank() ? null : value;
  }

  private HttpSettings http(Subcommand command) {
    HttpSettings.Tiles map;
    try {
      map = tiles == null ? null : new HttpSettings.Tiles(tiles, tilesCredit);
    } catch (IllegalArgumentException e) {
      throw command.wrongCall("--tiles " + e.getMessage());
    }
    try {
      return new HttpSettings(
          InetAddress.getByName(host),
          httpPort,
          orVariable(token, "SKYMARGIN_TOKEN"),
          openReads,
          map,
          security.accounts(),
          security.tls(command));
    } catch (UnknownHostException e) {
      throw command.wrongCall("--host: '" + host + "' is not an address");
    } catch (IllegalArgumentException e) {
      throw command.wrongCall(String.valueOf(e.getMessage()));
    }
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
    settings.http().doubts().forEach(doubt -> command.note("Warning: " + doubt + "."));
    Monitor monitor = new Monitor(settings, command::note);
    // The embedded broker ends the process when it cannot write, and would not say why in a line.
    Exit.setHaltProcedure(
        (code, message) -> {
          Failure failure =
              new Failure(
                  "the embedded broker cannot use its files in " + settings.dataDirectory(),
                  "Check that folder and its disk, and start again; --verbose shows more.");
          command.note("skymargin: " + orFullDisk(settings, failure).getMessage());
          Runtime.getRuntime().halt(1);
        });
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
            "Skymargin is ready: the dashboard is at "
                + settings.http().url()
                + "/ and Kafka at "
                + monitor.cluster().address()
                + (embedded == null
                    ? ""
                    : ", with its schema registry at " + embedded.registryUrl()));
        work.accept(monitor);
      }
    } catch (RuntimeException e) {
      // Clients fail as the parts close under them, which is no news to whoever sent the signal.
      if (!signalled.get()) {
        throw orFullDisk(settings, e);
      }
    } finally {
      stop.run();
    }
  }

  /** A full disk shows as any error at all. */
  private static RuntimeException orFullDisk(MonitorSettings settings, RuntimeException error) {
    try {
      DiskSpace.require(settings.dataDirectory(), DiskSpace.TO_GO_ON_BYTES);
      return error;
    } catch (Failure full) {
      full.addSuppressed(error);
      return full;
    }
  }
}
