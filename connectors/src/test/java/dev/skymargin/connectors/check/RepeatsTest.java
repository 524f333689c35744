package dev.skymargin.connectors.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.check.Repeats.Effect;
import dev.skymargin.connectors.files.Findings;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RepeatsTest {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final Repeats repeats = new Repeats();

  @Test
  void aRowAtTheEndOfALongLogIsComparedWithAllBeforeIt() {
    assertThat(IntStream.range(0, 20_000).mapToObj(i -> see(i, "A320"))).containsOnly(Effect.NEW);

    assertThat(see(19_999, "A320")).isEqualTo(Effect.REPEATS);
    assertThat(see(3, "B738")).isEqualTo(Effect.DISPLACES);
    assertThat(IntStream.range(4, 20_000).mapToObj(i -> see(i, "A320")))
        .containsOnly(Effect.REPEATS);
  }

  /** They are five minutes apart. */
  private Effect see(int number, String type) {
    Movement movement =
        Movement.newBuilder()
            .setTime(START.plusSeconds(300L * number))
            .setOperation(Operation.landing)
            .setAirport("XTST")
            .setCallsign("SIM" + number % 50)
            .setType(type)
            .build();
    return repeats.of(movement, null, new Row(number, List.of()), new Findings(""));
  }
}
