package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Timing;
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

  /** The flows, as a mix names them, in groups within which traffic can move. */
  default List<List<String>> flows() {
    return List.of();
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
}
