package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alerts from a real monitor to webhooks on loopback, and to the real Alertmanager. */
class DeliveryIT {
  private static final String SECRET = "shared secret";

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  private enum Mood {
    TAKES,
    FAILS,
    HANGS,
    REFUSES_BREACHES
  }

  /** A webhook that takes only what is rightly signed. */
  private final class Hook {
    final Queue<JsonNode> taken = new ConcurrentLinkedQueue<>();
    final String url;
    volatile Mood mood;

    Hook(Mood first) throws IOException {
      mood = first;
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      server.createContext("/", this::answer);
      server.start();
      started.push(() -> server.stop(0));
      url = "http://127.0.0.1:" + server.getAddress().getPort() + "/path-secret";
    }

    /** Of one site's figure {@code movements}, with repeats taken out by id. */
    List<String> statuses(String site) {
      return taken.stream()
          .filter(
              alert ->
                  alert.path("site").asText().equals(site)
                      && alert.path("name").asText().equals("movements"))
          .distinct()
          .map(alert -> alert.path("status").asText())
          .toList();
    }

    private void answer(HttpExchange exchange) throws IOException {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      UnaryOperator<String> header = exchange.getRequestHeaders()::getFirst;
      Mood now = mood;
      if (now == Mood.HANGS) {
        // Success, and then a body that never ends.
        exchange.sendResponseHeaders(200, 100);
        return;
      }
      if (now == Mood.REFUSES_BREACHES && body.contains("\"status\":\"BREACH\"")) {
        exchange.sendResponseHeaders(422, -1);
        exchange.close();
        return;
      }
      boolean takes =
          now != Mood.FAILS
              && header
                  .apply("webhook-signature")
                  .equals(
                      "v1,"
                          + hmac(
                              header.apply("webhook-id")
                                  + "."
                                  + header.apply("webhook-timestamp")
                                  + "."
                                  + body));
      if (takes) {
        taken.add(new ObjectMapper().readTree(body));
      }
      exchange.sendResponseHeaders(takes ? 204 : 500, -1);
      exchange.close();
    }
  }

