package dev.skymargin.engine.alerts;

import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.answer;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.schemas.Status.BREACH;
import static dev.skymargin.schemas.Status.OK;
import static dev.skymargin.schemas.Status.UNKNOWN;
import static dev.skymargin.schemas.Status.WARNING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlertBookTest {
  private final AlertBook book = new AlertBook();
  private Status last = OK;
  private long offset;

  @Test
  void anAlertStaysUntilItIsBothClearedAndAcknowledgedInEitherOrder() {
    book.add(answer(change(BREACH), ActionKind.ACKNOWLEDGE, null));
    assertThat(only().active()).isTrue();
    assertThat(only().acknowledgement().getOperator()).isEqualTo("desk 1");
    change(OK);
    assertThat(book.open(START)).isEmpty();

    change(BREACH);
    Alert cleared = change(OK);
    assertThat(only())
        .extracting(OpenAlert::active, OpenAlert::worst)
        .containsExactly(false, BREACH);
    book.add(answer(cleared, ActionKind.ACKNOWLEDGE, null));
    assertThat(book.open(START)).isEmpty();
  }

  @Test
  void anImportedPastMayBeReadAfterThePresent() {
    List<Alert> alerts = List.of(change(BREACH), change(OK), change(BREACH), change(WARNING));
    AlertBook late = new AlertBook();

    List.of(2, 3, 0, 1).forEach(index -> late.add(alerts.get(index)));

    assertThat(late.open(START)).hasSize(1).isEqualTo(book.open(START));
  }

  @Test
  void anAcknowledgementCoversNoLaterAlertButEasingNeedsNone() {
    Alert warning = change(WARNING);
    Alert breach = change(BREACH);

    book.add(answer(warning, ActionKind.ACKNOWLEDGE, null));
    assertThat(only().unacknowledged()).isEqualTo(breach);

    book.add(answer(breach, ActionKind.ACKNOWLEDGE, null));
    book.add(answer(warning, ActionKind.ACKNOWLEDGE, null));
    change(WARNING);
    assertThat(only().unacknowledged()).isNull();

    change(UNKNOWN);
    assertThat(only().unacknowledged().getStatus()).isEqualTo(UNKNOWN);
  }

  @Test
  void aShelvingEndsWithItsTimeWithAWorseStatusOrByHand() {
    book.add(answer(change(WARNING), ActionKind.SHELVE, hour(1)));
    assertThat(book.open(minute(59)).get(0).shelving()).isNotNull();
    assertThat(book.open(minute(60)).get(0).shelving()).isNull();

    Alert breach = change(BREACH);
    assertThat(only().shelving()).isNull();

    book.add(answer(breach, ActionKind.SHELVE, hour(1)));
    assertThat(only().shelving()).isNotNull();
    book.add(answer(breach, ActionKind.UNSHELVE, null));
    assertThat(only().shelving()).isNull();
  }

  @Test
  void aShelvingEndsWhenItsFigureClears() {
    book.add(answer(change(BREACH), ActionKind.SHELVE, hour(1)));
    change(WARNING);
    change(BREACH);
    assertThat(only().shelving()).isNotNull();

    change(OK);
    change(BREACH);

    assertThat(only().shelving()).isNull();
  }

  @Test
  void anAnswerMayBeReadBeforeItsAlert() {
    Alert breach = change(BREACH);
    AlertBook other = new AlertBook();

    other.add(answer(breach, ActionKind.ACKNOWLEDGE, null));
    assertThat(other.open(START)).isEmpty();
    other.add(breach);

    assertThat(other.open(START)).singleElement().extracting(OpenAlert::unacknowledged).isNull();
  }

  @Test
  void aRetiredBreachIsClearedAndStillWantsAnAnswer() {
    Alert retired =
        Alert.newBuilder(change(BREACH))
            .setCause(AlertCause.RETIRED)
            .setStatus(UNKNOWN)
            .setJournalOffset(9)
            .build();

    book.add(retired);

    assertThat(only())
        .extracting(OpenAlert::active, OpenAlert::worst)
        .containsExactly(false, BREACH);
  }

  private OpenAlert only() {
    assertThat(book.open(START)).hasSize(1);
    return book.open(START).get(0);
  }

  private Alert change(Status status) {
    Alert alert =
        Alert.newBuilder()
            .setId("a" + ++offset)
            .setSite("test")
            .setCause(AlertCause.FIGURE)
            .setName("movements")
            .setWindow("1d")
            .setPrevious(last)
            .setStatus(status)
            .setSiteVersion("")
            .setJournalOffset(offset)
            .build();
    last = status;
    book.add(alert);
    return alert;
  }
}
