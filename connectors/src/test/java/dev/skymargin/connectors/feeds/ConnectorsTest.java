package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.connectors.Captures;
import dev.skymargin.connectors.Heard;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectorsTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String HEADER = "time,operation,callsign\n";

  @TempDir Path folder;

  @Test
  void sbsComesBackAfterTheReceiverDropsItMidLine() throws IOException {
    byte[] capture = Captures.bytes("sbs_paris_no_timestamps.csv.gz");
    Instant start = Instant.now().minusSeconds(1);
    try (ServerSocket receiver = new ServerSocket(0, 1, LOOPBACK);
        RunningFeed feed =
            new RunningFeed(
                new SbsConnector(), Map.of("host", "127.0.0.1", "port", receiver.getLocalPort()))) {
      try (Socket first = receiver.accept()) {
        first.getOutputStream().write("MSG,3,,,3440CD,,,,,,,9575,,,48.61166,2.5".getBytes(UTF_8));
      }
      try (Socket second = receiver.accept()) {
        assertThat(feed.health.getProblem()).contains("closed the connection");
        second.getOutputStream().write(capture);
        feed.until(() -> feed.records.size() + feed.health.getSkipped() == 26_880);
        assertThat(feed.health.getProblem()).isNull();
      }
      assertThat(feed.values())
          .hasSize(2492)
          .allMatch(each -> ((SurveillancePosition) each).getTime().isAfter(start));
      assertThat(feed.records.get(0))
          .extracting(SourceRecord::topic, SourceRecord::key)
          .containsExactly(Topics.SURVEILLANCE, "3440cd");
      assertThat(feed.health.getUndecodable()).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "239.255.21.62"})
  void asterixByUnicastAndMulticast(String host) throws IOException {
    List<byte[]> blocks = Captures.blocks(Captures.bytes("cat021_alicante.ast.gz"), 100);
    NetworkInterface loopback = NetworkInterface.getByInetAddress(LOOPBACK);
    Map<String, Object> settings = new HashMap<>(Map.of("host", host, "date", "2019-06-01"));
    if (InetAddress.getByName(host).isMulticastAddress()) {
      settings.put("interface", loopback.getName());
    }
    try (DatagramChannel free = DatagramChannel.open().bind(new InetSocketAddress(LOOPBACK, 0))) {
      settings.put("port", free.socket().getLocalPort());
    }
    InetSocketAddress target = new InetSocketAddress(host, (int) settings.get("port"));
    try (RunningFeed feed = new RunningFeed(new AsterixConnector(), settings);
        DatagramChannel sender =
            DatagramChannel.open(StandardProtocolFamily.INET)
                .bind(new InetSocketAddress(LOOPBACK, 0))) {
      sender
          .setOption(StandardSocketOptions.IP_MULTICAST_IF, loopback)
          .setOption(StandardSocketOptions.IP_MULTICAST_TTL, 0);
      await()
          .until(
              () ->
                  sender.send(ByteBuffer.wrap(blocks.get(0), 0, 30), target) > 0
                      && feed.health.getUndecodable() > 0);
      for (byte[] block : blocks) {
        sender.send(ByteBuffer.wrap(block), target);
      }
      feed.until(() -> feed.records.size() + feed.health.getSkipped() == 100);
      assertThat(feed.values())
          .hasSizeGreaterThan(50)
          .allMatch(
              each ->
                  ((SurveillancePosition) each)
                      .getTime()
                      .toString()
                      .startsWith("2019-06-01T10:58"));
    }
  }

  @Test
  void openSkysTokenRateLimitAndEmptyReplies() throws IOException {
    byte[] states = Captures.bytes("opensky_states_all_2021.json.gz");
    List<String> asked = new CopyOnWriteArrayList<>();
    List<Instant> times = new CopyOnWriteArrayList<>();
    HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.createContext(
        "/token",
        http -> {
          boolean right =
              Set.of(new String(http.getRequestBody().readAllBytes(), UTF_8).split("&", -1))
                  .equals(
                      Set.of(
                          "grant_type=client_credentials",
                          "client_id=me",
                          "client_secret=s%26cret"));
          reply(
              http,
              right ? 200 : 401,
              ("{\"access_token\":\"t" + asked.size() + "\",\"expires_in\":1800}").getBytes(UTF_8));
        });
    server.createContext(
        "/states/all",
        http -> {
          asked.add(http.getRequestHeaders().getFirst("Authorization"));
          times.add(Instant.now());
          http.getResponseHeaders().add("X-Rate-Limit-Retry-After-Seconds", "2");
          switch (asked.size()) {
            case 1 -> reply(http, 200, "{\"time\":1634471380,\"states\":null}".getBytes(UTF_8));
            case 2 -> reply(http, 401, new byte[1]);
            case 3 -> reply(http, 429, new byte[1]);
            case 4 -> reply(http, 200, Arrays.copyOf(states, 5000));
            default -> reply(http, 200, states);
          }
        });
    server.start();
    String root = "http://127.0.0.1:" + server.getAddress().getPort();
    try (RunningFeed feed =
        new RunningFeed(
            new PolledJsonConnector(),
            Map.of(
                "url",
                root + "/states/all",
                "tokenUrl",
                root + "/token",
                "clientId",
                "me",
                "clientSecret",
                "s&cret",
                "everySeconds",
                0.1))) {
      feed.until(() -> asked.size() > 6 && feed.records.size() == feed.health.getRecords());
      assertThat(asked).startsWith("Bearer t0", "Bearer t0", "Bearer t2", "Bearer t2");
      assertThat(times.get(3)).isAfter(times.get(2).plusMillis(1990));
      assertThat(feed.records)
          .hasSizeGreaterThan(4000)
          .extracting(SourceRecord::key)
          .doesNotHaveDuplicates();
      assertThat(List.of(feed.health.getUndecodable(), feed.health.getFailures()))
          .containsExactly(1L, 2L);
      assertThat(feed.health.getProblem()).isNull();
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aDropFolderWaitsForAWholeFileAndResumes() throws IOException {
    Map<String, Object> settings =
        Map.of(
            "folder",
            folder,
            "quietSeconds",
            1,
            "siteId",
            "test",
            "reading",
            "{\"timeZone\": \"+01:00\", \"defaults\": {\"airport\": \"XTST\"}}");
    Path log = folder.resolve("log.csv");
    Files.writeString(folder.resolve("log.csv.part"), HEADER + "2026-03-01 07:00,A,NEVER\n");
    List<SourceRecord> sent;
    try (RunningFeed feed = new RunningFeed(new DropFolderConnector(), settings)) {
      Files.writeString(log, HEADER + "2026-03-01 07:00,A,A1\nsoon,A,A2\n2026-03-01 07:10,D,A");
      Instant until = Instant.now().plusSeconds(2);
      feed.until(
          () ->
              log.toFile().setLastModified(System.currentTimeMillis())
                  && Instant.now().isAfter(until));
      Files.writeString(log, "3\n", StandardOpenOption.APPEND);
      feed.until(() -> feed.records.size() >= 3);
      sent = feed.records;

      assertThat(((Movement) feed.values().get(0)).getTime()).isEqualTo("2026-03-01T06:00:00Z");
      assertThat(((Movement) feed.values().get(1)).getCallsign()).isEqualTo("A3");
      assertThat(sent.get(1).topic()).isEqualTo(Topics.MOVEMENTS);
      assertThat(lostRow(sent.get(1)).fields())
          .containsEntry(LostRow.ROW, "soon,A,A2")
          .containsEntry(LostRow.LINE, 3L)
          .containsEntry("time", Instant.parse("2026-03-01T06:00:00Z"))
          .containsEntry("operation", Operation.landing)
          .containsEntry("airport", "XTST");
    }
    try (RunningFeed feed =
        new RunningFeed(new DropFolderConnector(), settings, sent.subList(0, 2))) {
      feed.until(() -> !feed.records.isEmpty());
      assertThat(feed.records).map(SourceRecord::value).containsExactly(sent.get(2).value());
    }
    Files.writeString(folder.resolve("notes.txt"), "nothing to see\n");
    try (RunningFeed feed = new RunningFeed(new DropFolderConnector(), settings, sent)) {
      feed.until(() -> feed.records.size() >= 2);
      assertThat(lostRow(feed.records.get(1)).fields())
          .containsEntry(LostRow.KEY, "unread/notes.txt");
      assertThat(feed.values())
          .singleElement()
          .extracting(each -> ((Reject) each).getReason())
          .asString()
          .startsWith("notes.txt: no header");
      Files.writeString(log, HEADER + "2026-03-01 07:00,A,A1\n2026-03-01 07:05,A,A2\n");
      feed.until(() -> feed.records.size() >= 5);
      assertThat(lostRow(feed.records.get(4)))
          .isEqualTo(
              new LostRow(
                  "test",
                  Map.of(
                      "from",
                      Instant.parse("2026-03-01T06:00:00Z"),
                      "to",
                      Instant.parse("2026-03-01T06:05:00Z")),
                  0));
    }
  }

  @Test
  void aDropFolderChecksItsFilesAndTellsTheirAirportsOfWhatIsOdd() throws IOException {
    Files.writeString(
        folder.resolve("board.csv"),
        "time,operation,callsign,reg\n"
            + "2026-03-01 07:00,A,XA1,X-ABC\n"
            + "2026-03-01 07:00,A,XB9,X-ABC\n");
    Files.writeString(
        folder.resolve("counts.csv"), "date,arrivals\n2026-03-01,10\n2026-03-02,NA\n");
    Map<String, Object> settings =
        Map.of(
            "folder",
            folder,
            "quietSeconds",
            1,
            "reading",
            "{\"defaults\": {\"airport\": \"XTST\"}}");
    try (RunningFeed feed = new RunningFeed(new DropFolderConnector(), settings)) {
      feed.until(() -> feed.records.size() >= 3);
      assertThat(feed.values()).filteredOn(Movement.class::isInstance).hasSize(1);
      assertThat(lostRow(feed.records.get(2)).fields())
          .containsEntry(LostRow.KEY, "no-count/counts.csv")
          .containsEntry("airport", "XTST")
          .containsEntry("from", Instant.parse("2026-03-01T00:00:00Z"));
    }
  }

  @Test
  void aLiveFeedTellsWhatShareOfEachStretchItLost() throws InterruptedException {
    long[] nowNs = {0};
    Outlet out = new Outlet(new FeedHealth("test"), partition -> null, () -> nowNs[0]);
    Decoded positions = out.positions(true);
    SurveillancePosition position =
        SurveillancePosition.newBuilder()
            .setTime(Instant.EPOCH)
            .setIcao24("4b18b8")
            .setLatitude(45.0)
            .setLongitude(12.0)
            .build();
    positions.position(position);
    positions.skipped();
    positions.skipped();
    positions.undecodable("garbled");
    for (int stretch = 0; stretch < 2; stretch++) {
      nowNs[0] += PositionLoss.STRETCH.toNanos();
      positions.position(position);
    }
    out.tooSlow(0.5);
    nowNs[0] += PositionLoss.STRETCH.toNanos();
    positions.position(position);
    assertThat(out.take())
        .filteredOn(record -> record.value() == null)
        .map(record -> lostRow(record).fields().get(LostRow.SHARE))
        .containsExactly(0.25, 0.5);
  }

  @Test
  void readsbsJsonPortIsReadLiveAndFromARecording() throws IOException {
    String line =
        "{\"now\" : 1773556200.5,\"hex\":\"4b18b8\",\"flight\":\"SIM1   "
            + " \",\"alt_baro\":2000,\"lat\":45.0,\"lon\":11.9,\"seen_pos\":0.5,\"mlat\":[]}\n";
    String lines =
        line.substring(30) + line + line.substring(0, 40) + "\n" + line.replace("00.5", "05.5");
    Heard recorded = Heard.of(Files.writeString(folder.resolve("port.jsonl"), lines), "[]");
    assertThat(recorded.positions)
        .extracting(each -> each.getTime().getEpochSecond())
        .containsExactly(1773556200L, 1773556205L);
    assertThat(recorded.lost).hasSize(2);
    try (ServerSocket receiver = new ServerSocket(0, 1, LOOPBACK);
        RunningFeed feed =
            new RunningFeed(
                new SbsConnector(),
                Map.of("host", "127.0.0.1", "port", receiver.getLocalPort(), "format", "json"));
        Socket port = receiver.accept()) {
      port.getOutputStream().write(lines.getBytes(UTF_8));
      feed.until(() -> feed.records.size() == 2);
      assertThat(feed.values()).isEqualTo(recorded.positions);
    }
  }

  private static LostRow lostRow(SourceRecord record) {
    assertThat(
            new SkymarginConverter()
                .fromConnectData(record.topic(), record.valueSchema(), record.value()))
        .isNull();
    return LostRow.of(
        name ->
            record.headers().lastWithName(name) == null
                ? null
                : (String) record.headers().lastWithName(name).value());
  }

  private static void reply(HttpExchange http, int status, byte[] body) throws IOException {
    try (http) {
      http.sendResponseHeaders(status, body.length);
      http.getResponseBody().write(body);
    }
  }
}
