package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Figures that take a good part of a second. They are stored, and stand until an input has moved by
 * 0.5%. One with no limit is then left out until it is next computed, which is at most every ten
 * minutes, so that it holds up no alert.
 */
public final class CostlyFigures {
  private static final double TOLERANCE = 0.005;
  private static final long PAUSE_MS = 10 * 60_000;

  private final Table table;

  public CostlyFigures(Table table) {
    this.table = table;
  }

  /**
   * The values of some figures on a sheet, or null if they are left out.
   *
   * @param inputs all that they rest on, apart from the site's settings. Null when the traffic is
   *     not known, and then the values are empty
   */
  public @Nullable List<Double> of(
      Sheet sheet,
      Findings findings,
      List<String> names,
      @Nullable List<Double> inputs,
      Supplier<List<Double>> compute) {
    boolean needed = findings.needsAll() || names.stream().anyMatch(findings::hasLimitOn);
    if (!needed && !findings.needsPicture()) {
      return null;
    }
    Packer key = Packer.of(sheet.window()).text(names.get(0));
    String settings = findings.site().rules().number() + " " + findings.site().version();
    Unpacker stored = table.get(key);
    boolean same = stored != null && stored.text().equals(settings);
    long dueMs = stored != null && same ? stored.whole() : Long.MIN_VALUE;
    if (stored != null
        && same
        && inputs != null
        && stands(list(stored), inputs, findings.mustBeExact() ? 0 : TOLERANCE)) {
      return list(stored);
    }
    if (inputs != null
        && !needed
        && (findings.wallClockMs() < dueMs
            || !findings.site().alertOn().contains(sheet.window()))) {
      return null;
    }
    List<Double> values = inputs == null ? List.of() : compute.get();
    if (inputs != null || !same) {
      Packer value = Packer.of(settings).whole(findings.wallClockMs() + PAUSE_MS);
      for (List<Double> list : List.of(requireNonNullElse(inputs, List.<Double>of()), values)) {
        value.whole(list.size());
        list.forEach(value::real);
      }
      table.put(key, value);
    }
    return values;
  }

  /** Whether no input has moved by 0.5%. */
  public static boolean stillStands(List<Double> then, List<Double> now) {
    return stands(then, now, TOLERANCE);
  }

  private static boolean stands(List<Double> then, List<Double> now, double tolerance) {
    return then.size() == now.size()
        && IntStream.range(0, now.size())
            .allMatch(i -> StrictMath.abs(now.get(i) - then.get(i)) <= tolerance * then.get(i));
  }

  private static List<Double> list(Unpacker in) {
    List<Double> values = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      values.add(in.real());
    }
    return values;
  }
}
