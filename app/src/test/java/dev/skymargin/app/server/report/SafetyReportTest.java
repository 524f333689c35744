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
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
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

    assertThat(html().replaceAll("</td>\\s*<td[^>]*>", "|").replaceAll("</?(time|p)>", ""))
        .contains(
            "00:00:00Z|not recorded||The site was added|",
            "00:01:00Z|ana|&lt;b&gt;earlier&lt;/b&gt; warnings|warnAt: not set → <b>0.5</b>|",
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

  @Test
  void anEditOfOneItemOfAListShowsItsOldAndItsNewValueAlone() throws IOException {
    String first = Waves.yaml("test");
    apply(first);
    fly(START);
    add(0, new Tick());
    edit(
        1,
        first
            .replace(
                "[{name: school, lat: 45.01",
                "[{name: mill, lat: 45.02, lon: 12.1}, {name: school, lat: 45.03")
            .replace("movements: 100", "movements: 1e3"),
        Authors.of("ana", true, "a survey"));

    assertThat(html())
        .contains(
            "points.mill.lat: not set → <b>45.02</b>",
            "points.school.lat: 45.01 → <b>45.03</b>",
            "limits.movements: 100 → <b>1e3</b>")
        .doesNotContain("points.school.lon");
  }

  @Test
  void recordsFromBeforeTheFirstAssessmentAreCounted() throws IOException {
    apply(Waves.yaml("test").replace("clock: events\n", ""));
    IntStream.rangeClosed(1, 7).forEach(hour -> fly(START.minusSeconds(3600 * hour)));
    add(1, new Tick());

    assertThat(html()).contains("<td>Records</td><td class=\"number\">7</td>");
  }

  @Test
  void aChartDrawsTheBoundAboveTheValueOnlyWhereThereIsADoubt() throws IOException {
    apply(Waves.yaml("test"));
    IntStream.range(0, 4).forEach(hour -> fly(START.minusSeconds(3600 * (4 - hour))));
    add(0, new Tick());
    assertThat(chartOfMovements()).doesNotContain("class=\"bound\"");

    add(0, Rejection.newBuilder().setCount(200).setTopic(Topics.MOVEMENTS).build());
    add(0, new Tick());
    fly(START);
    add(0, new Tick());

    String chart = chartOfMovements();
    assertThat(heightOf("bound", chart)).isLessThan(heightOf("limit", chart));
    assertThat(heightOf("limit", chart)).isLessThan(heightOf("value", chart));
  }

  private String chartOfMovements() throws IOException {
    return StringUtils.substringBetween(html(), "movements against its limit", "</svg>");
  }

  /** Of a line's start, from the top. */
  private static double heightOf(String line, String chart) {
    Matcher start = Pattern.compile("class=\"" + line + "\" d=\"M[\\d.]+ ([\\d.]+)").matcher(chart);
    assertThat(start.find()).as(line).isTrue();
    return Double.parseDouble(start.group(1));
  }

  @Test
  void aRightToLeftNameIsIsolatedAndCannotTurnTheTextAfterIt() throws IOException {
    String name = "علی\u200cرضا 2";
    String first = Waves.yaml("test").replace("school", "בית ספר") + "name: مطار\n";
    apply(first);
    fly(START);
    add(0, new Tick());
    edit(1, first + "warnAt: 0.5\n", Authors.of(name, true, "\u202eturned"));

    assertThat(html())
        .contains(
            "<title>Safety report: مطار</title>",
            "<h1><bdi>مطار</bdi></h1>",
            "<td><bdi>" + name + "</bdi></td>",
            "individual-risk/<bdi>בית ספר</bdi>")
        .doesNotContain("\u202e")
        .doesNotContainPattern("=\"[^\"]*<bdi>");
  }

  private void fly(Instant time) {
    Operation operation = journal.size() % 2 == 0 ? Operation.landing : Operation.takeoff;
    add(0, Movement.newBuilder().setTime(time).setOperation(operation).setAirport("TEST").build());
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
