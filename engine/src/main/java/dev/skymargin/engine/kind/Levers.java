package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** What can be changed to bring a kind of site within its limits. */
public interface Levers {
  /**
   * A number of the site file that can be turned.
   *
   * @param remedy the kind of remedy. Several dials of one kind are turned down together, and the
   *     figures must follow each in a straight line
   * @param key as {@link SiteEdits} spells it
   * @param least with {@code most}, how far advice may turn it
   * @param step the finest change worth advising
   * @param holds other keys that must keep their present values when it is turned
   * @param words the advice to turn it to a value
   */
  record Dial(
      String remedy,
      String key,
      String label,
      String unit,
      double now,
      double least,
      double most,
      double step,
      Map<String, Double> holds,
      DoubleFunction<String> words) {}

  /**
   * When in the day something may be flown within its limit.
   *
   * @param hours those that meet it, each by its start in UTC, and the quietest first
   */
  record QuietHours(String subject, List<Integer> hours, String summary) {}

  /** For whatever can be moved to another time of day. */
  default List<QuietHours> quietHours(Assessment present) {
    return List.of();
  }

  /** The flows, as a mix names them, in groups within which traffic can move. */
  default List<List<String>> flows() {
    return List.of();
  }

  /** Those that {@link #closed} can be given, one of which leaves another open. */
  default List<String> runways() {
    return List.of();
  }

  /**
   * The same assessment with the traffic of some runways moved to the others, for a projection.
   *
   * @throws IllegalArgumentException for a runway that the site lacks, or if none would be left
   */
  default Assessment closed(Assessment present, List<String> runways) {
    throw new IllegalArgumentException("this site has no runway to close");
  }

  /** Whether a group of a mix belongs to a flow. */
  default boolean carries(String flow, MixEntry group) {
    return flow.equals(group.getFlow());
  }

  /** What a flow counts. */
  default String noun() {
    return "movement";
  }

  /** What turns a window's counts into counts a year, or 0 if nothing does. */
  default double perYear(Snapshot snapshot, Timing.Window window) {
    return requireNonNullElse(
        Sheet.ratio((double) Timing.YEAR_MS, (double) snapshot.coveredMs(window)), 0.0);
  }

  /** The aircraft worth trying in place of some, in a traffic mix. */
  default List<String> replacements(String aircraft, List<MixEntry> mix) {
    return List.of();
  }

  /**
   * A mix with all that is assumed from the rest of it written out, so that no change alters that.
   */
  default List<MixEntry> spelledOut(List<MixEntry> mix) {
    return mix;
  }

  default List<Dial> dials() {
    return List.of();
  }

  /** What a page calls a kind of remedy that the dials name. */
  default String title(String remedy) {
    return Character.toUpperCase(remedy.charAt(0)) + remedy.substring(1).replace('-', ' ');
  }

  /**
   * A place where errors are made that could be prevented.
   *
   * @param risk what they add to a window's figure
   * @param step the least share of them that can be prevented
   * @param words the advice to prevent a share of them
   */
  record HotSpot(String name, double risk, double step, DoubleFunction<String> words) {}

  /** Those of one window, the worst first. */
  default List<HotSpot> hotSpots(Assessment present, String window) {
    return List.of();
  }

  /** The same assessment with a share of a hot spot's errors prevented, for a projection. */
  default Assessment prevented(Assessment present, String hotSpot, double share) {
    return present;
  }
}
