package dev.skymargin.engine.journal;

import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.PackedField;
import dev.skymargin.schemas.PackedInput;
import org.junit.jupiter.api.Test;

class PackedInputsTest {
  private final Movement movement = landing(hour(1), "A1").setMtowKg(70_000.0).build();
  private final PackedInput packed = PackedInputs.pack(movement);

  @Test
  void aRecordComesBackWithoutTheFieldsThatALaterReleaseAdded() {
    packed.getFields().add(new PackedField("later", 1));

    assertThat(PackedInputs.unpack(packed)).isEqualTo(movement);
  }

  @Test
  void oneThatLacksAFieldOrHasAnotherTypeStaysPacked() {
    PackedInput wrong = PackedInputs.pack(movement);
    wrong.getFields().add(new PackedField("mtow_kg", "heavy"));
    packed.getFields().removeIf(field -> field.getName().equals("time"));

    assertThat(PackedInputs.unpack(wrong)).isSameAs(wrong);
    assertThat(PackedInputs.unpack(packed)).isSameAs(packed);
  }

  @Test
  void aMonitorPassesOverARecordOfAKindThatItDoesNotKnow() {
    packed.setType("dev.skymargin.schemas.Later");
    Driver driver = new Driver(Driver.AIRPORT + Driver.EVENTS);

    driver.send(packed, landing(hour(2), "A2").build());

    assertThat(driver.figure("movements").getValue()).isEqualTo(1);
  }
}
