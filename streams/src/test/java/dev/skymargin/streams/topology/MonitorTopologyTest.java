package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.site;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.ZoneTable;
import dev.skymargin.schemas.serde.WireFormat;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

class MonitorTopologyTest extends TopologyRig {
  @Test
  void aRecordReachesEverySiteThatClaimsItInOneSpelling() {
    apply(AIRPORT.replace("id: test", "id: second"));

    send(landing(hour(0), "ab1").setAirport(" tst ").setRunway("RWY 9").build());
    send(landing(hour(0), "AB1").setRunway("09").build());
    send(landing(hour(0), "AB2").setAirport("ELSE").build());

    assertThat(assessed())
        .containsOnlyKeys("test", "second")
        .allSatisfy(
            (site, assessment) ->
                assertThat(figure(assessment, "movements/09/landing", "24h").getValue())
                    .isEqualTo(1));
    assertThat(topology.passedOver()).isEqualTo(1);
    assertThat(read(Topics.REJECTS, Reject.class)).isEmpty();
  }

  @Test
  void rowsThatAFeedRejectedAreInDoubtOnceAndUntilTheirFileIsMended() {
    apply(AIRPORT.replace("id: test", "id: other").replace("TST", "ELSE"));
    send(landing(hour(0), "AB1").build());
    for (String version : List.of("first", "grown")) {
      lose(version, new LostRow("test", Map.of("time", hour(0), "airport", "tst"), 1));
      lose(version, new LostRow("test", Map.of("time", hour(0)), 1));
      lose(version, new LostRow("test", Map.of("time", hour(0), "airport", "FARAWAY"), 1));

      Map<String, Assessment> sites = assessed();
      assertThat(doubtedRejects(sites.get("test"))).isEqualTo(2);
      assertThat(doubtedRejects(sites.getOrDefault("other", new Assessment()))).isZero();
    }
    lose("mended", new LostRow("test", Map.of("from", hour(0), "to", hour(0)), 0));

    assertThat(doubtedRejects(assessed().get("test"))).isZero();
    assertThat(read(Topics.REJECTS, Reject.class)).isEmpty();
  }

  @Test
  void aDroppedFilesSuspicionReachesItsOwnSiteAloneUntilItIsMended() {
    apply(AIRPORT.replace("id: test", "id: other").replace("TST", "ELSE"));
    Map<String, Object> period = Map.of("from", hour(0), "to", hour(0));
    Map<String, Object> odd =
        new HashMap<>(LostRow.fieldsOf("log.csv", new Oddity.Suspicion("odd", "it is odd")));
    odd.putAll(period);
    odd.put("airport", "XTST");
    assessed();
    lose("first", new LostRow(null, odd, 0));
    Map<String, Assessment> sites = assessed();
    assertThat(sites).containsOnlyKeys("test");
    assertThat(sites.get("test").getDoubts()).extracting(Doubt::getKey).contains("odd");
    lose("mended", new LostRow(null, period, 0));
    assertThat(assessed().get("test").getDoubts()).extracting(Doubt::getKey).doesNotContain("odd");
  }

  @Test
  void theTrackerJournalsTheShareThatAFeedLostAndThatItCouldNotDecode() {
    Headers headers = new RecordHeaders();
    new LostRow(null, Map.of("from", hour(0), "to", hour(1), LostRow.SHARE, 0.25), 0)
        .headers()
        .forEach((name, value) -> OriginHeaders.put(headers, name, value));
    send(Topics.SURVEILLANCE, null, headers);
    send(
        SurveillancePosition.newBuilder()
            .setTime(hour(0))
            .setIcao24("4b18b8")
            .setLatitude(45.0)
            .setLongitude(12.0)
            .build());
    send(Topics.SURVEILLANCE, new byte[] {1, 2}, new RecordHeaders());
    driver.advanceWallClockTime(PositionLoss.STRETCH);
    assertThat(read(Topics.JOURNAL, JournalEntry.class))
        .map(JournalEntry::getBody)
        .filteredOn(Rejection.class::isInstance)
        .map(body -> ((Rejection) body).getLostShare())
        .containsExactly(0.25, 0.5);
  }

  private void lose(String version, LostRow row) {
    Headers headers = OriginHeaders.of(new Origin(version, "log.csv", null));
    row.headers().forEach((name, value) -> OriginHeaders.put(headers, name, value));
    send(Topics.MOVEMENTS, null, headers);
  }

