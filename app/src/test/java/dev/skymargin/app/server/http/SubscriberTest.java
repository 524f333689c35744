package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SubscriberTest {
  private static final byte[] TOO_MUCH = new byte[9 << 20];

  private final List<String> calls = new ArrayList<>();
  private final Subscriber client =
      new Subscriber(() -> calls.add("cut off"), () -> calls.add("counted"));

  @Test
  void aSlowClientIsCountedOnceAndBeforeItsThreadCanSeeTheEnd() {
    assertThat(client.offer(TOO_MUCH)).isTrue();
    assertThat(client.offer(TOO_MUCH)).isFalse();
    assertThat(client.offer(TOO_MUCH)).isFalse();

    assertThat(calls).containsExactly("counted", "cut off");
  }

  @Test
  void aClientThatHasGoneIsNotCountedAsSlow() {
    client.offer(TOO_MUCH);
    client.end();

    assertThat(client.offer(TOO_MUCH)).isFalse();
    assertThat(calls).containsExactly("cut off");
  }
}
