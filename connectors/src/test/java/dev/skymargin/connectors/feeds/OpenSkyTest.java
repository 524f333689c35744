package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.skymargin.schemas.Outlook;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The prices and allowances are those of OpenSky's documentation of its REST API. */
class OpenSkyTest {
  private static final String ALL = "http://127.0.0.1/api/states/all";
  private static final Instant MIDNIGHT = Instant.parse("2026-03-01T00:00:00Z");

  @ParameterizedTest
  @CsvSource({
    "?lamin=49.7&lamax=50.5&lomin=3.2&lomax=4.6, 1",
    "?lamin=46.5&lamax=49.9&lomin=-1.4&lomax=6.8, 2",
    "?lamin=42.2&lamax=49.8&lomin=-4.7&lomax=10.9, 3",
    "?lamin=0&lamax=30&lomin=0&lomax=30, 4",
    "?lamin=0, 4"
  })
  void aBoxInTheUrlStandsAndHasItsPrice(String query, int credits) {
    assertThat(OpenSky.question(URI.create(ALL + query), List.of(outlook(1, 2, 3, 4))))
        .isEqualTo(new OpenSky.Question(URI.create(ALL + query + "&extended=1"), credits));
  }

  @Test
  void theBoxHoldsEverySite() {
    URI url = URI.create(ALL);
    assertThat(
            OpenSky.question(
                url, List.of(outlook(44.856, 45.1, 11.8, 12.2), outlook(46, 47.001, -1.234, 0))))
        .isEqualTo(
            new OpenSky.Question(
                URI.create(ALL + "?extended=1&lamin=44.85&lomin=-1.24&lamax=47.01&lomax=12.20"),
                2));
    assertThat(OpenSky.question(url, List.of(outlook(-17, -16, 179, -179))).url())
        .hasParameter("lomin", "-180.00")
        .hasParameter("lomax", "180.00");
    assertThat(OpenSky.question(url, List.of()))
        .isEqualTo(new OpenSky.Question(URI.create(ALL + "?extended=1"), 4));
  }

  @ParameterizedTest
  @CsvSource({
    "400,400,1,0",
    "400,30,4,0",
    "4000,4000,1,0",
    "4000,900,2,0",
    "8000,8000,1,0",
    "4000,4000,3,17",
    "4000,4000,1,5"
  })
  void theCreditsLastEachDayAndMostAreUsed(long daily, long atFirst, int price, int refillHour) {
    Credits credits = new Credits(daily > 400);
    Instant refill = MIDNIGHT.plus(Duration.ofHours(refillHour == 0 ? 24 : refillHour));
    long left = atFirst;
    long unused = daily;
    for (Instant now = MIDNIGHT.plusSeconds(7200);
        now.isBefore(MIDNIGHT.plus(Duration.ofDays(4)));
        now = now.plus(credits.pause(price, now))) {
      if (!now.isBefore(refill)) {
        refill = refill.plus(Duration.ofDays(1));
        unused = left;
        left = daily;
      }
      if (left < price) {
        assertThat(Duration.between(now, refill)).as("blind").isLessThan(Duration.ofMinutes(5));
        credits.returnAt(refill);
      } else {
        left -= price;
        credits.remain(left, now);
      }
    }
    assertThat(unused).isLessThan(daily / 20);
  }

  @ParameterizedTest
  @CsvSource({"14400,4,0", "14400,1,25", "5000,4,0", "4,4,0"})
  void aLicencesCreditsAreSpentEachHour(long atFirst, int price, int refillMinute) {
    Credits credits = new Credits(true);
    Instant refill = MIDNIGHT.plus(Duration.ofMinutes(60 + refillMinute));
    Instant settled = refill.plus(Duration.ofHours(2));
    long left = atFirst;
    long spent = 0;
    for (Instant now = MIDNIGHT.plusSeconds(1800);
        now.isBefore(settled.plus(Duration.ofHours(1)));
        now = now.plus(credits.pause(price, now))) {
      if (!now.isBefore(refill)) {
        refill = refill.plus(Duration.ofHours(1));
        left = 14_400;
      }
      if (left < price) {
        assertThat(Duration.between(now, refill)).as("blind").isLessThan(Duration.ofSeconds(10));
        credits.returnAt(refill);
      } else {
        left -= price;
        spent += now.isBefore(settled) ? 0 : price;
        credits.remain(left, now);
      }
    }

    assertThat(spent).isBetween(14_000L, 14_404L);
  }

  @Test
  void aFeedAsksForTheSitesAndSlowsDownAndSaysSo() throws IOException {
    List<String> asked = new CopyOnWriteArrayList<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/api/states/all",
        http -> {
          asked.add(http.getRequestURI().getQuery());
          if (asked.size() == 3) {
            http.getResponseHeaders().add("X-Rate-Limit-Remaining", "397");
          }
          byte[] empty = "{\"time\":1634471380,\"states\":null}".getBytes(UTF_8);
          http.sendResponseHeaders(200, empty.length);
          http.getResponseBody().write(empty);
          http.close();
        });
    server.start();
    OpenSky.askFor(() -> List.of(outlook(45, 46, 11, 12)));
    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/api/states/all";
    try (RunningFeed feed =
        new RunningFeed(new PolledJsonConnector(), Map.of("url", url, "everySeconds", 0.1))) {
      feed.until(() -> feed.health.getProblem() != null);
      Instant later = Instant.now().plusSeconds(1);
      feed.until(() -> Instant.now().isAfter(later));
      assertThat(feed.health.getProblem()).contains("less than a request a minute", "clientId");
      assertThat(asked)
          .hasSize(3)
          .containsOnly("extended=1&lamin=45.00&lomin=11.00&lamax=46.00&lomax=12.00");
    } finally {
      OpenSky.askFor(null);
      server.stop(0);
    }
  }

  private static Outlook outlook(double south, double north, double west, double east) {
    return Outlook.newBuilder()
        .setSouth(south)
        .setNorth(north)
        .setWest(west)
        .setEast(east)
        .setGeometry(ByteBuffer.allocate(0))
        .build();
  }
}
