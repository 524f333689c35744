package dev.skymargin.app.server.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Project;
import dev.skymargin.app.Records;
import dev.skymargin.app.Waves;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafetyReportTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private final List<JournalEntry> journal = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void timeInWhichTheMonitorWasDownIsUnknownAndNotOk() throws IOException {
    apply(Waves.yaml("test").replace("clock: events\n", ""));
    add(
        0,
        new MovementCount(
            START.minusSeconds(7200),
            START,
            Operation.landing,
            1L,
            "TEST",
            null,
            null,
            null,
            null));
    IntStream.of(0, 1, 2, 40).forEach(minute -> add(minute, new Tick()));

    // The assessment of minute 2 stands for 3 minutes.
    assertThat(html())
        .contains(
            "OK 5m (13%), UNKNOWN 35m (88%)",
            "worst status in the period was <span class=\"status UNKNOWN\">")
        .doesNotContain("came late");
  }

  @Test
  void theTimeBetweenTwoAssessmentsThatWereKeptWasWatched() throws IOException {
    apply(Waves.yaml("test").replace("clock: events\n", ""));
    add(
        0,
        MovementCount.newBuilder()
            .setFrom(START.minusSeconds(7200))
            .setTo(START)
            .setOperation(Operation.landing)
            .setCount(1L)
            .setAirport("TEST")
            .build());
    IntStream.rangeClosed(0, 40).forEach(minute -> add(minute, new Tick()));
    add(45, new Tick());

    assertThat(html()).contains("OK 43m (96%), UNKNOWN 2m (4%)");
  }

  @Test
  void aHistoryThatLacksManyOfItsRecordsSaysSo() throws IOException {
    apply(Waves.yaml("test"));
    for (Operation operation : List.of(Operation.landing, Operation.takeoff)) {
      IntStream.range(0, 10)
          .forEach(
              i ->
                  add(
                      0,
                      Movement.newBuilder()
                          .setTime(START.minusSeconds(7200 * (10 - i)))
                          .setOperation(operation)
                          .setAirport("TEST")
                          .setCallsign("A" + i)
                          .build()));
    }
    add(0, new Tick());

    assertThat(html()).contains("9 of the 20 records of this period came late");
  }

  @Test
  void eachEditIsListedWithItsAuthorItsTimeAndItsKeysAndAClaimedNameIsMarked() throws IOException {
    String first = Waves.yaml("test");
    apply(first);
    add(
        0,
        Movement.newBuilder()
            .setTime(START)
            .setOperation(Operation.landing)
            .setAirport("TEST")
            .build());
    add(0, new Tick());
    edit(1, first + "warnAt: 0.5\n", Authors.of("ana", true, "<b>earlier</b> warnings"));
    edit(2, first + "warnAt: 0.5 # half\n", Authors.of("ana", false, "a comment"));
    add(3, SiteRemoved.newBuilder().setAuthorship(Authors.of("bo", true, "closed")).build());

    assertThat(html().replaceAll("</td>\\s*<td[^>]*>", "|").replaceAll("</?time>", ""))
        .contains(
            "00:00:00Z|not recorded||The site was added|",
            "00:01:00Z|ana|&lt;b&gt;earlier&lt;/b&gt; warnings|warnAt|",
            "00:02:00Z|ana [claimed name]|a comment|No key",
            "00:03:00Z|bo|closed|The site was removed|");
  }

  @ParameterizedTest
  @CsvSource({
    "'limits: {societal-risk/1: 1e-12}', 'In breach of the site''s limit at N = 1: '",
    "'limits: {societal-risk/1: 0.5}', 'Within the site''s limit'",
    "'', The site sets no limit on this curve"
  })
  void theWordsOnTheCurveFollowTheSitesOwnLimit(String limits, String words) throws IOException {
    String yaml =
        Waves.yaml("test").replaceAll("limits:.*\n", "") + "population: people.csv\n" + limits;
    byte[] people = "lat,lon,people,cell_m\n45,12.05,300,100\n".getBytes(UTF_8);
    Site site =
        Sites.parse(
            SiteSource.of(
                "site", Map.of(SiteSource.SITE_FILE, yaml.getBytes(UTF_8), "people.csv", people)));
    site.firstJournalBodies().forEach(body -> add(0, body));
    for (Operation operation : List.of(Operation.landing, Operation.takeoff)) {
      add(
          0,
          new MovementCount(
              START.minusSeconds(86_400), START, operation, 10L, "TEST", "27", null, "A320", null));
    }
    // Unlike a tick, this computes the costly figures that have no limit.
    site.journalBodies().forEach(body -> add(0, body));

    String html = html();

    assertThat(html.replace("&apos;", "'")).contains(words);
    assertThat(html.contains("The limit for 1 or more")).isEqualTo(!limits.isEmpty());
  }

  @Test
  void whatOperatorsSaidIsListedAndStaysText() throws IOException {
    apply(Waves.yaml("test") + "fixed: {crash-rate: 1e-7}\n");
    Instant before = START.minusSeconds(7200);
    add(0, new MovementCount(before, START, Operation.landing, 1L, "TEST", null, null, null, null));
    ExpectedCount count = new ExpectedCount(before, START, 1L, "TEST", null, null, "tower");
    add(0, count);
    add(0, count);
    journal.get(journal.size() - 1).setConfirmedBy(Authors.of("ana", true, "<fog>"));
    add(0, new Confirmation("mass/A320", "<ours>", true, "bo", true));
    add(
        0,
        OperatorAction.newBuilder()
            .setSite("test")
            .setAt(START)
            .setKind(ActionKind.ACKNOWLEDGE)
            .setOperator("cy")
            .setReason("<seen>")
            .setAlert("an-alert")
            .setName("movements")
            .setStatus(Status.BREACH)
            .setAlertOffset(1234)
            .build());
    add(0, new Tick());

    assertThat(html())
        .containsSubsequence(
            "Falls that operators confirmed",
            ">ana<",
            ">1 movement<",
            "&lt;fog&gt;",
            "Feeds and files sent 1 expected count,",
            "What operators did",
            "&lt;seen&gt;",
            ">1234<",
            "Oddities that operators confirmed",
            "took back",
            "&lt;ours&gt;",
            "Pinned by the site.");
  }

  private void edit(int minute, String yaml, Authorship by) {
    for (SpecificRecord body : Sites.parse(SiteSource.of("site.yaml", yaml)).journalBodies()) {
      add(
          minute,
          body instanceof SiteApplied applied
              ? SiteApplied.newBuilder(applied).setAuthorship(by).build()
              : body);
    }
  }

  @Test
  void aCorridorsHotSpotStandsOutAndASendersTextStaysText() throws IOException {
    apply(
        Files.readString(Project.ROOT.resolve("examples/corridor/site.yaml"))
            .replace("example-corridor", "test"));
    Instant noon = START.minusSeconds(12 * 3600);
    Stream.of(
            new HeightDeviation(
                noon.minus(Duration.ofDays(60)), "NIL", "UL780", null, null, null, null),
            new PositionReport(noon, "A", "SORTA", 350, "A320", null, 450.0, "MOXES"),
            new PositionReport(noon, "B", "SORTA", 360, "A320", null, 450.0, "SULNA"),
            new HeightDeviation(noon, "A", "UL780", 90.0, 0, "<I>", "HOT"),
            new HeightDeviation(noon, "B", "UL780", 5.0, 0, "E", "MILD"),
            new Deviation(noon, "B", "UL780", 20.0, "WEATHER"),
            new Tick())
        .forEach(record -> add(0, record));

    assertThat(html())
        .containsSubsequence(
            "Technical",
            "at a wrong level",
            "2025-12",
            "nil",
            "2026-01",
            "no return",
            "<b>2026-02</b>",
            "<b>&lt;I&gt;</b>",
            "<b>HOT</b>",
            ">MILD</td>",
            "Flights by hour",
            ">2</text>",
            "12:00",
            "WEATHER")
        .doesNotContain("<I>");
  }

  private void apply(String yaml) {
    Sites.parse(SiteSource.of("site.yaml", yaml))
        .firstJournalBodies()
        .forEach(body -> add(0, body));
  }

  private void add(int minute, SpecificRecord body) {
    journal.add(Entries.of("test", START.plusSeconds(60 * minute), body));
  }

  private String html() throws IOException {
    Path file = Records.write(folder.resolve("record.avro"), journal);
    return Call.ok("report", "--from", file, "-o", "-").out();
  }
}
