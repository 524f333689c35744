package dev.skymargin.connectors.alerts;

import static dev.skymargin.connectors.alerts.Alerts.START;
import static dev.skymargin.connectors.alerts.Alerts.raised;
import static dev.skymargin.schemas.Status.BREACH;
import static dev.skymargin.schemas.Status.OK;
import static dev.skymargin.schemas.Status.WARNING;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private static final Instant LATER = START.plusSeconds(60);

  @Test
  void aReceiverGetsEveryLiveAlertThatItMissedHoweverLongAgo() {
    Outbox outbox =
        outbox(
            1,
            START,
            raised(0, "a", WARNING, false),
            raised(1, "a", BREACH, false),
            raised(2, "a", OK, false));

    assertThat(outbox.takeDelivered()).extracting(Raised::offset).containsExactly(0L);
    assertThat(outbox.resumeAt(3)).isEqualTo(1);
    assertThat(drain(outbox, site -> true, START.plus(Duration.ofDays(30))))
        .containsExactly(1L, 2L);
    assertThat(outbox.resumeAt(3)).isEqualTo(3);
  }

  @Test
  void aNewReceiverGetsWhatStillStandsAndNothingThatIsOver() {
    Outbox outbox =
        outbox(
            0,
            LATER,
            raised(0, "a", BREACH, false),
            raised(1, "a", OK, false),
            raised(2, "b", WARNING, false),
            raised(3, "b", BREACH, false));

    assertThat(drain(outbox, site -> false, LATER)).containsExactly(3L);
  }

  @Test
  void historyWaitsForItsLoadHoldsUpNoOtherSiteAndLeavesOnlyItsLastWord() {
    Outbox outbox = outbox(0, START, raised(0, "a", BREACH, true), raised(1, "b", BREACH, false));

    assertThat(drain(outbox, site -> false, START.plusSeconds(2))).containsExactly(1L);
    assertThat(drain(outbox, "a"::equals, LATER)).isEmpty();
    assertThat(outbox.resumeAt(2)).isZero();

    outbox.add(raised(2, "a", OK, true));
    outbox.add(raised(3, "a", WARNING, true));
    assertThat(drain(outbox, site -> false, LATER)).containsExactly(3L);
  }

  @Test
  void aLiveAlertBringsItsSitesHeldOnesOutBeforeIt() {
    Raised other = raised(1, "a", BREACH, false);
    other.alert().setSubject("village");

    assertThat(drain(outbox(0, START, raised(0, "a", BREACH, true), other), site -> true, START))
        .containsExactly(0L, 1L);
  }

  @Test
  void aSiteThatNeverCatchesUpStillPagesAndSoDoesADailyLoad() {
    assertThat(
            drain(
                outbox(0, START, raised(0, "a", BREACH, true)),
                site -> true,
                START.plusSeconds(3601)))
        .containsExactly(0L);
    assertThat(
            drain(
                outbox(0, START, raised(0, "a", BREACH, true), raised(86_400, "a", OK, true)),
                site -> false,
                START.plusSeconds(90_000)))
        .containsExactly(0L, 86_400L);
  }

  private static Outbox outbox(long deliveredBefore, Instant added, Raised... alerts) {
    Outbox outbox = new Outbox(deliveredBefore, added);
    Stream.of(alerts).forEach(outbox::add);
    return outbox;
  }

  private static List<Long> drain(Outbox outbox, Predicate<String> catchingUp, Instant now) {
    List<Long> offsets = new ArrayList<>();
    for (Optional<Raised> next = outbox.next(catchingUp, now);
        next.isPresent();
        next = outbox.next(catchingUp, now)) {
      offsets.add(next.get().offset());
      outbox.delivered(next.get());
    }
    return offsets;
  }
}
