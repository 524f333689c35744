package dev.skymargin.connectors.alerts;

import static dev.skymargin.connectors.alerts.Alerts.raised;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two copies' posts to the real Alertmanager. */
class HandoverTest {
  @TempDir Path folder;

  @Test
  void theOldOwnerDoesNotEndTheNewOwnersBreach() throws Exception {
    String address;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    String url = "http://" + address;
    Process server = start(address);
    try {
      await()
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptions()
          .until(() -> firing(url).startsWith("["));
      Alertmanager old = new Alertmanager(url);
      old.deliver(now(Status.BREACH), Instant.now());
      old.deliver(now(Status.OK), Instant.now());

      old.forget(0);
      new Alertmanager(url).deliver(now(Status.BREACH), Instant.now());
      old.keepUp(true, Instant.now());

      assertThat(firing(url)).contains("SkymarginWatchdog", "SkymarginBreach");
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private Process start(String address) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("config.yml"),
            "route: {receiver: nobody}\nreceivers: [{name: nobody}]\n");
    try {
      return new ProcessBuilder(
              "prometheus-alertmanager",
              "--config.file=" + config,
              "--storage.path=" + folder,
              "--web.listen-address=" + address,
              "--cluster.listen-address=")
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException missing) {
      if (System.getenv("SKYMARGIN_CI") != null) {
        throw missing;
      }
      return abort("needs prometheus-alertmanager, which .ci/install-peers installs");
    }
  }

  private static Raised now(Status status) {
    return new Raised(0, 0, Instant.now(), raised(0, "a", status, false).alert());
  }

  private static String firing(String url) throws IOException {
    try (InputStream reply = URI.create(url + "/api/v2/alerts").toURL().openStream()) {
      return new String(reply.readAllBytes(), UTF_8);
    }
  }
}
