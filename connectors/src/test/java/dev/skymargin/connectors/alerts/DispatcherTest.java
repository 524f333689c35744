package dev.skymargin.connectors.alerts;

import static dev.skymargin.connectors.alerts.Alerts.START;
import static dev.skymargin.connectors.alerts.Alerts.raised;
import static dev.skymargin.schemas.Status.BREACH;
import static dev.skymargin.schemas.Status.OK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Receivers on loopback, under a clock that the test moves. */
class DispatcherTest implements Courier.Watch {
  private final List<String> takenIds = new CopyOnWriteArrayList<>();
  private final List<String> takenBodies = new CopyOnWriteArrayList<>();
  private volatile ToIntFunction<String> statusOfId = id -> 200;
  private HttpServer server;
  private String url;
  private Instant now = START;
  private boolean healthy = true;
  private boolean inTouch = true;
  private Outbox outbox = new Outbox(0, START);
  private Dispatcher dispatcher;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String id = String.valueOf(exchange.getRequestHeaders().getFirst("webhook-id"));
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          int status = statusOfId.applyAsInt(id);
          if (status == 200) {
            takenIds.add(id);
            takenBodies.add(body);
          }
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
    use(new Webhook(url, null));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 413, 422})
  void anAlertThatIsRefusedForGoodIsSetAsideInSightAndThoseBehindItGoOn(int refusal)
      throws Exception {
    statusOfId = id -> id.equals("id0") ? refusal : 200;
    add(raised(0, "a", BREACH, false), village(1), raised(2, "b", BREACH, false));

    pass(10);

    assertThat(takenIds).containsExactly("id1", "id2");
    assertThat(progress().waiting()).isZero();
    assertThat(progress().failingSince()).isNull();
    assertThat(progress().setAside()).isOne();
    assertThat(progress().stillSetAside()).isOne();
    assertThat(progress().lastSetAside())
        .isEqualTo("BREACH at a: individual-risk/école (id id0), as it answers HTTP " + refusal);

    statusOfId = id -> 200;
    pass(280);
    assertThat(takenIds).hasSize(2);
    pass(20);
    assertThat(takenIds).containsExactly("id1", "id2", "id0");
    assertThat(progress().stillSetAside()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 403, 404, 429, 500, 503})
  void aReceiverThatIsOutOfOrderLosesNothing(int failure) throws Exception {
    statusOfId = id -> failure;
    add(raised(0, "a", BREACH, false), raised(1, "a", OK, false));
    pass(200);
    assertThat(progress().problem()).isEqualTo("it answers HTTP " + failure);

    statusOfId = id -> 200;
    pass(31);

    assertThat(takenIds).containsExactly("id0", "id1");
    assertThat(progress().setAside()).isZero();
  }

  @Test
  void whatWasSetAsideNeverFollowsALaterWordOnItsFigure() throws Exception {
    statusOfId = id -> id.equals("id0") ? 400 : 200;
    add(raised(0, "a", OK, false), raised(1, "a", BREACH, false));
    pass(10);

    statusOfId = id -> 200;
    pass(600);

    assertThat(takenIds).containsExactly("id1");
    assertThat(progress().setAside()).isOne();
    assertThat(progress().stillSetAside()).isZero();
  }

  @Test
  void whatWasSetAsideIsOfferedAgainAfterARestart() throws Exception {
    statusOfId = id -> id.equals("id0") ? 400 : 200;
    add(raised(0, "a", BREACH, false), village(1));
    pass(10);

    outbox = new Outbox(Place.of(outbox.place(2).stored()));
    add(raised(0, "a", BREACH, false), village(1));
    assertThat(outbox.takeDelivered()).extracting(Raised::offset).containsExactly(1L);
    statusOfId = id -> 200;
    use(new Webhook(url, null));
    pass(1);

    assertThat(takenIds).containsExactly("id1", "id0");
  }

  @Test
  void aReceiverThatRefusesEverythingIsStillOwedEveryFigure() throws Exception {
    statusOfId = id -> 400;
    for (int site = 0; site < 102; site++) {
      add(raised(site, "site" + site, BREACH, false));
    }

    pass(290);

    assertThat(progress().stillSetAside()).isEqualTo(100);
    assertThat(progress().waiting()).isEqualTo(2);
    assertThat(progress().failingSince()).isNotNull();
  }

  @Test
  void thePlaceThatAnEarlierReleaseStoredIsRead() {
    assertThat(Place.of(new OffsetAndMetadata(7, "1000")))
        .isEqualTo(new Place(7, Instant.ofEpochSecond(1), List.of()));
    assertThat(Place.of(new OffsetAndMetadata(7)))
        .isEqualTo(new Place(7, Instant.EPOCH, List.of()));
  }

  @Test
  void onlyAWebhookThatAsksGetsHeartbeatsAndOnlyFromAHealthyMonitor() throws Exception {
    pass(200);
    assertThat(takenIds).isEmpty();

    Webhook asking = new Webhook(url + "#heartbeat=1m", null);
    assertThat(asking.group()).isEqualTo(new Webhook(url, null).group());
    use(asking);
    pass(150);
    healthy = false;
    pass(200);

    assertThat(takenIds).hasSize(3).doesNotHaveDuplicates();
    assertThat(takenBodies.get(1))
        .startsWith("{\"type\":\"heartbeat\",\"timestamp\":\"2026-03-01T00:04:20")
        .endsWith("\"everySeconds\":60}");
    assertThatThrownBy(() -> new Webhook(url + "#heartbeat=soon", null))
        .hasMessageContaining("#heartbeat=30s");
  }

  @Test
  void aHeartbeatThatFailsShowsAndHoldsUpNoAlert() throws Exception {
    statusOfId = id -> id.startsWith("heartbeat") ? 400 : 200;
    use(new Webhook(url + "#heartbeat=10s", null));
    pass(100);

    add(raised(0, "a", BREACH, false));
    pass(1);

    assertThat(takenIds).containsExactly("id0");
    assertThat(progress().problem()).isEqualTo("it answers HTTP 400");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCopyThatHasHandedOverOrMayHaveRepeatsNoEnd(boolean knows) throws Exception {
    Alertmanager manager = new Alertmanager(url);
    use(manager);
    add(raised(0, "a", BREACH, false), raised(1, "a", OK, false));
    pass(70);
    assertThat(takenBodies.get(takenBodies.size() - 1)).contains("SkymarginBreach");
    takenBodies.clear();

    if (knows) {
      manager.forget(0);
    } else {
      inTouch = false;
    }
    pass(120);

    assertThat(takenBodies).isNotEmpty().noneMatch(body -> body.contains("SkymarginBreach"));
  }

  @Override
  public boolean isCatchingUp(String site) {
    return false;
  }

  @Override
  public boolean isHealthy() {
    return healthy;
  }

  @Override
  public boolean isInTouch() {
    return inTouch;
  }

  private void use(Receiver receiver) {
    dispatcher = new Dispatcher(receiver, this, () -> now);
  }

  private void add(Raised... alerts) {
    Stream.of(alerts).forEach(outbox::add);
  }

  private void pass(int seconds) throws InterruptedException {
    for (Instant end = now.plusSeconds(seconds); now.isBefore(end); ) {
      if (!dispatcher.send(List.of(outbox))) {
        now = now.plusMillis(500);
      }
    }
  }

  private Courier.Progress progress() {
    return dispatcher.progress(List.of(outbox));
  }

  private static Raised village(long offset) {
    Raised raised = raised(offset, "a", BREACH, false);
    raised.alert().setSubject("village");
    return raised;
  }
}