  private static double doubtedRejects(Assessment site) {
    return site.getDoubts() == null
        ? 0
        : DoubtKind.amountOf(
            site.getDoubts(),
            doubt -> DoubtKind.REJECTS.isOf(doubt) && doubt.getWindow().equals("24h"));
  }

  @Test
  void eachBadRecordIsRejectedWithItsReasonAndTheNextGoodOneCounts() {
    byte[] text = "time,operation".getBytes(UTF_8);
    send(Topics.MOVEMENTS, text, OriginHeaders.of(new Origin(null, "log.csv", 7L)));
    send(Topics.MOVEMENTS, WireFormat.frame(999, new byte[3]), new RecordHeaders());
    send(Topics.MOVEMENTS, null, new RecordHeaders());
    send(
        Topics.MOVEMENTS,
        codec.write(Topics.DEVIATIONS, new Deviation(hour(0), "A", "R", 1.0, null)),
        new RecordHeaders());
    send(landing(Instant.parse("2099-01-01T00:00:00Z"), "A").build());
    send(landing(hour(0), "B").setMtowKg(Double.NaN).build());
    send(landings(hour(-1), hour(0), -3));
    send(landings(hour(0), hour(0), 3));
    send(landing(hour(0), "C").setRunway("18").build());
    send(landing(hour(0), "D").build());

    List<Reject> rejects = read(Topics.REJECTS, Reject.class);
    assertThat(rejects)
        .extracting(Reject::getReason)
        .zipSatisfy(
            List.of(
                "not Avro",
                "schema id 999",
                "no value",
                "not an Avro Movement",
                "in the future",
                "mtow_kg is NaN",
                "count -3",
                "is not after",
                "runway '18'"),
            (reason, part) -> assertThat(reason).contains(part));
    assertThat(rejects.get(0))
        .extracting(
            Reject::getOriginal,
            Reject::getTopic,
            Reject::getOffset,
            Reject::getFile,
            Reject::getLine)
        .containsExactly(ByteBuffer.wrap(text), Topics.MOVEMENTS, 0L, "log.csv", 7L);
    Assessment assessment = assessed().get("test");
    assertThat(figure(assessment, "movements", "24h").getValue()).isEqualTo(1);
    assertThat(assessment.getRejected()).isEqualTo(5);
  }

  @Test
  void aLoadMaySendARecordInTheHeadersOfAnotherInputTopicButNoOther() {
    byte[] count = codec.write(Topics.MOVEMENT_COUNTS, landings(hour(0), hour(1), 7));
    for (String topic : List.of(Topics.MOVEMENT_COUNTS, Topics.JOURNAL, Topics.SURVEILLANCE)) {
      send(Topics.MOVEMENTS, null, new Enclosed(topic, count).addTo(new RecordHeaders()));
    }

    assertThat(figure(assessed().get("test"), "movements", "24h").getValue()).isEqualTo(7);
    assertThat(read(Topics.REJECTS, Reject.class)).hasSize(2);
  }

  @Test
  void aRecordWaitsForAnAbsentRegistry() {
    assessed();
    registryFailures = 2;

    send(landing(hour(0), "A").build());

    assertThat(registryFailures).isNegative();
    assertThat(figure(assessed().get("test"), "movements", "24h").getValue()).isEqualTo(1);
    assertThat(read(Topics.REJECTS, Reject.class)).isEmpty();
  }

  @Test
  void aRemovedSitesStateIsDeletedInTurns() {
    for (int i = 0; i < 1200; i++) {
      send(landing(hour(-i), "A").setId("id" + i).build());
    }
    KeyValueStore<Bytes, byte[]> store = driver.getKeyValueStore(MonitorProcessor.STORE);
    int before = keysIn(store);

    input(Topics.JOURNAL)
        .pipeInput(
            "test", codec.write(Topics.JOURNAL, Entries.of("test", hour(1), new SiteRemoved())));
    int atOnce = keysIn(store);
    IntStream.range(0, 10).forEach(turn -> driver.advanceWallClockTime(Duration.ofMillis(2)));

    assertThat(before).isGreaterThan(2400);
    assertThat(before - atOnce).isBetween(1900, 2100);
    assertThat(keysIn(store)).isLessThan(10);
  }

