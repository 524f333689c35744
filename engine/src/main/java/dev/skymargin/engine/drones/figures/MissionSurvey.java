package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.LowGroup;
import dev.skymargin.schemas.MissionTraffic;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What surveillance shows of one mission's air.
 *
 * @param detail null where nothing is covered, or nobody will look at a picture
 */
public record MissionSurvey(MissionTraffic traffic, @Nullable Detail detail) {
  /** The same traffic by stretch of the path, and by hour of the day in UTC. */
  public record Detail(List<List<LowGroup>> along, List<Hour> hours) {}

  /** It is {@code silent} if no aircraft was ever heard in it, anywhere in the region. */
  public record Hour(List<LowGroup> traffic, long coveredMs, boolean silent) {}

  public static MissionSurvey none(MissionAir air) {
    return new MissionSurvey(new MissionTraffic(air.name(), 0L, 0L, false, List.of(), null), null);
  }

  /** As an assessment has it, with each category times a factor. */
  public static MissionSurvey grown(
      MissionAir air, Assessment present, ToDoubleFunction<String> factor) {
    return in(present, air.name())
        .map(
            then -> changed(then, group -> times(group, factor.applyAsDouble(group.getCategory()))))
        .map(traffic -> new MissionSurvey(traffic, null))
        .orElseGet(() -> none(air));
  }

  static Optional<MissionTraffic> in(Assessment assessment, String mission) {
    return Optional.ofNullable(assessment.getMissions()).stream()
        .flatMap(List::stream)
        .filter(each -> each.getMission().equals(mission))
        .findFirst();
  }

  static MissionTraffic changed(MissionTraffic traffic, UnaryOperator<LowGroup> change) {
    return with(traffic, traffic.getGroups().stream().map(change).toList());
  }

  static MissionTraffic with(MissionTraffic traffic, List<LowGroup> groups) {
    return new MissionTraffic(
        traffic.getMission(),
        traffic.getCoveredMs(),
        traffic.getHeardMs(),
        traffic.getLapsed(),
        groups,
        null);
  }

  static LowGroup times(LowGroup group, double factor) {
    return new LowGroup(
        group.getCategory(),
        group.getType(),
        factor * group.getPerKm3(),
        factor * group.getByPressurePerKm3(),
        factor * group.getByEllipsoidPerKm3());
  }
}
