package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.server.http.StagedServer;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full wall and a printed report in Chromium, from figures that the test stages. */
class WallIT {
  private static final String STALE =
      "the feed is stale: no traffic for 4.2d, and staleAfter is 12h";
  private static final String THIN = "may be 130, over the limit: about 900 movements are missing";

  @TempDir static Path folder;
  private static StagedServer server;
  private static Browser browser;

  @BeforeAll
  static void stage() {
    server = new StagedServer(folder, null);
    browser = new Browser();
    for (int i = 0; i < 20; i++) {
      publish("calm-" + i, 20 + i, site -> {});
    }
    publish("over", 159, site -> {});
    publish("far-over", 15_900, site -> site.setName("W".repeat(60)));
    publish("silent", 40, site -> unknown(site, STALE).setStale(true));
    publish("thin", 60, site -> unknown(site, THIN).setDoubts(List.of(doubt("fall"))));
    publish("thinning", 10, site -> site.setDoubts(List.of(doubt("outage"))));
    publish("loading", 12, site -> site.setWaitingRecords(120_000L));
    publish("lossy", 10, site -> site.setDoubts(List.of(doubt("rejects"))));
    server.publish(
        Topics.ALERTS,
        "thin",
        Alert.newBuilder()
            .setId("a")
            .setSite("thin")
            .setAsOf(Instant.now())
            .setCause(AlertCause.FIGURE)
            .setName("individual-risk")
            .setWindow("1d")
            .setPrevious(Status.OK)
            .setStatus(Status.UNKNOWN)
            .setReason(STALE)
            .setSiteVersion("v")
            .setJournalOffset(1)
            .build());
    for (int row = 0; row < 500; row++) {
      reject("lossy", "runway '" + (row < 490 ? 18 : 36) + "' is not known at lossy", row);
      reject("thin", "time '" + row + " h' cannot be read", row);
    }
  }

  @AfterAll
  static void close() {
    browser.close();
    server.close();
  }

  @Test
  void aSmallCardSaysWhyAndTheHeaderCountsMissingTraffic() throws IOException {
    open("", 1366);

    browser.see(".small [data-site=silent]", "no traffic for 4.2d");
    browser.see(".small [data-site=over]", "Individual risk");
    browser.see(".small [data-site=loading]", "120,000 records not yet judged");
    browser.see(".tally", "2 missing traffic now");
    assertThat((List<?>) browser.barriers()).isEmpty();
    browser.photographWhole("wall");
  }

  @Test
  void anOpenAlertFollowsItsPresentReason() {
    open("alerts", 1366);
    browser.see(".open-alert .note", "no traffic for 4.2d");
    browser.see(".open-alert .present", "about 900 movements");

    publish(
        "thin",
        60,
        site -> unknown(site, THIN.replace("900", "950")).setDoubts(List.of(doubt("fall"))));

    browser.see(".open-alert .present", "about 950 movements");
  }

  @Test
  void dataQualityCountsEachCauseAndIsGreenOnlyForAFeedWithNoDoubt() throws IOException {
    open("quality", 1366);

    browser.see(".rejects tr", "490 lossy\nrunway '18'");
    browser.see(".rejects tr", "10 lossy\nrunway '36'");
    browser.see(".rejects tr", "500 thin\nSeveral reasons");
    assertThat(
            new Api(server.port).json("/api/rejects/causes?site=lossy").findValuesAsText("count"))
        .containsExactly("490", "10");
    assertThat(browser.see(".feeds tr", "silent").getText())
        .contains("Silent", "staleAfter is 12h");
    assertThat(browser.all(".feeds tr:has(.badge.OK) a"))
        .hasSize(23)
        .noneMatch(link -> link.getText().matches("thin.*|lossy|silent"));
    browser.photographWhole("quality");
  }

  @Test
  void withTheLinkLostNothingIsGreenAndNoLabelCoversANumber() throws IOException {
    open("", 1366);
    browser.see(".card", "159%");
    assertThat(browser.green()).isNotEmpty();
    server.inTouch = false;
    try {
      browser.see(".card .badge", "WAS BREACH");

      browser.photographWhole("lost");
      assertThat(browser.green()).isEmpty();
      assertThat(browser.overlapping(".card .badge, .card .share strong")).isEmpty();
    } finally {
      server.inTouch = true;
    }
  }

  @Test
  void noListScrollsSidewaysOnAPhone() throws IOException {
    for (String view : List.of("", "alerts", "quality")) {
      open(view, 360);
      browser.see("main", "4.2d");

      browser.photographWhole("phone-" + view);
      assertThat(browser.overflow()).as(view).isZero();
      assertThat(browser.outside(".panel", "td")).as(view).isEmpty();
    }
  }

  @Test
  void aTokenInTheAddressTakesThePlaceOfWhoeverWasSignedIn(@TempDir Path other) {
    Path accounts = other.resolve("accounts.yaml");
    String desk =
        Call.ok("token", "desk-1", "--role", "operator", "--accounts", accounts).out().strip();
    String wall =
        Call.ok("token", "wall-1", "--role", "viewer", "--accounts", accounts).out().strip();
    try (StagedServer guarded = new StagedServer(other, accounts)) {
      String page = "http://127.0.0.1:" + guarded.port + "/";
      browser.screen(360, 740, 1);
      browser.open(page + "#token=" + desk);
      browser.see(".account", "desk-1");

      browser.open("about:blank");
      browser.open(page + "#token=" + wall);
      browser.see(".account", "wall-1");

      // With no new load of the page.
      browser.open(page + "#token=" + desk);
      browser.see(".account", "desk-1");
      assertThat(browser.script("return location.href")).isEqualTo(page + "#/");

      browser.open(page + "#token=withdrawn");
      browser.see(".sign-in", "Sign in");
      assertThat(browser.overflow()).isZero();
      browser.open("about:blank");
      browser.open(page);
      browser.see(".sign-in", "Sign in");
    }
  }

