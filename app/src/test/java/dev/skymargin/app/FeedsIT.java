package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feeds in a real {@code run}, from one file. */
class FeedsIT {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String HOUR = "feeds/cat048_barcelona_230502_08_09.ast.gz";

  /** Fitted to the ranges, bearings and positions of a decoded sample of the same radar. */
  private static final String RADAR = "{lat: 41.30070, lon: 2.10206, elevationFt: 89}";

  private static final String RECORDING = "{values: {date: 2023-05-02}, radar: " + RADAR + "}";

  @TempDir Path folder;

  private final List<String> askedOfOpenSky = new CopyOnWriteArrayList<>();
  private HttpServer openSky;

  @BeforeEach
  void standInForOpenSky() throws IOException {
    openSky = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    openSky.createContext(
        "/",
        http -> {
          askedOfOpenSky.add(http.getRequestURI().getQuery());
          byte[] empty = "{\"time\":1683014400,\"states\":null}".getBytes(StandardCharsets.UTF_8);
          http.sendResponseHeaders(200, empty.length);
          http.getResponseBody().write(empty);
          http.close();
        });
    openSky.start();
  }

  @AfterEach
  void stopStandIn() {
    openSky.stop(0);
  }

  @Test
  void anHourOfRadarOverUdpGivesTheTakeoffsOfTheAirportsLog() throws Exception {
    String site =
        Call.ok("site", "new", "LEBL", "--runways", Project.data("airports/runways.csv.gz")).out()
            + "clock: events\nwindows: [1d]\n";
    Files.writeString(folder.resolve("lebl.yaml"), site);
    int udp;
    try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
      udp = free.getLocalPort();
    }
    Files.createDirectory(folder.resolve("drop"));
    Files.writeString(
        folder.resolve("feeds.yaml"),
        """
        feeds:
          - {name: radar, type: asterix, port: %d, date: 2023-05-02, radar: %s}
          - {name: logs, type: folder, folder: drop, site: lebl.yaml, quietSeconds: 1}
          - {name: roof, type: sbs, host: 127.0.0.1, port: %d}
          - {name: sky, type: json, url: "http://127.0.0.1:%d/api/states/all"}
        """
            .formatted(udp, RADAR, Addresses.freePort(), openSky.getAddress().getPort()));
    Addresses addresses = new Addresses();
    try (Room room =
        new Room(
            folder,
            addresses,
            Stream.concat(
                    addresses.asEmbedded().stream(),
                    Stream.of("lebl.yaml", "--feeds", "feeds.yaml"))
                .toList())) {
      play(room, udp);
      // Silence settles the last movements.
      Files.writeString(folder.resolve("offline.yaml"), site + "files: " + RECORDING);
      JsonNode offline =
          Call.ok("assess", folder.resolve("offline.yaml"), Project.data(HOUR), "--format", "json")
              .json();
      room.monitor()
          .until(
              () -> movements(room.api.get("/api/sites/lebl").json()).equals(movements(offline)));
      Map<String, Double> logged =
          takeoffsInTheHour(
              site,
              "{columns: {time: HoraDespegue, callsign: Indicativo, runway: PistaDesp}, values:"
                  + " {operation: takeoff}}",
              "movements/2305_02_dep_lebl.xlsx");
      // The recording also shows the climb of a flight that left a minute before it began.
      Map<String, Double> seen = takeoffsInTheHour(site, RECORDING, HOUR);
      System.out.println(
          "Take-offs from 08:00 to 09:00: by radar " + seen + ", in the log " + logged);
      assertThat(seen).isNotEmpty().isEqualTo(logged);

      Files.writeString(
          folder.resolve("drop/log.csv"),
          "time,operation,runway\n2023-05-02T07:00Z,D,02\nsoon,D,02\n");
      room.monitor()
          .until(() -> takeoffs(room.api.get("/api/sites/lebl").json()).containsKey("02/takeoff"));
      room.monitor().until(() -> room.api.get("/api/rejects?site=lebl").text().contains("soon"));
      room.monitor()
          .until(
              () ->
                  room.api.get("/api/sites/lebl").text().contains("1 take-off could not be used"));
      assertThat(room.api.get("/metrics").text())
          .contains(
              "skymargin_feed_up{feed=\"roof\",type=\"sbs\"} 0",
              "skymargin_feed_up{feed=\"radar\",type=\"asterix\"} 1",
              "skymargin_feed_undecodable_messages_total{feed=\"logs\",type=\"folder\"} 1");
      assertThat(Call.ok("replay", "lebl", "--verify", addresses.asClient()).out())
          .contains("VERIFIED");

      assertThat(askedOfOpenSky)
          .as("the box around Barcelona")
          .anyMatch(
              query ->
                  query.matches(
                      "extended=1&lamin=41\\.1.&lomin=1\\.8.&lamax=41\\.4.&lomax=2\\.[23]."));

      room.monitor().stop();
      room.start();
      Files.writeString(
          folder.resolve("drop/next.csv"), "time,operation,runway\n2023-05-02T07:10Z,D,20\n");
      room.monitor()
          .until(() -> takeoffs(room.api.get("/api/sites/lebl").json()).containsKey("20/takeoff"));
      assertThat(room.api.get("/api/status").json().at("/feeds/1/records").asLong())
          .as("the first file is not sent again")
          .isOne();
    }
  }

  /** In bursts that a socket's buffer holds, each once the last has been read. */
  private static void play(Room room, int port) throws IOException {
    ByteBuffer hour;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Project.data(HOUR)))) {
      hour = ByteBuffer.wrap(in.readAllBytes());
    }
    try (DatagramSocket sender = new DatagramSocket(0, LOOPBACK)) {
      for (int sent = 0; hour.hasRemaining(); ) {
        byte[] block = new byte[hour.getChar(hour.position() + 1)];
        hour.get(block);
        sender.send(new DatagramPacket(block, block.length, LOOPBACK, port));
        int due = ++sent;
        if (due % 200 == 0) {
          await()
              .pollInterval(Duration.ofMillis(5))
              .until(
                  () -> {
                    JsonNode feed = room.api.get("/api/status").json().at("/feeds/0");
                    return feed.path("records").asLong() + feed.path("skipped").asLong() >= due;
                  });
        }
      }
    }
  }

  private Map<String, Double> takeoffsInTheHour(String site, String rule, String data)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("hour.yaml"), site.replace("[1d]", "[1h]") + "files: " + rule);
    return takeoffs(
        Call.ok(
                "assess",
                file,
                Project.data(data),
                "--as-of",
                "2023-05-02T09:00Z",
                "--format",
                "json")
            .json());
  }

  private static Map<String, Double> takeoffs(JsonNode assessment) {
    Map<String, Double> takeoffs = movements(assessment);
    takeoffs.keySet().removeIf(subject -> !subject.endsWith("takeoff"));
    return takeoffs;
  }

  private static Map<String, Double> movements(JsonNode assessment) {
    Map<String, Double> counts = new TreeMap<>();
    for (JsonNode figure : assessment.path("figures")) {
      if (figure.path("name").asText().equals("movements") && figure.path("value").asDouble() > 0) {
        counts.put(figure.path("subject").asText(), figure.path("value").asDouble());
      }
    }
    return counts;
  }
}
