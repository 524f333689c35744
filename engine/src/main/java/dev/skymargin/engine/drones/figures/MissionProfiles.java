package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.LowGroup;
import dev.skymargin.schemas.MissionHour;
import dev.skymargin.schemas.MissionProfile;
import dev.skymargin.schemas.MissionTraffic;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A mission's mid-air rate along its path and by hour of the day, and the hours to fly it in. */
final class MissionProfiles {
  private static final int HOURS = 24;

  private MissionProfiles() {}

  /**
   * @param worst a group of the traffic with all of the mission's own doubts
   * @param regionsDoubt how much higher the region's rate may be
   */
  static MissionProfile of(
      MissionRate rate,
      MissionSurvey.Detail detail,
      UnaryOperator<LowGroup> worst,
      double regionsDoubt,
      Timing timing) {
    // Each hour of the day is covered once on every whole day of the warm-up.
    long enoughMs = Math.max(1, MissionDoubts.warmUpMs(timing) / Timing.DAY_MS * Timing.HOUR_MS);
    List<MissionHour> hours = new ArrayList<>();
    for (MissionSurvey.Hour hour : detail.hours()) {
      hours.add(
          new MissionHour(
              hour.coveredMs() == 0 ? null : rate.among(hour.traffic()),
              hour.coveredMs() < enoughMs
                  ? null
                  : regionsDoubt + rate.among(hour.traffic().stream().map(worst).toList()),
              hour.silent()));
    }
    return new MissionProfile(
        rate.air().strip().lengthM(), detail.along().stream().map(rate::among).toList(), hours);
  }

  /** For each mission that is measured, and is not OK at all hours. */
  static List<Levers.QuietHours> quietHours(Assessment present) {
    Snapshot now = Snapshot.of(present, Site.NOW);
    List<Levers.QuietHours> all = new ArrayList<>();
    for (MissionTraffic mission :
        Objects.requireNonNullElse(present.getMissions(), List.<MissionTraffic>of())) {
      Figure figure = now.figure(DroneFigures.RATE, mission.getMission());
      MissionProfile profile = mission.getProfile();
      Double limit = figure == null || figure.getPinned() ? null : figure.getLimit();
      if (figure != null && limit != null && profile != null) {
        List<MissionHour> hours = profile.getHours();
        if (figure.getStatus() != Status.OK
            || hours.stream().anyMatch(hour -> isOver(hour.getValue(), limit))) {
          all.add(
              quietHours(mission, hours, limit, figure.getBound() != null && !present.getStale()));
        }
      }
    }
    return all;
  }

  private static Levers.QuietHours quietHours(
      MissionTraffic mission, List<MissionHour> hours, double limit, boolean bounded) {
    String name = mission.getMission();
    ToDoubleFunction<Integer> bound =
        hour -> Objects.requireNonNullElse(hours.get(hour).getBound(), Double.POSITIVE_INFINITY);
    List<Integer> byQuiet =
        IntStream.range(0, HOURS).boxed().sorted(Comparator.comparingDouble(bound)).toList();
    double least = bound.applyAsDouble(byQuiet.get(0));
    if (!bounded || Double.isInfinite(least)) {
      return new Levers.QuietHours(
          name,
          List.of(),
          "No hour can be advised for "
              + name
              + (bounded
                  ? " until surveillance has covered warmUp"
                  : " while its mid-air rate has no bound"));
    }
    List<Integer> within =
        byQuiet.stream().filter(hour -> bound.applyAsDouble(hour) <= limit).toList();
    List<Integer> quietest =
        byQuiet.stream().filter(hour -> bound.applyAsDouble(hour) == least).toList();
    if (within.isEmpty()) {
      return new Levers.QuietHours(
          name,
          List.of(),
          "No hour of the day meets the limit of "
              + name
              + (quietest.size() < HOURS ? ". It is quietest " + spans(quietest) : "")
              + ", at up to "
              + share(least, limit));
    }
    List<Integer> silent = within.stream().filter(hour -> hours.get(hour).getSilent()).toList();
    return new Levers.QuietHours(
        name,
        within,
        "Fly "
            + name
            + " "
            + spans(within)
            + ". By "
            + Decimals.duration(mission.getCoveredMs())
            + " of surveillance, its mid-air rate is then at most "
            + share(bound.applyAsDouble(within.get(within.size() - 1)), limit)
            + (quietest.size() < within.size() ? ", and lowest " + spans(quietest) : "")
            + (silent.isEmpty()
                ? ""
                : ". First check that the receivers run "
                    + spans(silent)
                    + ", as they have never heard any aircraft then"));
  }

  private static boolean isOver(@Nullable Double value, double limit) {
    return value != null && value > limit;
  }

  private static String share(double rate, double limit) {
    return limit > 0
        ? String.format(Locale.ROOT, "%,.0f%% of the limit", StrictMath.ceil(100 * rate / limit))
        : Decimals.rough(rate) + " a flight hour";
  }

  /** Such as "from 13:00 to 14:00 and from 22:00 to 06:00 UTC". */
  private static String spans(List<Integer> hours) {
    List<String> spans = new ArrayList<>();
    for (int first = 0; first < HOURS; first++) {
      if (hours.contains(first) && !hours.contains((first + HOURS - 1) % HOURS)) {
        int end = first;
        while (hours.contains(end % HOURS)) {
          end++;
        }
        spans.add(
            String.format(
                Locale.ROOT, "from %02d:00 to %02d:00", first, end > HOURS ? end - HOURS : end));
      }
    }
    int last = spans.size() - 1;
    return spans.isEmpty()
        ? "at any hour"
        : (last > 0 ? String.join(", ", spans.subList(0, last)) + " and " : "")
            + spans.get(last)
            + " UTC";
  }
}
