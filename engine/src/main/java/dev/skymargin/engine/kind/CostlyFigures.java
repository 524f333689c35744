package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.LazyTable;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Figures that take a good part of a second. They are stored, and stand until an input has moved by
 * 0.5%. One with no limit is then left out until it is next computed, which is at most every ten
 * minutes, so that it holds up no alert.
 */
public final class CostlyFigures {
  private static final double TOLERANCE = 0.005;
  private static final long PAUSE_MS = 10 * 60_000;

  private final LazyTable table;

  public CostlyFigures(Table table) {
    this.table = new LazyTable(table);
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
    return of(
        sheet,
        findings,
        names.get(0),
        names.stream().anyMatch(findings::hasLimitOn),
        tolerance(findings),
        inputs,
        compute);
  }

  /** How far an input may move before a figure is computed again. */
  public static double tolerance(Findings findings) {
    return findings.mustBeExact() ? 0 : TOLERANCE;
  }

  /**
   * The same for values that are stored under a name, and stand until an input has moved by a
   * share.
   */
  public @Nullable List<Double> of(
      Sheet sheet,
      Findings findings,
      String name,
      boolean judged,
      double tolerance,
      @Nullable List<Double> inputs,
      Supplier<List<Double>> compute) {
    boolean needed = findings.needsAll() || judged;
    if (!needed && !findings.needsPicture()) {
      return null;
    }
    Packer key = Packer.of(sheet.window()).text(name);
    String settings = findings.site().rules().number() + " " + findings.site().version();
    Unpacker stored = table.start(key);
    boolean same = stored != null && stored.text().equals(settings);
    long dueMs = stored != null && same ? stored.whole() : Long.MIN_VALUE;
    if (stored != null && same && inputs != null && stands(list(stored), inputs, tolerance)) {
      return values(key, judged, findings);
    }
    boolean remembers = findings.remembers(sheet, judged);
    if (inputs != null
        && !needed
        && (!remembers
            || findings.wallClockMs() < dueMs
            || !findings.site().alertOn().contains(sheet.window()))) {
      return null;
    }
    if (!remembers) {
      return inputs == null ? List.of() : compute.get();
    }
    if (inputs != null || !same) {
      Packer start = Packer.of(settings).whole(findings.wallClockMs() + PAUSE_MS);
      pack(requireNonNullElse(inputs, List.of()), start);
      table.putLazily(key, start, rest -> pack(inputs == null ? List.of() : compute.get(), rest));
    }
    return inputs == null ? List.of() : values(key, judged, findings);
  }

  /** Whether no input has moved by 0.5%. */
  public static boolean stillStands(List<Double> then, List<Double> now) {
    return stands(then, now, TOLERANCE);
  }

  private @Nullable List<Double> values(Packer key, boolean judged, Findings findings) {
    if (!judged && !findings.isRead()) {
      return null;
    }
    Unpacker stored = table.whole(key);
    stored.text();
    stored.whole();
    list(stored);
    return list(stored);
  }

  private static void pack(List<Double> list, Packer out) {
    out.whole(list.size());
    list.forEach(out::real);
  }

  private static boolean stands(List<Double> then, List<Double> now, double tolerance) {
    boolean stands = then.size() == now.size();
    for (int i = 0; i < now.size() && stands; i++) {
      stands = StrictMath.abs(now.get(i) - then.get(i)) <= tolerance * then.get(i);
    }
    return stands;
  }

  private static List<Double> list(Unpacker in) {
    List<Double> values = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      values.add(in.real());
    }
    return values;
  }
}
