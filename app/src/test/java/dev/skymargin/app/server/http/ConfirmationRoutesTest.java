package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Assessments;
import dev.skymargin.app.Project;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.ConfirmedFall;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** Confirmations on a live clock, where a doubt moves while the operator reads it. */
class ConfirmationRoutesTest {
  private static final Instant DEAD =
      Assessments.START.plus(Duration.ofDays(35)).plusSeconds(9 * 3600 + 420);
  private static final String AIRPORT =
      """
      id: a
      kind: airport
      airport: XTST
      windows: [28d]
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      points: [{name: school, lat: 45.005, lon: 12.05}]
      zones: []
      limits: {individual-risk: 1}
      """;

  private final Deque<Assessment> published = new ArrayDeque<>();
  private final SiteMonitor monitor =
      new SiteMonitor(
          "a",
          new MemoryStore(),
          Sites::parse,
          new SiteMonitor.Output() {
            @Override
            public void assessment(Assessment assessment) {
              published.add(assessment);
            }

            @Override
            public void passing(Assessment assessment) {
              published.add(assessment);
            }
          });
  private Site site;
  private long offset;

  @Test
  void aFeedThatIsDeadNowShowsOnAnOkSiteUntilItsFallIsConfirmed() {
    start(AIRPORT);
    for (Instant time = Assessments.START; time.isBefore(DEAD); time = time.plusSeconds(120)) {
      add(
          time,
          Movement.newBuilder()
              .setTime(time)
              .setAirport("XTST")
              .setRunway("27")
              .setType("A320")
              .setId("m" + offset)
              .setOperation(offset % 2 == 0 ? Operation.landing : Operation.takeoff)
              .build());
    }
    assertThat(Doubts.isMissingTrafficNow(assess(DEAD))).isFalse();
    Assessment read = assess(DEAD.plus(Duration.ofMinutes(123)));
    assertThat(read.getStatus()).isEqualTo(Status.OK);
    assertThat(Doubts.isMissingTrafficNow(read)).isTrue();
    Doubt shown = read.getDoubts().get(0);

    Instant now = DEAD.plus(Duration.ofMinutes(130));
    ExpectedCount count = confirm(assess(now), shown);

    assertThat(count.getTo()).isEqualTo(shown.getTo().plus(Duration.ofMinutes(7)));
    assertThat(count.getAirport()).isEqualTo("XTST");
    assertThat(assess(now).getDoubts()).isEmpty();
    assertThat(assess(now).getConfirmedFalls())
        .extracting(ConfirmedFall::getAuthor, ConfirmedFall::getReason, ConfirmedFall::getTo)
        .containsExactly(tuple("ana", "closed", count.getTo()));
    Assessment later = assess(now.plus(Duration.ofHours(2)));
    assertThat(Doubts.isMissingTrafficNow(later)).isTrue();
    assertThatThrownBy(() -> confirm(later, shown)).hasMessageContaining("no such doubt");

    // A feed's count of that period is nobody's word.
    add(later.getAsOf(), count);
    assertThat(assess(later.getAsOf()).getConfirmedFalls()).isNull();
  }

  @Test
  void aConfirmationOfOneRouteLeavesTheOthersDoubt() throws IOException {
    start(
        Files.readString(Project.ROOT.resolve("examples/corridor/site.yaml"))
            .replace("example-corridor", "a")
            .replace("clock: events\n", ""));

    for (Instant time = Assessments.START; time.isBefore(DEAD); time = time.plusSeconds(1200)) {
      for (String gate : List.of("SORTA", "IREMI")) {
        add(
            time,
            PositionReport.newBuilder()
                .setTime(time)
                .setCallsign("F" + offset)
                .setFix(gate)
                .setLevel(350)
                .build());
      }
    }
    Instant now = DEAD.plus(Duration.ofDays(2));
    List<Doubt> before = confirmable(assess(now));
    String route = "UL780";

    // The fall spans the whole day of the outage, and settles that too.
    confirm(
        assess(now),
        before.stream()
            .filter(doubt -> route.equals(doubt.getSubject()) && DoubtKind.FALL.isOf(doubt))
            .findFirst()
            .orElseThrow());

    assertThat(before)
        .filteredOn(doubt -> route.equals(doubt.getSubject()))
        .extracting(Doubt::getKind)
        .containsExactly("fall", "outage");
    assertThat(confirmable(assess(now)))
        .isNotEmpty()
        .extracting(Doubt::getSubject)
        .doesNotContain(route);
  }

  private static List<Doubt> confirmable(Assessment site) {
    return Doubts.alerting(site).stream().filter(doubt -> doubt.getSeen() != null).toList();
  }

  private ExpectedCount confirm(Assessment present, Doubt shown) {
    JsonNode body =
        new ObjectMapper()
            .createObjectNode()
            .put("subject", shown.getSubject())
            .put("from", shown.getFrom().toString())
            .put("to", shown.getTo().toString());
    ExpectedCount count =
        ConfirmationRoutes.countOf(
            ConfirmationRoutes.doubtOf(present, body),
            site.listing(),
            Authors.of("ana", true, "closed"));
    assertThat(Inputs.screen(count, present.getAsOf())).isNull();
    assertThat(count.getSource()).isEqualTo("ana");
    JournalEntry entry = Entries.of("a", present.getAsOf(), count);
    entry.setConfirmedBy(Authors.of("ana", true, "closed"));
    monitor.apply(offset++, entry);
    return count;
  }

  private void start(String yaml) {
    site = Sites.parse(SiteSource.of("site.yaml", yaml));
    site.firstJournalBodies().forEach(body -> add(Assessments.START, body));
  }

  private Assessment assess(Instant now) {
    add(now, new Tick());
    return published.getLast();
  }

  private void add(Instant now, SpecificRecord content) {
    monitor.apply(offset++, Entries.of("a", now, content));
  }
}
