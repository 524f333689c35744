package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Api;
import dev.skymargin.app.Child;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Roles and tokens, on a server with no broker. */
class AccountsTest {
  /** For each x-role, the roles that may use its routes. */
  private static final Map<String, Set<String>> ADMITTED =
      Map.of(
          "viewer", Set.of("viewer", "operator", "admin"),
          "operator", Set.of("operator", "admin"),
          "feeder", Set.of("feeder", "admin"),
          "admin", Set.of("admin"));

  /** The published SHA-256 of "abc" (FIPS 180-2, appendix B.1). */
  private static final String OF_ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path folder;
  private final Map<String, String> tokens = new HashMap<>();
  private Path file;
  private BareServer server;
  private Api api;

  @BeforeEach
  void start() {
    file = folder.resolve("accounts.yaml");
    for (String role : ADMITTED.keySet()) {
      tokens.put(
          role, Call.ok("token", "a " + role, "--role", role, "--accounts", file).out().strip());
    }
    server = new BareServer(file, null);
    api = new Api(server.port);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void onlyHealthThePagesFilesAndSigningInAreOpenAndNoViewerWrites() {
    assertThat(Api.operations())
        .filteredOn(operation -> Api.role(operation).equals("anyone"))
        .containsExactlyInAnyOrder(
            "GET /",
            "GET /assets/{name}",
            "GET /assets/{kind}/{name}",
            "GET /health/live",
            "GET /health/ready",
            "GET /api/openapi.yaml",
            "GET /auth/session",
            "POST /auth/session",
            "DELETE /auth/session",
            "GET /auth/login",
            "GET /auth/callback");
    assertThat(
            List.of(
                "/",
                "/assets/main.js",
                "/health/live",
                "/health/ready",
                "/api/openapi.yaml",
                "/auth/session"))
        .allMatch(path -> api.get(path).status() == 200);
    assertThat(Api.operations())
        .filteredOn(operation -> Api.role(operation).equals("viewer"))
        .allMatch(operation -> operation.startsWith("GET "));
  }

  @Test
  void everyRouteOfTheOpenApiFileAdmitsItsRolesAndNoOthers() throws IOException {
    for (String operation : Api.operations()) {
      if (Api.role(operation).equals("anyone")) {
        continue;
      }
      for (String asked : List.of(operation, operation.replace("GET ", "HEAD "))) {
        assertThat(status(asked, null)).as("%s with no account", asked).isEqualTo(401);
        assertThat(status(asked, "wrong")).as("%s with a wrong token", asked).isIn(401, 429);
        for (String role : ADMITTED.keySet()) {
          int status = status(asked, tokens.get(role));
          if (ADMITTED.get(Api.role(operation)).contains(role)) {
            assertThat(status).as("%s as %s", asked, role).isNotIn(401, 403, 429);
          } else {
            assertThat(status).as("%s as %s", asked, role).isEqualTo(403);
          }
        }
      }
    }
  }

  @Test
  void aChangeOfTheFileHoldsWithNoRestartAndEndsAnOpenEventStream() throws Exception {
    Queue<Map.Entry<String, JsonNode>> events = new ConcurrentLinkedQueue<>();
    try (AutoCloseable stream = api.events(events, bearer(tokens.get("viewer")))) {
      await().atMost(Child.PATIENCE).until(() -> !events.isEmpty());

      Files.writeString(file, "tokens: [{name: new, role: viewer, sha256: " + OF_ABC + "}]");

      await()
          .atMost(Child.PATIENCE)
          .until(
              () ->
                  api.get("/metrics", bearer("abc"))
                      .text()
                      .contains("\nskymargin_event_stream_clients 0.0"));
    }
    assertThat(api.get("/api/sites", bearer(tokens.get("viewer"))).status()).isIn(401, 429);
    assertThat(api.get("/api/sites", bearer(OF_ABC)).status()).isIn(401, 429);
  }

  @Test
  void aFileThatIsWrongShutsNobodyOutAndIsShownButAnEmptyOneShutsOutAll() throws IOException {
    String[] viewer = bearer(tokens.get("viewer"));
    String good = Files.readString(file);

    Files.writeString(file, "tokens: [");
    await()
        .atMost(Child.PATIENCE)
        .until(
            () -> api.get("/metrics", viewer).text().contains("\nskymargin_security_warnings 1.0"));
    assertThat(api.get("/api/status", viewer).json().at("/securityWarnings/0").asText())
        .contains("accounts file");

    Files.writeString(file, good);
    await()
        .atMost(Child.PATIENCE)
        .until(() -> api.get("/api/status", viewer).json().path("securityWarnings").isEmpty());

    Files.writeString(file, "# nobody\n");
    await().atMost(Child.PATIENCE).until(() -> api.get("/api/sites", viewer).status() == 401);
  }

  @Test
  void anExpiredTokenIsRefused() throws IOException {
    Files.writeString(
        file, "tokens: [{name: old, role: admin, expires: 2020-01-01, sha256: " + OF_ABC + "}]");

    await()
        .atMost(Child.PATIENCE)
        .until(() -> api.get("/api/sites", bearer("abc")).text().contains("has expired"));
  }

  @Test
  void aFloodOfWrongTokensGets429AndShutsOutNoRightOne() {
    List<Api.Reply> replies =
        IntStream.range(0, 50).mapToObj(i -> api.get("/api/sites", bearer("guess" + i))).toList();

    assertThat(replies.get(0).headers().firstValue("WWW-Authenticate").orElseThrow())
        .startsWith("Bearer");
    assertThat(replies).extracting(Api.Reply::status).startsWith(401).containsOnly(401, 429);
    assertThat(replies)
        .filteredOn(reply -> reply.status() == 429)
        .allMatch(reply -> reply.headers().firstValue("Retry-After").isPresent());
    assertThat(api.get("/metrics", bearer(tokens.get("viewer"))).text())
        .contains("\nskymargin_wrong_tokens_total 50.0");
  }

  @Test
  void aScreenKeepsItsTokenForWeeksInACookieThatHoldsOnAnotherCopy() {
    assertThat(api.post("/auth/session", Map.of("token", "wrong")).status()).isEqualTo(401);
    assertThat(api.post("/auth/session", Map.of("token", tokens.get("feeder"))).status())
        .isEqualTo(403);

    String cookie = cookieOf("viewer");

    try (BareServer other = new BareServer(file, null)) {
      Api.Reply state = new Api(other.port).get("/auth/session", "Cookie", cookie);
      assertThat(state.json().at("/account/name").asText()).isEqualTo("a viewer");
      assertThat(state.headers().firstValue("Set-Cookie").orElseThrow())
          .contains(cookie, "Max-Age=34560000", "HttpOnly", "SameSite=Strict");
    }
    assertThat(api.get("/api/sites", "Cookie", cookie).status()).isEqualTo(200);
    assertThat(
            api.send("DELETE", "/auth/session", "", "Cookie", cookie)
                .headers()
                .allValues("Set-Cookie"))
        .anyMatch(each -> each.startsWith("skymargin-token=; Path=/; Max-Age=0"));
  }

  @Test
  void anotherOriginsPageCanUseNoCookieAndSignNobodyIn() {
    String cookie = cookieOf("admin");
    String answer = "/api/alerts/none/acknowledge";
    Map<String, String> body = Map.of("reason", "seen");

    for (String origin : List.of("http://127.0.0.1:1", "https://other.example", "null")) {
      assertThat(api.post(answer, body, "Cookie", cookie, "Origin", origin).status())
          .isEqualTo(403);
      assertThat(api.get("/api/sites", "Cookie", cookie, "Origin", origin).status()).isEqualTo(403);
      assertThat(
              api.post("/auth/session", Map.of("token", tokens.get("admin")), "Origin", origin)
                  .status())
          .isEqualTo(403);
    }
    assertThat(api.post(answer, body, "Cookie", cookie, "Sec-Fetch-Site", "same-site").status())
        .isEqualTo(403);
    assertThat(
            api.post(answer, body, "Cookie", cookie, "Origin", "http://127.0.0.1:" + server.port)
                .status())
        .isEqualTo(404);
  }

  private String cookieOf(String role) {
    return SignInTest.cookies(api.post("/auth/session", Map.of("token", tokens.get(role))));
  }

  private static String[] bearer(String token) {
    return new String[] {"Authorization", "Bearer " + token};
  }

  /** Reads no body, as that of the event stream has no end. */
  private int status(String operation, String token) throws IOException {
    String[] parts = operation.replaceAll("\\{\\w+}", "x").split(" ", 2);
    HttpURLConnection http =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + server.port + parts[1])
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    http.setRequestMethod(parts[0]);
    if (token != null) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    try {
      return http.getResponseCode();
    } finally {
      http.disconnect();
    }
  }
}
