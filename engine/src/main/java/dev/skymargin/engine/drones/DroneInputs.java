package dev.skymargin.engine.drones;

import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.FileSummary;
import dev.skymargin.engine.input.Input;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.Registration;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The records that a drone region takes. */
final class DroneInputs {
  private static final List<String> BY_REGION = List.of("region");

  static final Input REGISTRATIONS =
      new Input(
          InputTopic.REGISTRATIONS,
          BY_REGION,
          Map.of("category", FieldRule.LOWER_CASE, "expires", FieldRule.MAY_BE_FUTURE)) {
        @Override
        public void summarise(SpecificRecord record, FileSummary summary) {
          super.summarise(record, summary);
          if (((Registration) record).getAction() == RegisterAction.withdraw) {
            summary.aside("no longer registered");
          }
        }
      };

  static final Input COUNTS =
      new Input(
          InputTopic.REGISTER_COUNTS,
          BY_REGION,
          Map.of("category", FieldRule.LOWER_CASE, "count", FieldRule.COUNT)) {
        @Override
        public @Nullable Long amountIn(Fields row) {
          return row.count("count");
        }
      };

  /** Only the tracker makes these. */
  static final Input PRESENCES = new Input(Presence::new, BY_REGION) {};

  private DroneInputs() {}
}
