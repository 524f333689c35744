package dev.skymargin.engine.site;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Limits or pins, by {@code name} for all of a figure's subjects, or by {@code name/subject}. */
public final class FigureValues {
  private final SortedMap<String, Double> byKey;
  private final Set<String> totals;

  /** The same by name, and then by subject. Every figure of every tick is looked up here. */
  private final Map<String, Map<@Nullable String, Double>> byName = new HashMap<>();

  /** {@code totals} have a total beside their subjects, and their name alone means that. */
  public FigureValues(SortedMap<String, Double> byKey, Set<String> totals) {
    this.byKey = Collections.unmodifiableSortedMap(byKey);
    this.totals = totals;
    byKey.forEach(
        (key, value) -> {
          String[] parts = key.split("/", 2);
          byName
              .computeIfAbsent(parts[0], first -> new HashMap<>())
              .put(parts.length > 1 ? parts[1] : null, value);
        });
  }

  /** A figure as a limit names it. */
  public static String key(String name, @Nullable String subject) {
    return subject == null ? name : name + "/" + subject;
  }

  public SortedMap<String, Double> byKey() {
    return byKey;
  }

  public Set<String> totals() {
    return totals;
  }

  public @Nullable Double of(String name, @Nullable String subject) {
    Map<@Nullable String, Double> bySubject = byName.get(name);
    if (bySubject == null) {
      return null;
    }
    Double own = bySubject.get(subject);
    return own != null || totals.contains(name) ? own : bySubject.get(null);
  }

  /** Whether any subject of a figure has a value. */
  public boolean covers(String name) {
    return byName.containsKey(name);
  }
}
