package dev.skymargin.engine.kind;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an assessment whose traffic is being altered, for {@link Scope#restate} to start from.
 */
public final class Draft {
  private final Assessment original;
  private final List<Figure> figures;
  private final List<MixEntry> mix;

  public Draft(Assessment original) {
    this.original = original;
    figures = new ArrayList<>(original.getFigures());
    mix = new ArrayList<>(original.getMix());
  }

  /** Leaves the other windows empty, so that they cost nothing. */
  public Draft only(Collection<String> windows) {
    figures.removeIf(figure -> !windows.contains(figure.getWindow()));
    mix.removeIf(group -> !windows.contains(group.getWindow()));
    return this;
  }

  /** Takes all subjects of some figures in one window from another assessment. */
  public Draft take(Assessment other, String window, Collection<String> names) {
    Predicate<Figure> named =
        figure -> figure.getWindow().equals(window) && names.contains(figure.getName());
    figures.removeIf(named);
    other.getFigures().stream().filter(named).forEach(figures::add);
    return this;
  }

  /** Multiplies all subjects of a figure in one window. */
  public Draft scale(String window, String name, double factor) {
    figures.replaceAll(
        figure -> {
          Double value = figure.getValue();
          if (value == null
              || !figure.getWindow().equals(window)
              || !figure.getName().equals(name)) {
            return figure;
          }
          Figure scaled = copy(figure, new Figure());
          scaled.setValue(value * factor);
          return scaled;
        });
    return this;
  }

  public Draft mix(String window, List<MixEntry> groups) {
    mix.removeIf(group -> group.getWindow().equals(window));
    mix.addAll(groups);
    return this;
  }

  public Assessment build() {
    Assessment copy = copy(original, new Assessment());
    copy.setFigures(List.copyOf(figures));
    copy.setMix(List.copyOf(mix));
    return copy;
  }

  public static MixEntry times(MixEntry group, double factor) {
    return MixEntry.newBuilder(group).setCount(group.getCount() * factor).build();
  }

  public static double count(List<MixEntry> groups) {
    return Sheet.total(groups.stream().map(MixEntry::getCount).toList());
  }

  /** Over the groups of a class whose mass is known, or null. */
  public static @Nullable Double meanAreaM2(List<MixEntry> mix, String aircraft) {
    double count = 0;
    double areaM2 = 0;
    for (MixEntry group : mix) {
      Double eachM2 = group.getDestroyedAreaM2();
      if (eachM2 != null && group.getAircraft().equals(aircraft)) {
        count += group.getCount();
        areaM2 += group.getCount() * eachM2;
      }
    }
    return Sheet.ratio(areaM2, count);
  }

  /** Shallow: a builder would copy every part, on each of hundreds of trials. */
  private static <T extends SpecificRecord> T copy(T from, T to) {
    from.getSchema().getFields().forEach(field -> to.put(field.pos(), from.get(field.pos())));
    return to;
  }
}