  private static int keysIn(KeyValueStore<Bytes, byte[]> store) {
    List<Bytes> keys = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      all.forEachRemaining(entry -> keys.add(entry.key));
    }
    return keys.size();
  }

  @Test
  void aLoadIsAnsweredOnlyAfterItsLastMarkerAndOnlyForAKnownVersion() {
    String version = site(AIRPORT).version();
    mark(new Marker("early", LoadStage.BEGIN, "test", "another", 1, 0));
    assertThat(read(Topics.RECEIPTS, Receipt.class))
        .extracting(Receipt::getSiteKnown)
        .containsExactly(false);

    mark(new Marker("load", LoadStage.BEGIN, "test", version, 1, 0));
    Stream.of("A", "A", "B")
        .forEach(
            callsign ->
                send(
                    Topics.MOVEMENTS,
                    codec.write(Topics.MOVEMENTS, landing(hour(0), callsign).build()),
                    OriginHeaders.of(new Origin("load", null, null))));
    mark(new Marker("load", LoadStage.END, "test", version, 2, 4));
    assertThat(read(Topics.RECEIPTS, Receipt.class))
        .extracting(Receipt::getStage)
        .containsExactly(LoadStage.BEGIN);

    mark(new Marker("load", LoadStage.END, "test", version, 2, 0));
    assertThat(read(Topics.RECEIPTS, Receipt.class))
        .extracting(Receipt::getAdded, Receipt::getReplaced, Receipt::getRejected)
        .containsExactly(tuple(2L, 1L, 4L));
  }

  @Test
  void thePersistentStoreGivesTheFiguresOfARunInMemory() {
    String yaml = AIRPORT + EVENTS + "windows: [1h, 1d]";
    apply(yaml);
    OfflineRun inMemory = new OfflineRun(site(yaml), null);

    // Bursts, so that a window's edge passes many facts at once.
    for (int i = 0; i < 600; i++) {
      Movement movement = landing(hour(-60 + 11 * (i / 100)).plusSeconds(i), "A" + i).build();
      send(movement);
      inMemory.add(movement);
    }

    assertThat(assessed().get("test").getFigures())
        .isEqualTo(inMemory.finish(0).getAssessment().getFigures());
  }

  @Test
  void aJournalUnderOlderRulesIsRaisedOnce() {
    send(landing(hour(0), "A").build());
    send(landing(hour(0), "B").build());

    assertThat(assessed().get("test").getModelVersion()).isEqualTo(Rules.NEWEST.number());
    assertThat(read(Topics.JOURNAL, JournalEntry.class))
        .filteredOn(entry -> entry.getRules() != null && entry.getSite().equals("test"))
        .hasSize(1);
  }

  @Test
  void aJournalWithoutItsTimeZoneGetsItOnce() {
    Driver.site(AIRPORT + "timeZone: Europe/Paris").journalBodies().stream()
        .filter(body -> !(body instanceof ZoneTable))
        .forEach(body -> append(Entries.of("test", hour(1), body)));
    send(landing(hour(0), "A").build());
    assessed();

    assertThat(read(Topics.JOURNAL, JournalEntry.class))
        .filteredOn(entry -> entry.getZone() != null)
        .extracting(entry -> entry.getZone().getZone())
        .containsExactly("Europe/Paris");
  }

  @Test
  void rejectsAndWhatCannotBeDecodedGoIntoTheBound() {
    send(landing(hour(0), "A").build());
    assessed();
    send(Topics.MOVEMENTS, new byte[] {1, 2}, new RecordHeaders());
    send(landing(hour(0), "B").setRunway("18").build());
    send(landing(hour(0), "HELICOPTER").setRunway("H1").setType("EC35").build());
    send(
        MovementCount.newBuilder()
            .setFrom(hour(-1))
            .setTo(hour(0))
            .setOperation(Operation.landing)
            .setCount(7L)
            .setAirport("XTST")
            .setRunway("18")
            .build());

    assertThat(assessed().get("test").getDoubts())
        .filteredOn(doubt -> doubt.getWindow().equals("365d"))
        .extracting(Doubt::getKind, Doubt::getSubject, Doubt::getAmount)
        .containsExactlyInAnyOrder(tuple("rejects", "landing", 8.0), tuple("rejects", null, 1.0));
  }

  @Test
  void garbageInTheJournalIsRejectedAndStopsNothing() {
    send(Topics.JOURNAL, new byte[] {1, 2}, new RecordHeaders());
    send(landing(hour(0), "A").build());

    assertThat(read(Topics.REJECTS, Reject.class))
        .extracting(Reject::getTopic)
        .containsExactly(Topics.JOURNAL);
    assertThat(figure(assessed().get("test"), "movements", "24h").getValue()).isEqualTo(1);
  }
}
