package dev.skymargin.app.server;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.server.feeds.Feed;
import dev.skymargin.app.server.http.HttpSettings;
import dev.skymargin.connectors.alerts.Receiver;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one copy of the monitor runs.
 *
 * @param embedded the ports of its own broker and registry, or null on an outside cluster
 * @param client the settings of {@link Cluster}
 * @param partitions of each topic that it has to create
 * @param signingKey null for one in the data directory
 */
public record MonitorSettings(
    Path dataDirectory,
    HttpSettings http,
    @Nullable Embedded embedded,
    Map<String, String> client,
    int partitions,
    List<Receiver> receivers,
    List<Feed> feeds,
    @Nullable Path signingKey) {
  public MonitorSettings withFeeds(List<Feed> others) {
    return new MonitorSettings(
        dataDirectory, http, embedded, client, partitions, receivers, others, signingKey);
  }

  public MonitorSettings withSigningKey(@Nullable Path file) {
    return new MonitorSettings(
        dataDirectory, http, embedded, client, partitions, receivers, feeds, file);
  }

  /** The ports of the embedded broker and registry. */
  public record Embedded(int kafkaPort, int registryPort) {
    public String bootstrapServers() {
      return Loopback.HOST + ":" + kafkaPort;
    }

    public String registryUrl() {
      return "http://" + Loopback.HOST + ":" + registryPort;
    }
  }
}
