package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.server.MonitorSettings;
import dev.skymargin.schemas.serde.RestRegistry;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where Kafka and the schema registry are. */
final class ClusterOptions {
  private static final String BOOTSTRAP = AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:SKYMARGIN_BOOTSTRAP_SERVERS}",
      description = "Kafka's brokers. Or set SKYMARGIN_BOOTSTRAP_SERVERS.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      defaultValue = "${env:SKYMARGIN_SCHEMA_REGISTRY}",
      description = "The schema registry. Or set SKYMARGIN_SCHEMA_REGISTRY.")
  @Nullable String schemaRegistry;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      defaultValue = "${env:SKYMARGIN_KAFKA_CONFIG}",
      description = "Client properties, such as for TLS or SASL. Or set SKYMARGIN_KAFKA_CONFIG.")
  @Nullable String kafkaConfig;

  /** The file's settings under the options. An address that nobody gave is absent. */
  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    if (kafkaConfig != null && !kafkaConfig.isEmpty()) {
      Properties file = new Properties();
      try {
        file.load(
            new StringReader(Files.readString(Path.of(kafkaConfig)).replaceFirst("^\ufeff", "")));
      } catch (IOException | IllegalArgumentException e) {
        throw new Failure(
            kafkaConfig + (e instanceof NoSuchFileException ? ": no such file" : " cannot be read"),
            "--kafka-config takes a Java properties file in UTF-8.",
            e);
      }
      file.stringPropertyNames().forEach(key -> settings.put(key, file.getProperty(key)));
    }
    if (bootstrapServers != null && !bootstrapServers.isEmpty()) {
      settings.put(BOOTSTRAP, bootstrapServers);
    }
    if (schemaRegistry != null && !schemaRegistry.isEmpty()) {
      settings.put(RestRegistry.URL_CONFIG, schemaRegistry);
    }
    return settings;
  }

  /** With no addresses, to a {@code run} on this machine with its default ports. */
  Cluster connect(Subcommand command) {
    Map<String, String> settings = settings();
    MonitorSettings.Embedded local =
        new MonitorSettings.Embedded(ServerOptions.KAFKA_PORT, ServerOptions.REGISTRY_PORT);
    String brokers = settings.computeIfAbsent(BOOTSTRAP, key -> local.bootstrapServers());
    boolean guessed = settings.putIfAbsent(RestRegistry.URL_CONFIG, local.registryUrl()) == null;
    Cluster cluster = new Cluster(settings);
    // Ids from another cluster's registry would make every record unreadable.
    if (guessed && !brokers.matches("(localhost|127\\.0\\.0\\.1):" + ServerOptions.KAFKA_PORT)) {
      cluster.close();
      throw command.wrongCall("--bootstrap-servers needs --schema-registry too");
    }
    return cluster;
  }
}