  @Test
  void aReportWithLongNamesFitsA4AtNinePoints() throws IOException {
    Path report = folder.resolve("report.html");
    Call.ok(
        "report",
        "--from",
        Records.write(folder.resolve("record.avro"), journalWithLongNames()),
        "-o",
        report);
    try (Browser printer = new Browser()) {
      printer.open(report.toUri().toString());
      printer.paper("report");

      assertThat(printer.all(".waterfall, .map, .bound, .wide .note")).hasSizeGreaterThan(4);
      assertThat(printer.overflow()).isZero();
      assertThat(printer.overlapping("svg text")).isEmpty();
      assertThat(
              (List<?>)
                  printer.script(
                      """
                      return [...document.querySelectorAll("body *")].filter((each) => {
                        const px = parseFloat(getComputedStyle(each).fontSize) * (each.getScreenCTM?.().a ?? 1);
                        const box = each.getBoundingClientRect();
                        const frame = (each.ownerSVGElement ?? document.body).getBoundingClientRect();
                        return [...each.childNodes].some((node) => node.nodeValue?.trim()) && each.tagName !== "title"
                          && (px < 12 || box.left < frame.left - 1 || box.right > frame.right + 1);
                      }).map((each) => each.textContent);
                      """))
          .as("small or cut")
          .isEmpty();
    }
  }

  /** Five weeks of counts that grow and then thin out, with an edit and an answered alert. */
  private static List<JournalEntry> journalWithLongNames() {
    String name = "W".repeat(60);
    String yaml =
        """
        id: long
        kind: airport
        name: %1$s
        clock: events
        airport: XTST
        windows: [1d, 7d, 28d, 90d, 365d]
        alertOn: [28d]
        warmUp: 1d
        runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
        points: [{name: %1$s, lat: 45.002, lon: 12.05}, {name: مدرسة النور 2, lat: 45.0021, lon: 12.05}]
        limits: {individual-risk: 1.234e-10, movements: 9000}
        """
            .formatted(name);
    List<SpecificRecord> bodies =
        new ArrayList<>(Sites.parse(SiteSource.of("site.yaml", yaml)).firstJournalBodies());
    for (int day = 0; day < 42; day++) {
      Instant from = Assessments.START.plus(Duration.ofDays(day));
      for (Operation operation : List.of(Operation.landing, Operation.takeoff)) {
        bodies.add(
            new MovementCount(
                from,
                from.plus(Duration.ofDays(1)),
                operation,
                day < 35 ? 150L + day : 40,
                "XTST",
                "27",
                null,
                "A320",
                null));
      }
    }
    bodies.add(
        OperatorAction.newBuilder()
            .setSite("long")
            .setAt(Assessments.START.plus(Duration.ofDays(40)))
            .setKind(ActionKind.ACKNOWLEDGE)
            .setOperator(name)
            .setReason(name)
            .setAlert("a")
            .setName("individual-risk")
            .setSubject(name)
            .setStatus(Status.BREACH)
            .setAlertOffset(12)
            .build());
    bodies.add(new Confirmation("mass/" + name, name, false, name, false));
    for (SpecificRecord body :
        Sites.parse(
                SiteSource.of(
                    "site.yaml", yaml.replace("45.002,", "45.0019,").replace("9000", "9500")))
            .journalBodies()) {
      bodies.add(
          body instanceof SiteApplied applied
              ? SiteApplied.newBuilder(applied)
                  .setAuthorship(Authors.of(name, false, "اندازه\u200cگیری تازه، 12 متر"))
                  .build()
              : body);
    }
    return bodies.stream()
        .map(body -> Entries.of("long", Assessments.START.plus(Duration.ofDays(43)), body))
        .toList();
  }

  private static void open(String view, int width) {
    browser.screen(width, 768, 1);
    browser.open("http://127.0.0.1:" + server.port + "/#/" + view);
  }

  private static void publish(String id, double risk, Consumer<Assessment> change) {
    Assessment site = Assessments.of(id, Instant.now(), risk);
    site.setLastTrafficAt(Instant.now());
    site.getFigures().get(0).setBound(risk);
    change.accept(site);
    server.publish(site);
  }

  private static Assessment unknown(Assessment site, String reason) {
    site.setStatus(Status.UNKNOWN);
    site.setReason(reason);
    site.getFigures().get(0).setStatus(Status.UNKNOWN);
    site.getFigures().get(0).setReason(reason);
    return site;
  }

  private static Doubt doubt(String kind) {
    return Doubt.newBuilder()
        .setKind(kind)
        .setWindow("1d")
        .setFrom(Instant.now().minusSeconds(7200))
        .setTo(Instant.now())
        .setReason("some are missing")
        .build();
  }

  private static void reject(String site, String reason, long line) {
    server.publish(
        Topics.REJECTS,
        site,
        Reject.newBuilder()
            .setRejectedAt(Instant.now())
            .setReason(reason)
            .setSite(site)
            .setFile("log.csv")
            .setLine(line)
            .build());
  }
}
