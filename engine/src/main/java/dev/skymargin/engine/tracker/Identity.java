package dev.skymargin.engine.tracker;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SurveillancePosition;
import org.jspecify.annotations.Nullable;

/**
 * Who an aircraft says that it is. Its callsign goes by majority, so that a passing change does not
 * count.
 */
final class Identity {
  private static final long SAFEST_LEAD = 120;

  private @Nullable String callsign;
  private long lead;
  private @Nullable String type;
  private @Nullable String category;

  Identity() {}

  Identity(Unpacker in) {
    callsign = in.optionalText();
    lead = in.whole();
    type = in.optionalText();
    category = in.optionalText();
  }

  void packInto(Packer out) {
    out.text(callsign).whole(lead).text(type).text(category);
  }

  void hear(SurveillancePosition position) {
    String said = position.getCallsign();
    if (said != null) {
      lead = said.equals(callsign) ? StrictMath.min(SAFEST_LEAD, lead + 1) : lead - 1;
      if (lead <= 0) {
        callsign = said;
        lead = 1;
      }
    }
    type = position.getType() != null ? position.getType() : type;
    category = position.getCategory() != null ? position.getCategory() : category;
  }

  /** Between flights a callsign does change, so the next one heard takes over. */
  void mayBeNewFlight() {
    lead = StrictMath.min(lead, 1);
  }

  @Nullable String callsign() {
    return callsign;
  }

  @Nullable String type() {
    return type;
  }

  @Nullable String category() {
    return category;
  }
}
