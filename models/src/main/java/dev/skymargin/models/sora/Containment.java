package dev.skymargin.models.sora;

import dev.skymargin.models.reference.ReferenceTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How robustly a drone must be kept from flying away, by who is around its operation (SORA 2.5,
 * step 8).
 *
 * @param level null where it rests on a density that was not given
 */
public record Containment(@Nullable Level level, List<String> steps) {
  /** From the least demanding. */
  public enum Level {
    LOW,
    MEDIUM,
    HIGH,
    /** The operation cannot be flown in the specific category. */
    OUT_OF_SCOPE;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /**
   * The adjacent ground area.
   *
   * @param peoplePerKm2 its mean, from the edge of the buffer; null if it is not known
   * @param largestAssembly the people in it, outdoors within 1 km of the operational volume
   * @param sheltered whether its people are, which counts for a drone of the second column alone
   */
  public record Surroundings(
      @Nullable Double peoplePerKm2, double largestAssembly, boolean sheltered) {}

  /** One column of a table: the operator's limits, and the level that each SAIL then needs. */
  private record Limits(int table, double belowPerKm2, double belowAssembly, List<Level> bySail) {
    boolean allow(double peoplePerKm2, double assembly) {
      // The tables' middle range, 40k to 400k, includes its end.
      return peoplePerKm2 < belowPerKm2
          && (assembly < belowAssembly
              || (assembly == belowAssembly && belowAssembly == LARGE_ASSEMBLY));
    }

    String text(boolean withAssemblies) {
      return (Double.isFinite(belowPerKm2)
              ? String.format(Locale.ROOT, "a mean under %,.0f people/km²", belowPerKm2)
              : "any density")
          + (!withAssemblies
              ? ""
              : Double.isFinite(belowAssembly)
                  ? String.format(
                      Locale.ROOT,
                      ", and assemblies within 1 km %s %,.0f people",
                      belowAssembly == LARGE_ASSEMBLY ? "of up to" : "under",
                      belowAssembly)
                  : ", and any assembly");
    }
  }

  private static final double LARGE_ASSEMBLY = 400_000;
  private static final double ASSEMBLIES_WITHIN_M = 1000;
  private static final List<Limits> COLUMNS =
      ReferenceTable.read(Containment.class, "containment.csv").stream()
          .map(Containment::limits)
          .toList();

  /** From the operational volume: 3 minutes at top speed, within 5 and 35 km. */
  public static double adjacentAreaKm(double speedMs) {
    return StrictMath.max(5, StrictMath.min(35, 180 * speedMs / 1000));
  }

  /** The operation is under 2.5, and has this SAIL. {@code bufferM} is 0 if it is not known. */
  public static Containment of(
      Sora.Operation operation, int sail, double bufferM, Surroundings around) {
    List<String> steps = new ArrayList<>();
    double adjacentKm = adjacentAreaKm(operation.speedMs());
    steps.add(
        String.format(
            Locale.ROOT,
            "Adjacent area: %.1f km from the operational volume (S.4.8.3)",
            adjacentKm));
    if (operation.massKg() < 0.25 || bufferM > 1000 * adjacentKm) {
      steps.add(
          "Containment: low, as "
              + (operation.massKg() < 0.25
                  ? "the drone is under 250 g (S.4.8.3)"
                  : "the buffer covers the adjacent area (S.4.8.4)"));
      return new Containment(Level.LOW, steps);
    }
    int column = Sora.column(operation);
    int table = column == 0 ? 8 : column == 1 && around.sheltered ? 9 : 9 + column;
    String source =
        table <= 9
            ? " (table " + table + ", which assumes shelter)"
            : " (table " + table + ", with no shelter)";
    boolean assembliesCount = bufferM <= ASSEMBLIES_WITHIN_M;
    if (!assembliesCount) {
      steps.add("Assemblies around it do not count, as the buffer is over 1 km (S.4.8.4)");
    }
    List<Limits> loosestFirst = COLUMNS.stream().filter(limits -> limits.table == table).toList();
    Double density = around.peoplePerKm2;
    Level needed =
        loosestFirst.stream()
            .filter(
                limits ->
                    density != null
                        && limits.allow(density, assembliesCount ? around.largestAssembly : 0))
            .map(limits -> limits.bySail.get(sail - 1))
            .min(Level::compareTo)
            .orElse(null);
    // With no density, each choice that the operator has.
    for (Level level :
        needed != null ? List.of(needed) : List.of(Level.LOW, Level.MEDIUM, Level.HIGH)) {
      loosestFirst.stream()
          .filter(limits -> limits.bySail.get(sail - 1) == level)
          .findFirst()
          .ifPresent(
              limits ->
                  steps.add(
                      "Containment: "
                          + level.label()
                          + (level == Level.OUT_OF_SCOPE
                              ? ", with so many people around"
                              : ", for " + limits.text(assembliesCount))
                          + source));
    }
    return new Containment(needed, steps);
  }

  private static Limits limits(ReferenceTable.Row row) {
    return new Limits(
        (int) row.number("table"),
        limit(row, "people_per_km2"),
        limit(row, "assembly"),
        Stream.of("I-II", "I-II", "III", "IV", "V", "VI")
            .map(
                sail ->
                    row.text(sail).isEmpty()
                        ? Level.OUT_OF_SCOPE
                        : Level.valueOf(row.text(sail).toUpperCase(Locale.ROOT)))
            .toList());
  }

  private static double limit(ReferenceTable.Row row, String column) {
    return row.text(column).isEmpty() ? Double.POSITIVE_INFINITY : row.number(column);
  }
}
