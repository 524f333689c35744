package dev.skymargin.app.server.http;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Api;
import dev.skymargin.app.Certificate;
import dev.skymargin.app.Child;
import dev.skymargin.app.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  @TempDir Path folder;

  @Test
  void aRenewalIsTakenOnceBothFilesHaveComeAndBreaksNoConnection() throws Exception {
    Certificate old = Certificate.make(folder, "old", "RSA", 2);
    Certificate renewed = Certificate.make(folder, "renewed", "EC", 60);
    Path certificate = Files.copy(old.file(), folder.resolve("tls.crt"));
    Path key = Files.copy(old.key(), folder.resolve("tls.key"));
    Queue<Map.Entry<String, JsonNode>> events = new ConcurrentLinkedQueue<>();

    try (BareServer server = new BareServer(null, new Tls(certificate, key));
        AutoCloseable stream = new Api(server.port, old.file()).events(events)) {
      assertThat(Child.get(server.port, "/health/live").status())
          .as("plain HTTP")
          .isNotEqualTo(200);
      assertThat(warnings(server, old)).contains("certificate expires at");

      Files.copy(renewed.file(), certificate, REPLACE_EXISTING);
      await().atMost(Child.PATIENCE).until(() -> warnings(server, old).contains("cannot be used"));

      Files.copy(renewed.key(), key, REPLACE_EXISTING);
      await()
          .atMost(Child.PATIENCE)
          .ignoreExceptions()
          .until(() -> warnings(server, renewed).equals("[]"));
      assertThatThrownBy(() -> warnings(server, old))
          .hasCauseInstanceOf(SSLHandshakeException.class);
      events.clear();
      await().atMost(Child.PATIENCE).until(() -> !events.isEmpty());
      assertThat(
              new Api(server.port, renewed.file())
                  .post(
                      "/api/alerts/none/acknowledge",
                      "{}",
                      "Origin",
                      "https://127.0.0.1:" + server.port)
                  .status())
          .as("its own page")
          .isEqualTo(404);
    }
  }

  @Test
  void filesThatCannotBeUsedStopTheStartWithTheirNames() throws Exception {
    Certificate one = Certificate.make(folder, "one", "EC", 60);
    Certificate other = Certificate.make(folder, "other", "EC", 60);
    Path cut =
        Files.writeString(
            folder.resolve("cut.crt"), Files.readString(one.file()).substring(0, 200));

    Call.of("run", "--tls-cert", one.file()).assertError(2, "both --tls-cert and --tls-key");
    run(one.file(), other.key()).assertError(1, "other.key: this is not the");
    run(one.key(), one.key()).assertError(1, "one.key: it holds no certificate");
    run(one.file(), one.file()).assertError(1, "one.crt: it holds no private key");
    run(cut, one.key()).assertError(1, "cut.crt: the PEM data is cut short");
    run(one.file(), folder.resolve("absent")).assertError(1, "absent: no such file");
  }

  private static Call run(Path certificate, Path key) {
    return Call.of("run", "--tls-cert", certificate, "--tls-key", key);
  }

  /** Over a new connection. */
  private static String warnings(BareServer server, Certificate trusted) {
    return new Api(server.port, trusted.file())
        .json("/api/status")
        .path("securityWarnings")
        .toString();
  }
}
