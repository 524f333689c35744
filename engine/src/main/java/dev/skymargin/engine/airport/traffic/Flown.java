package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import org.jspecify.annotations.Nullable;

/**
 * What a movement or a count says was flown, as it said it. {@code runway} is in its normal
 * spelling.
 */
record Flown(
    Phase phase,
    @Nullable String runway,
    @Nullable String type,
    @Nullable String classLabel,
    @Nullable Double mtowKg,
    boolean cargo) {

  static Flown of(Movement movement) {
    return new Flown(
        phase(movement.getOperation()),
        movement.getRunway(),
        movement.getType(),
        movement.getClass$(),
        movement.getMtowKg(),
        movement.getCargo());
  }

  static Flown of(MovementCount count) {
    return new Flown(
        phase(count.getOperation()),
        count.getRunway(),
        count.getType(),
        count.getClass$(),
        count.getMtowKg(),
        false);
  }

  static Flown unpack(Unpacker in) {
    return new Flown(
        in.flag() ? Phase.LANDING : Phase.TAKEOFF,
        in.optionalText(),
        in.optionalText(),
        in.optionalText(),
        in.optionalReal(),
        in.flag());
  }

  Flown withType(@Nullable String designator) {
    return new Flown(phase, runway, designator, classLabel, mtowKg, cargo);
  }

  Packer packInto(Packer out) {
    return out.flag(phase == Phase.LANDING)
        .text(runway)
        .text(type)
        .text(classLabel)
        .optionalReal(mtowKg)
        .flag(cargo);
  }

  private static Phase phase(Operation operation) {
    return operation == Operation.landing ? Phase.LANDING : Phase.TAKEOFF;
  }
}
