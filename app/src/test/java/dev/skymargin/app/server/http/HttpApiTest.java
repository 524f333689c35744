package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Api;
import dev.skymargin.app.Assessments;
import dev.skymargin.app.Child;
import dev.skymargin.app.DiskSpace;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RestRegistry;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server on a board that the test fills, with no broker. */
class HttpApiTest {
  private static final String ACKNOWLEDGE = "/api/alerts/none/acknowledge";
  private static final Map<String, String> ANSWER = Map.of("operator", "desk 1", "reason", "seen");

  @TempDir Path folder;
  private final int port = Addresses.freePort();
  private final Api api = new Api(port);
  private volatile boolean inTouch = true;
  private EmbeddedRegistry registry;
  private RecordCodec codec;
  private Board board;
  private HttpApi server;

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), Addresses.freePort());
    codec = new RecordCodec(new RestRegistry(Map.of(RestRegistry.URL_CONFIG, registry.url())));
    board = new Board(codec);
    serve(null, false);
  }

  @AfterEach
  void stop() {
    server.close();
    registry.close();
  }

  @Test
  void theOpenApiFileHasExactlyTheRoutesThatAreServedAndItsCheckCanFail() {
    assertThat(Api.operations()).containsExactlyInAnyOrderElementsOf(server.routes());
    ObjectNode status = (ObjectNode) api.json("/api/status");
    JsonNode schema = Api.SPEC.at("/components/schemas/ServerStatus");

    assertThatThrownBy(() -> Api.assertValid(schema, status.deepCopy().put("more", 1)))
        .hasMessageContaining("more");
    assertThatThrownBy(() -> Api.assertValid(schema, status.deepCopy().without("ready")))
        .hasMessageContaining("ready");
  }

  @Test
  void everyRouteHasTheRoleThatTheOpenApiFileGivesIt() {
    assertThat(server.routes())
        .allSatisfy(
            route ->
                assertThat(Api.role(route))
                    .as("x-role of %s", route)
                    .isEqualToIgnoringCase(server.access(route).name()));
  }

  @Test
  void withNoTokenAForeignHostAndAnotherOriginsWritesAreRefused() throws IOException {
    assertThat(raw("GET /api/sites", "Host: rebound.example:" + port)).startsWith("HTTP/1.1 403");
    assertThat(raw("GET /api/sites", "Host: 127.0.0.1.example")).startsWith("HTTP/1.1 403");
    assertThat(raw("GET /api/sites", "Host: localhost:9999")).startsWith("HTTP/1.1 200");
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Origin", "http://127.0.0.1:1").status())
        .isEqualTo(403);
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Origin", "null").status()).isEqualTo(403);
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Sec-Fetch-Site", "same-site").status())
        .isEqualTo(403);
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Content-Type", "text/plain").status()).isEqualTo(415);
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Origin", "http://127.0.0.1:" + port).status())
        .isEqualTo(404);
    assertThat(api.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void withATokenEveryRouteThatHasDataNeedsIt() throws IOException {
    server.close();
    serve("right", false);

    for (String route : server.routes()) {
      if (server.access(route) != Access.ANYONE) {
        String request = route.replaceAll("\\{\\w+}", "x");
        assertThat(raw(request, "Host: localhost")).as(route).startsWith("HTTP/1.1 401");
      }
    }
    assertThat(raw("HEAD /api/sites", "Host: localhost")).startsWith("HTTP/1.1 401");
    assertThat(api.get("/api/sites", "Authorization", "Bearer righ").status()).isEqualTo(401);
    assertThat(api.get("/metrics", "Authorization", "Bearer right").status()).isEqualTo(200);
    assertThat(api.get("/health/ready").status()).isEqualTo(200);
    assertWritesNeed("right");
  }

  @Test
  void aBrowserThatKeepsTheTokenMayOnlyRead() {
    server.close();
    serve("right", false);

    assertThat(api.post("/auth/session", Map.of("token", "righ")).status()).isEqualTo(401);
    String cookies = SignInTest.cookies(api.post("/auth/session", Map.of("token", "right")));

    assertThat(api.get("/api/sites", "Cookie", cookies).status()).isEqualTo(200);
    assertThat(api.post(ACKNOWLEDGE, ANSWER, "Cookie", cookies).status()).isEqualTo(401);
    assertThat(
            api.send("DELETE", "/api/sites/a?reason=r", "", "Authorization", "Bearer right")
                .status())
        .isEqualTo(403);
  }

  @Test
  void withOpenReadsOnlyAWriteNeedsTheToken() throws IOException {
    server.close();
    serve("right", true);

    assertThat(raw("GET /api/sites", "Host: ops.example")).startsWith("HTTP/1.1 200");
    assertWritesNeed("right");
    assertThatThrownBy(() -> serve(null, true)).hasMessageContaining("only with --token");
  }

  @Test
  void aLargeBodyIsRefusedWithoutWaitingForIt() throws IOException {
    String headers = "Host: localhost\r\nContent-Type: application/json\r\n";

    assertThat(raw("POST /api/records/movements", headers + "Content-Length: 9999999999"))
        .startsWith("HTTP/1.1 413");
    assertThat(
            raw(
                "POST /api/records/movements",
                headers
                    + "Transfer-Encoding: chunked\r\n\r\n200000\r\n"
                    + " ".repeat(Json.LARGEST_BODY_BYTES + 1)))
        .startsWith("HTTP/1.1 413");
  }

  @Test
  void withoutKafkaNoRouteGivesAFigureAndNoMetricLooksWell() throws IOException {
    publish(Assessments.of("a", Instant.now(), 50));
    assertThat(api.get("/metrics").text())
        .contains("skymargin_figure{", "skymargin_site_status{site=\"a\",status=\"OK\"} 1.0");

    inTouch = false;

    assertThat(
            Stream.of(
                "sites",
                "sites/a",
                "sites/a/history",
                "sites/a/analysis",
                "sites/a/map",
                "alerts",
                "alerts/open",
                "rejects"))
        .allSatisfy(route -> assertThat(api.get("/api/" + route).status()).isEqualTo(503));
    assertThat(api.get("/metrics").text())
        .doesNotContain("skymargin_figure{")
        .contains("skymargin_site_status{site=\"a\",status=\"UNKNOWN\"} 1.0");
    assertThat(raw("HEAD /health/ready", "Host: localhost")).startsWith("HTTP/1.1 503");
    assertThat(api.get("/health/live").status()).isEqualTo(200);
  }

  @Test
  void theOverviewIsWorstFirstAndAnOldOkIsUnknown() {
    publish(Assessments.of("calm", Instant.now(), 10));
    publish(Assessments.of("close", Instant.now(), 70));
    publish(Assessments.of("old", Instant.now().minusSeconds(200), 10));
    publish(Assessments.of("over", Instant.now(), 110));

    assertThat(
            api.json("/api/sites")
                .valueStream()
                .map(site -> site.path("site").asText() + " " + site.path("status").asText()))
        .containsExactly("over BREACH", "old UNKNOWN", "close OK", "calm OK");
  }

  @ParameterizedTest
  @CsvSource({
    "/api/sites/b, 404",
    "/api/alerts?site=b, 404",
    "/api/alerts?sight=a, 400",
    "/api/alerts?limit=0, 400",
    "/api/sites/a/history?span=soon, 400",
    "/api/sites/a/history?figure=noise, 404",
    "/assets/..%2fopenapi.yaml, 404",
    "/assets/airport/glossary.txt, 404",
    "/assets/no-kind/panels.js, 404"
  })
  void aWrongQuestionIsAnErrorAndNeverAnEmptyAnswer(String path, int status) {
    publish(Assessments.of("a", Instant.now(), 50));

    assertThat(api.get(path).status()).isEqualTo(status);
  }

  @Test
  void aClientThatStopsReadingIsDroppedWhileAnotherGoesOn() throws Exception {
    Queue<Map.Entry<String, JsonNode>> events = new ConcurrentLinkedQueue<>();
    try (Socket stalled = new Socket();
        AutoCloseable reading = api.events(events)) {
      stalled.setReceiveBufferSize(4096);
      stalled.connect(new InetSocketAddress(Loopback.HOST, port));
      stalled
          .getOutputStream()
          .write("GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
      await().atMost(Child.PATIENCE).until(() -> metric("event_stream_clients") == 2);

      await()
          .atMost(Child.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                publish(
                    Assessment.newBuilder(Assessments.of("a", Instant.now(), 50))
                        .setName("x".repeat(100_000))
                        .build());
                return metric("event_stream_clients") < 2;
              });

      assertThat(metric("event_stream_drops_total")).isEqualTo(1);
      events.clear();
      await()
          .atMost(Child.PATIENCE)
          .until(() -> events.stream().anyMatch(event -> event.getKey().equals("status")));
    }
  }

  private void assertWritesNeed(String token) {
    for (String write :
        server.routes().stream().filter(route -> route.startsWith("POST /api")).toList()) {
      String path = write.substring("POST ".length()).replaceAll("\\{\\w+}", "x");
      assertThat(api.post(path, ANSWER).status()).isEqualTo(401);
      assertThat(api.post(path, ANSWER, "Authorization", "Bearer x" + token).status())
          .isEqualTo(401);
      // Feeds hold this token too, so it moves no limit.
      assertThat(api.post(path, ANSWER, "Authorization", "Bearer " + token).status())
          .isEqualTo(Api.role(write).equals("admin") ? 403 : 404);
    }
  }

  private double metric(String name) {
    String start = "skymargin_" + name + " ";
    return api.get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findFirst()
        .orElseThrow();
  }

  private void serve(@Nullable String token, boolean openReads) {
    server =
        new HttpApi(
            new HttpSettings(
                InetAddress.getLoopbackAddress(), port, token, openReads, null, null, null),
            backend(board, () -> inTouch));
  }

  static Backend backend(Board board, BooleanSupplier inTouch) {
    return new Backend(
        board,
        null,
        new FigureHistory(new MemoryStore()),
        null,
        () -> true,
        null,
        SigningKey.generate().publicKey(),
        () ->
            new Health(
                inTouch.getAsBoolean(),
                inTouch.getAsBoolean() ? null : Health.OUT_OF_TOUCH,
                null,
                null,
                0,
                List.of(),
                List.of(),
                new DiskSpace(50L << 30, 100L << 30)),
        () -> Guide.NONE);
  }

  private void publish(Assessment site) {
    SiteListing listing =
        SiteListing.newBuilder()
            .setSite(site.getSite())
            .setKind("airport")
            .setVersion("v")
            .setClaims(List.of())
            .setAccepts(Map.of())
            .build();
    board.visit(
        new ConsumerRecord<>(
            Topics.SITES, 0, 0, site.getSite(), codec.write(Topics.SITES, listing)));
    board.visit(
        new ConsumerRecord<>(
            Topics.LATEST, 0, 0, site.getSite(), codec.write(Topics.LATEST, site)));
    board.settle();
  }

  /** For what a well-behaved client will not send. Gives the reply's first line. */
  private String raw(String request, String rest) throws IOException {
    try (Socket socket = new Socket(Loopback.HOST, port)) {
      socket.setSoTimeout(20_000);
      socket
          .getOutputStream()
          .write((request + " HTTP/1.1\r\n" + rest + "\r\n\r\n").getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }
}