  @AfterEach
  void stopAll() throws Exception {
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  @Test
  void eachWebhookGetsAllInOrderWhateverTheOthersDoAndAcrossAKill() throws Exception {
    Hook good = new Hook(Mood.TAKES);
    Hook down = new Hook(Mood.FAILS);
    Hook hung = new Hook(Mood.HANGS);
    Hook picky = new Hook(Mood.REFUSES_BREACHES);
    Room room =
        room(
            "--webhook",
            hung.url,
            "--webhook",
            down.url,
            "--webhook",
            good.url,
            "--webhook",
            picky.url + "#heartbeat=5s",
            "--webhook-secret",
            SECRET,
            "--verbose");
    room.addAirport("live", "Live", "school");
    room.breach("live");
    room.clear("live");

    List<String> all = List.of("OK", "WARNING", "BREACH", "WARNING", "OK");
    room.monitor().until(() -> good.statuses("live").size() >= all.size());
    room.monitor()
        .until(
            () ->
                room.api
                    .json("/api/status")
                    .findValuesAsText("problem")
                    .containsAll(List.of("it answers HTTP 500", "no answer within 10 s")));
    room.monitor()
        .until(() -> picky.statuses("live").equals(List.of("OK", "WARNING", "WARNING", "OK")));
    assertThat(room.api.get("/api/status").text())
        .contains("BREACH at live: movements", "as it answers HTTP 422");
    room.monitor()
        .until(
            () ->
                picky.taken.stream()
                    .anyMatch(post -> post.path("type").asText().equals("heartbeat")));
    assertThat(good.taken).noneMatch(post -> post.has("everySeconds"));
    assertThat(room.monitor().output()).doesNotContain(SECRET, "path-secret", Room.TOKEN);

    room.close();
    int beforeTheRestart = good.taken.size();
    down.mood = Mood.TAKES;
    hung.mood = Mood.TAKES;
    room.start();

    for (Hook hook : List.of(good, down, hung)) {
      room.monitor().until(() -> hook.statuses("live").size() >= all.size());
      assertThat(hook.statuses("live")).isEqualTo(all);
    }
    assertThat(good.taken).hasSize(beforeTheRestart);
  }

  @Test
  void oldHistoryTellsOnlyOfHowItEnded() throws Exception {
    Hook hook = new Hook(Mood.TAKES);
    Room room = room("--webhook", hook.url, "--webhook-secret", SECRET);
    // Four weeks with two days of 140 movements against a limit of 100, and five of 20.
    StringBuilder rows = new StringBuilder("time,operation,runway,type\n");
    for (int day = 0; day < 28; day++) {
      for (int i = 0, count = day % 7 < 2 ? 140 : 20; i < count; i++) {
        rows.append(Instant.EPOCH.plusSeconds(86_400L * day + 86_400L * i / count))
            .append(i % 2 == 0 ? ",landing,27,A320\n" : ",takeoff,27,A320\n");
      }
    }

    Call.ok(
        "ingest",
        Files.writeString(folder.resolve("old.yaml"), Waves.yaml("old")),
        Files.writeString(folder.resolve("old.csv"), rows),
        addresses.asClient());

    room.monitor().until(() -> !hook.statuses("old").isEmpty());
    assertThat(room.api.json("/api/alerts?site=old").findValuesAsText("status"))
        .filteredOn("BREACH"::equals)
        .hasSize(4);
    assertThat(hook.statuses("old")).containsExactly("OK");
  }

  @Test
  void theRealAlertmanagerFiresResolvesAndCatchesUp() throws Exception {
    int first = Addresses.freePort();
    int second = Addresses.freePort();
    alertmanager(first);
    Room room =
        room(
            "--alertmanager",
            "http://127.0.0.1:" + first,
            "--alertmanager",
            "http://127.0.0.1:" + second);
    room.addAirport("live", "Live", "school");

    room.breach("live");
    awaitFiring(room, first, "SkymarginBreach", "SkymarginWatchdog");
    assertThat(Child.get(first, "/api/v2/alerts").body())
        .contains("\"site\":\"live\"", "\"severity\":\"critical\"", "\"value\":\"3.0\"");

    Child late = alertmanager(second);
    room.monitor().until(() -> firing(second).contains("SkymarginBreach"));

    // An Alertmanager forgets all in a restart, and so does the monitor.
    late.close();
    room.close();
    alertmanager(second);
    room.start();
    awaitFiring(room, second, "SkymarginBreach", "SkymarginWatchdog");

    room.clear("live");
    awaitFiring(room, first, "SkymarginWatchdog");
    awaitFiring(room, second, "SkymarginWatchdog");
  }

  private Room room(String... options) throws IOException {
    Room room =
        new Room(
            folder,
            addresses,
            Stream.concat(addresses.asEmbedded().stream(), Stream.of(options)).toList());
    started.push(room);
    return room;
  }

  private Child alertmanager(int port) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("alertmanager.yml"),
            "route: {receiver: nobody}\nreceivers: [{name: nobody}]\n");
    Child server =
        new Child(
            folder,
            Map.of(),
            List.of(
                Project.program("prometheus-alertmanager", "alertmanager"),
                "--config.file=" + config,
                "--storage.path=" + folder.resolve("alertmanager-" + port),
                "--web.listen-address=127.0.0.1:" + port,
                "--cluster.listen-address="));
    started.push(server);
    return server.until(() -> Child.get(port, "/-/ready").status() == 200);
  }

  private static void awaitFiring(Room room, int port, String... names) {
    room.monitor().until(() -> firing(port).equals(List.of(names)));
  }

  private static List<String> firing(int port) throws IOException {
    return new ObjectMapper()
        .readTree(Child.get(port, "/api/v2/alerts").body()).findValuesAsText("alertname").stream()
            .sorted()
            .toList();
  }

  private static String hmac(String content) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
      return Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
