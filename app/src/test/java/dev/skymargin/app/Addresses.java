package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.embedded.Loopback;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Free loopback ports for a broker and a registry, and the ways to name them. */
public record Addresses(int kafkaPort, int registryPort) {
  /**
   * Below the ports that the kernel gives to clients, so that none can take one while its server is
   * down. Each of the tests' four processes takes every fourth port.
   */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(
          20_000
              + (int) (ProcessHandle.current().pid() % 100) * 100
              + Integer.getInteger("skymargin.fork", 0));

  public Addresses() {
    this(freePort(), freePort());
  }

  public static int freePort() {
    while (true) {
      int port = NEXT_PORT.addAndGet(4);
      try {
        Loopback.requireFree(port, "");
        return port;
      } catch (Failure taken) {
        assertThat(port).isLessThan(32_000);
      }
    }
  }

  public String broker() {
    return "127.0.0.1:" + kafkaPort;
  }

  public String registry() {
    return "http://127.0.0.1:" + registryPort;
  }

  /** For a client, or for a monitor on a cluster that is already there. */
  public List<String> asClient() {
    return List.of("--bootstrap-servers", broker(), "--schema-registry", registry());
  }

  /** For a monitor that starts its own. */
  public List<String> asEmbedded() {
    return List.of(
        "--kafka-port", String.valueOf(kafkaPort), "--registry-port", String.valueOf(registryPort));
  }

  public Cluster connect() {
    return new Cluster(Map.of("bootstrap.servers", broker(), "schema.registry.url", registry()));
  }
}
