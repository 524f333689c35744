package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Repeating;
import dev.skymargin.app.server.board.SiteSummary;
import dev.skymargin.schemas.serde.AvroJson;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.jspecify.annotations.Nullable;

/**
 * Server-sent events: each change of a site, each alert, and a pulse whose absence a screen can
 * notice.
 */
final class EventStream implements AutoCloseable {
  private static final int MOST_CLIENTS = 100;
  private static final Duration LOOK_EVERY = Duration.ofMillis(150);
  private static final Duration PULSE = Duration.ofSeconds(1);

  /** The kernel would otherwise hold minutes of events for a client that has stopped reading. */
  private static final int SOCKET_BUFFER_BYTES = 64 << 10;

  private final Summaries summaries;
  private final Function<Instant, StatusReply> status;
  private final List<Subscriber> joining = new ArrayList<>();
  private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
  private final Semaphore places = new Semaphore(MOST_CLIENTS);
  private final LongAdder dropped = new LongAdder();
  private final Repeating broadcaster;
  private Map<String, SiteSummary> told = Map.of();
  private @Nullable StatusReply toldStatus;

  EventStream(Backend backend, Summaries summaries, Function<Instant, StatusReply> status) {
    this.summaries = summaries;
    this.status = status;
    backend.board().onAlert(alert -> send(subscribers, event("alert", alert)));
    broadcaster = new Repeating("events", LOOK_EVERY, this::broadcast);
  }

  /** Holds the request's thread until the client goes, or is no longer {@code admitted}. */
  void serve(Context http, BooleanSupplier admitted) throws InterruptedException {
    if (!places.tryAcquire()) {
      throw new Refusal(503, "the event stream has " + MOST_CLIENTS + " clients already");
    }
    EndPoint connection =
        ServletContextRequest.getServletContextRequest(http.req())
            .getConnectionMetaData()
            .getConnection()
            .getEndPoint();
    // Beneath TLS, whose own closing would wait behind a write that is stuck.
    while (connection instanceof EndPoint.Wrapper wrapper) {
      connection = wrapper.unwrap();
    }
    Subscriber subscriber = new Subscriber(connection::close, dropped::increment);
    try {
      if (connection.getTransport() instanceof SocketChannel socket) {
        socket.setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BUFFER_BYTES);
      }
      http.contentType("text/event-stream").header("X-Accel-Buffering", "no");
      synchronized (joining) {
        joining.add(subscriber);
      }
      subscriber.writeTo(http.res().getOutputStream(), admitted);
      subscriber.end();
    } catch (IOException gone) {
      subscriber.end();
    } finally {
      subscribers.remove(subscriber);
      places.release();
    }
  }

  int clients() {
    return MOST_CLIENTS - places.availablePermits();
  }

  long dropped() {
    return dropped.sum();
  }

  @Override
  public void close() {
    broadcaster.close();
    subscribers.forEach(Subscriber::end);
    synchronized (joining) {
      joining.forEach(Subscriber::end);
    }
  }

  /** The pulse comes from the thread that sends the figures, so that it cannot outlive them. */
  private void broadcast() {
    if (clients() == 0) {
      return;
    }
    Instant now = Instant.now();
    StatusReply state = status.apply(now);
    List<SiteSummary> sites = summaries.all(now);
    Map<String, SiteSummary> bySite =
        sites.stream().collect(Collectors.toMap(SiteSummary::site, site -> site));
    StringBuilder changes = new StringBuilder();
    sites.stream()
        .filter(site -> !site.equals(told.get(site.site())))
        .forEach(site -> changes.append(event("site", site)));
    told.keySet().stream()
        .filter(id -> !bySite.containsKey(id))
        .forEach(id -> changes.append(event("removed", Map.of("site", id))));
    told = bySite;
    if (toldStatus == null
        || Duration.between(toldStatus.now(), now).abs().compareTo(PULSE) >= 0
        || toldStatus.inTouch() != state.inTouch()
        || !toldStatus.alertsRevision().equals(state.alertsRevision())) {
      changes.append(event("status", state));
      toldStatus = state;
    }
    send(subscribers, changes.toString());

    List<Subscriber> joined;
    synchronized (joining) {
      joined = List.copyOf(joining);
      joining.clear();
    }
    if (!joined.isEmpty()) {
      send(joined, "retry: 1000\n\n" + event("status", state) + event("sites", sites));
      subscribers.addAll(joined);
    }
  }

  private void send(List<Subscriber> clients, String events) {
    byte[] bytes = events.getBytes(UTF_8);
    for (Subscriber client : bytes.length == 0 ? List.<Subscriber>of() : clients) {
      if (!client.offer(bytes)) {
        subscribers.remove(client);
      }
    }
  }

  private static String event(String name, Object data) {
    return "event: " + name + "\ndata: " + AvroJson.compact(data) + "\n\n";
  }
}
