package dev.skymargin.engine.airspace.site;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airspace.Minima;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How an airspace's positions become encounters and flight time.
 *
 * @param code what the site gives as {@code airspace}
 * @param diametersFt of the types whose size the site gives itself
 */
public record Survey(
    String code,
    Volume volume,
    Minima minima,
    long positionGapMs,
    SortedMap<String, Double> diametersFt) {
  /** Flight time is journalled by periods of this length, and the journal's format rests on it. */
  public static final long PERIOD_MS = 5 * 60_000;

  /** Spells of one pair that are closer in time are one event. */
  public static final long ONE_EVENT_MS = 120_000;

  public static Survey unpack(Unpacker in) {
    Survey survey =
        new Survey(
            in.text(),
            Volume.unpack(in),
            new Minima(in.real(), in.real(), in.real()),
            in.whole(),
            new TreeMap<>());
    while (in.hasMore()) {
      survey.diametersFt.put(in.text(), in.real());
    }
    return survey;
  }

  public Packer pack() {
    Packer out = settingsInto(Packer.of(code));
    diametersFt.forEach((type, diameterFt) -> out.text(type).real(diameterFt));
    return out;
  }

  /** Differs whenever the same positions would give other encounters, or another flight time. */
  public String settings() {
    return Digests.shortHex(settingsInto(new Packer()));
  }

  public double diameterFt(@Nullable String type) {
    Double own = type == null ? null : diametersFt.get(type);
    return own != null ? own : Airspace.diameterFt(Airspace.sizeOf(type, AircraftTypes.BUILT_IN));
  }

  private Packer settingsInto(Packer out) {
    return volume
        .packInto(out)
        .real(minima.horizontalNm())
        .real(minima.verticalFt())
        .real(minima.toleranceFt())
        .whole(positionGapMs);
  }
}
