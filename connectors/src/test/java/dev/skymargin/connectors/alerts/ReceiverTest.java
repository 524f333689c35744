package dev.skymargin.connectors.alerts;

import static dev.skymargin.connectors.alerts.Alerts.START;
import static dev.skymargin.connectors.alerts.Alerts.raised;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReceiverTest {
  private record Post(String path, Headers headers, JsonNode body) {}

  private final Deque<Post> posts = new ConcurrentLinkedDeque<>();
  private volatile int status = 200;
  private HttpServer server;
  private String address;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          posts.add(
              new Post(
                  exchange.getRequestURI().toString(),
                  exchange.getRequestHeaders(),
                  new ObjectMapper().readTree(exchange.getRequestBody())));
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
    address = "127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void theSignatureIsThatOfTheStandardWebhooksExample() {
    assertThat(
            Webhook.signature(
                Webhook.key("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"),
                "msg_p5jXN8AQM9LWM0D4loKWxJek.1614265330.{\"test\": 2432232314}"))
        .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
  }

  @Test
  void aWebhookSendsItsUserAndPathAndNeverShowsThem() throws Exception {
    Webhook webhook = new Webhook("http://ops:p%40ss@" + address + "/T0/secret?key=k", null);

    webhook.deliver(raised(7, "a", Status.BREACH, false), START);

    Post post = posts.remove();
    assertThat(post.path).isEqualTo("/T0/secret?key=k");
    assertThat(post.headers.getFirst("Authorization")).isEqualTo("Basic b3BzOnBAc3M=");
    assertThat(post.headers.getFirst("webhook-id")).isEqualTo("id7");
    assertThat(post.body.path("subject").asText()).isEqualTo("école");
    assertThat(webhook.name()).contains(address).doesNotContain("ops", "secret", "key");
    assertThat(webhook.group())
        .isEqualTo(new Webhook("http://" + address + "/T0/secret?key=k", "s").group());
  }

  @ParameterizedTest
  @ValueSource(ints = {307, 404, 500})
  void anyAnswerButSuccessIsAFailureAndNoRedirectIsFollowed(int answer) {
    status = answer;

    assertThatThrownBy(
            () ->
                new Webhook("http://" + address, null)
                    .deliver(raised(0, "a", Status.BREACH, false), START))
        .hasMessage("it answers HTTP " + answer);
    assertThat(posts).hasSize(1);
  }

  @Test
  void aFiringAlertIsRepeatedEveryMinuteAndAResolvedOneForFive() throws Exception {
    Alertmanager manager = new Alertmanager("http://" + address + "/");
    manager.deliver(raised(0, "a", Status.WARNING, false), START);
    manager.deliver(raised(1, "a", Status.BREACH, false), START.plusSeconds(1));
    assertThat(posts.getLast().path).isEqualTo("/api/v2/alerts");
    assertThat(lastPosted())
        .containsExactly("SkymarginWarning 00:00:00 00:00:01", "SkymarginBreach 00:00:01 00:04:01");

    assertThat(manager.keepUp(false, START.plusSeconds(60))).isTrue();
    assertThat(lastPosted())
        .containsExactly("SkymarginWarning 00:00:00 00:00:01", "SkymarginBreach 00:00:01 00:05:00");
    assertThat(manager.keepUp(false, START.plusSeconds(119))).isFalse();

    manager.keepUp(false, START.plusSeconds(302));
    assertThat(lastPosted()).containsExactly("SkymarginBreach 00:00:01 00:09:02");
    assertThat(posts.getLast().body.get(0).path("labels").toString()).doesNotContain("E-6");
  }

  @Test
  void theWatchdogFiresOnlyWhileTheMonitorIsHealthy() throws Exception {
    Alertmanager manager = new Alertmanager("http://" + address + "/api/v2/alerts");

    assertThat(manager.keepUp(false, START)).isFalse();
    manager.keepUp(true, START.plusSeconds(1));
    assertThat(lastPosted()).containsExactly("SkymarginWatchdog 00:00:01 00:04:01");
    assertThat(manager.keepUp(false, START.plusSeconds(90))).isFalse();
  }

  @Test
  void aBreachThatCameAndWentDuringAnOutageFiresLongEnoughToPage() throws Exception {
    Alertmanager manager = new Alertmanager("http://" + address);

    manager.deliver(raised(0, "a", Status.BREACH, false), START.plusSeconds(600));
    manager.deliver(raised(1, "a", Status.OK, false), START.plusSeconds(600));

    assertThat(lastPosted()).containsExactly("SkymarginBreach 00:00:00 00:11:00");
  }

  @Test
  void aBreachThatAnEditEndsDoesNotPassForARecovery() throws Exception {
    Alertmanager manager = new Alertmanager("http://" + address);
    Raised breach = raised(0, "a", Status.BREACH, false);
    breach.alert().setBound(3e-6);
    Raised edited = raised(1, "a", Status.OK, false);
    edited.alert().setCause(AlertCause.SITE);
    edited.alert().setChangedKeys(List.of("limits.individual-risk", "warnAt"));

    manager.deliver(breach, START);
    manager.deliver(edited, START);

    assertThat(posts.getLast().body.at("/0/annotations").toString())
        .contains(
            "\"bound\":\"3.0E-6\"",
            "\"cause\":\"FIGURE\"",
            "\"ended_by\":\"SITE\"",
            "\"ended_by_keys\":\"limits.individual-risk, warnAt\"");
  }

  private List<String> lastPosted() {
    return posts
        .getLast()
        .body
        .valueStream()
        .map(
            alert ->
                String.join(
                    " ",
                    alert.path("labels").path("alertname").asText(),
                    alert.path("startsAt").asText().substring(11, 19),
                    alert.path("endsAt").asText().substring(11, 19)))
        .toList();
  }
}
