package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.drones.figures.DroneFigures;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Tracked;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A region's register, and what surveillance has seen over it. {@code evidence} is null under rules
 * that know no doubt.
 */
public record DroneTraffic(
    DroneRegion region,
    Register register,
    @Nullable RegisterEvidence evidence,
    @Nullable LowTraffic low)
    implements Traffic {
  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    if (record instanceof Tracked tracked) {
      return low == null ? Outcome.IGNORED : low.add(tracked, sequence);
    }
    if (evidence != null) {
      evidence.add(record);
    }
    return record instanceof RegisterCount count
        ? register.add(count)
        : register.add((Registration) record);
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    DroneFigures figures = new DroneFigures(region, findings);
    LowTraffic seen = low;
    if (seen != null) {
      seen.slideTo(asOfMs);
      figures.observe(seen::coveredMs, seen::meanAircraft);
      seen.warnOfPressure(findings);
    }
    figures.write(
        category -> {
          Long size = register.size(category, asOfMs);
          return size == null ? null : size.doubleValue();
        },
        evidence == null ? List.of() : evidence.doubts(asOfMs));
  }
}
