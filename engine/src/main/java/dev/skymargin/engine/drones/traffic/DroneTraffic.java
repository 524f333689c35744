package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.drones.figures.DroneBounds;
import dev.skymargin.engine.drones.figures.MissionSurvey;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.LowTrafficGrid;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Rejection;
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
  public void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    if (evidence != null) {
      evidence.lose(loss, origin, siteTimeMs, sequence);
    }
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    LowTraffic seen = low;
    if (seen != null) {
      seen.slideTo(asOfMs);
    }
    DroneBounds figures = new DroneBounds(region, survey(asOfMs, findings), findings, asOfMs);
    if (seen != null) {
      for (Timing.Window window : findings.site().timing().windows()) {
        figures.observe(
            window,
            seen.coveredMs(window),
            category -> seen.meanAircraft(window, category),
            seen.unsure(window, asOfMs));
      }
      seen.tellOfPressure(findings);
    }
    figures.write(
        category -> {
          Long size = register.size(category, asOfMs);
          return size == null ? null : size.doubleValue();
        },
        evidence == null ? List.of() : evidence.doubts(asOfMs, findings));
  }

  /** Gives what was measured of each mission, and has the map published. */
  private List<MissionSurvey> survey(long asOfMs, Findings findings) {
    Survey survey = low == null ? null : low.survey();
    if (low == null || survey == null) {
      return region.missions().stream().map(MissionSurvey::none).toList();
    }
    boolean pictured = findings.needsPicture() && findings.isRead();
    if (pictured) {
      List<LowTrafficGrid> map = survey.map();
      findings.attach(assessment -> assessment.setLowTraffic(map));
    }
    return survey.missions(asOfMs, low.coveredMs(findings.site().timing().longest()), pictured);
  }
}
