package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A running monitor whose live airports a test moves between statuses over HTTP. */
public final class Room implements AutoCloseable {
  public static final String TOKEN = "room-token";
  public static final String[] AUTHORISED = {"Authorization", "Bearer " + TOKEN};

  /** Markup, a formula, and all that a metric's label must escape. */
  public static final String HOSTILE = "=1+1 <img src=x onerror=alert(1)> \"q\" \\n {é}";

  public final int port = Addresses.freePort();
  public final Api api = new Api(port);
  public final Addresses addresses;
  private final Path folder;
  private final List<?> options;
  private Child monitor;

  /** {@code options} say at least whether the broker is its own. */
  public Room(Path folder, Addresses addresses, List<?> options) throws IOException {
    this.folder = folder;
    this.addresses = addresses;
    this.options = options;
    start();
  }

  public void start() throws IOException {
    monitor =
        Child.skymargin(
                folder,
                "run",
                "--data-dir",
                "data",
                "--port",
                port,
                "--token",
                TOKEN,
                "--open-reads",
                options)
            .untilReady(port);
  }

  public Child monitor() {
    return monitor;
  }

  /**
   * Its code is its id. It has one landing, and is OK until it has more than one: WARNING at two,
   * BREACH at three.
   */
  public void addAirport(String id, String name, String point) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve(id + ".yaml"),
            """
            id: %s
            kind: airport
            name: '%s'
            airport: %s
            windows: [1h, 1d]
            warmUp: 0
            runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
            points: [{name: '%s', lat: 45.005, lon: 12.05}]
            limits: {movements: 2.2, individual-risk: 1}
            """
                .formatted(id, name, id, point));
    Call.ok("site", "apply", file, addresses.asClient());
    land(id, 1, false);
    awaitStatus(id, Status.OK);
  }

  /** Goes by way of WARNING, so that the alerts do not depend on where ticks fall. */
  public void breach(String id) {
    land(id, 2, false);
    awaitStatus(id, Status.WARNING);
    land(id, 3, false);
    awaitStatus(id, Status.BREACH);
  }

  public void clear(String id) {
    land(id, 3, true);
    awaitStatus(id, Status.WARNING);
    land(id, 2, true);
    awaitStatus(id, Status.OK);
  }

  public void land(String id, int number, boolean cancelled) {
    Map<String, Object> movement =
        Map.of(
            "time",
            Instant.now().minusSeconds(600),
            "operation",
            "landing",
            "airport",
            id,
            "runway",
            "27",
            "type",
            "A320",
            "id",
            "m" + number,
            "cancelled",
            cancelled);
    Api.Reply reply = api.post("/api/records/movements", movement, AUTHORISED);
    assertThat(reply.text()).isEqualTo("{\"accepted\":1,\"unclaimed\":0}");
  }

  public void awaitStatus(String id, Status status) {
    monitor.until(
        () -> api.get("/api/sites/" + id).json().path("status").asText().equals(status.name()));
  }

  /** kill -9. */
  @Override
  public void close() {
    monitor.close();
  }
}
