package dev.skymargin.engine.site;

import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Limits or pins, by {@code name} for all of a figure's subjects, or by {@code name/subject}.
 *
 * @param totals the figures that have a total beside their subjects: their name alone means that
 */
public record FigureValues(SortedMap<String, Double> byKey, Set<String> totals) {
  /** A figure as a limit names it. */
  public static String key(String name, @Nullable String subject) {
    return subject == null ? name : name + "/" + subject;
  }

  public @Nullable Double of(String name, @Nullable String subject) {
    Double own = subject == null ? null : byKey.get(name + "/" + subject);
    return own != null || (subject != null && totals.contains(name)) ? own : byKey.get(name);
  }

  /** Whether any subject of a figure has a value. */
  public boolean covers(String name) {
    return byKey.containsKey(name) || !byKey.subMap(name + "/", name + "0").isEmpty();
  }
}
