package dev.skymargin.models.sora;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.reference.ReferenceTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A drone operation's classes under SORA, with each step and its source. Those of 2.5 are in EASA's
 * annex to ED Decision 2025/018/R.
 *
 * @param intrinsicGroundRisk null outside SORA
 * @param sail from 1 to 6; null outside SORA, or in the certified category
 * @param outside why there is no SAIL, or null
 */
public record Sora(
    @Nullable Integer intrinsicGroundRisk,
    @Nullable Integer finalGroundRisk,
    AirRisk airRisk,
    @Nullable Integer sail,
    @Nullable String outside,
    List<String> steps) {
  /**
   * Who is on the ground. Version 2.5 goes by the density alone where it is {@code OPEN}, and 2.0
   * by these.
   */
  public enum Ground {
    CONTROLLED,
    SPARSE,
    POPULATED,
    GATHERING,
    OPEN
  }

  /**
   * What is assessed.
   *
   * @param speedMs the top speed
   * @param energyJ the typical kinetic energy, for 2.0
   */
  public record Operation(
      SoraVersion version,
      double sizeM,
      double speedMs,
      double massKg,
      double energyJ,
      Ground ground,
      double peoplePerKm2,
      boolean inSight,
      AirRisk airRisk,
      Map<Mitigation, Mitigation.Robustness> mitigations) {}

  /** 2.0 gives no number for where sparse ends. This is where 2.5 puts it. */
  public static final double SPARSE_BELOW_PER_KM2 = 500;

  private static final List<String> NUMERALS = List.of("I", "II", "III", "IV", "V", "VI");
  private static final String ASSEMBLIES = "assemblies of people";
  private static final List<ReferenceTable.Row> CLASSES =
      ReferenceTable.read(Sora.class, "ground-classes.csv");
  private static final double[] SIZES_M = {1, 3, 8, 20, 40};
  private static final double[] SPEEDS_MS = {25, 35, 75, 120, 200};
  private static final double[] ENERGIES_J = {700, 34_000, 1_084_000};
  private static final int[] BELOW_PER_KM2 = {5, 50, 500, 5000, 50_000};

  /** The least SAIL for each final ground class from 1. */
  private static final int[] SAIL_BY_GROUND = {1, 1, 2, 3, 4, 5, 6};

  public static String numeral(int sail) {
    return NUMERALS.get(sail - 1);
  }

  /** The ground buffer of the Italian standard scenarios, or null above their 120 m and 25 kg. */
  public static @Nullable Double italianBufferM(double heightM, double massKg) {
    double[] buffersM =
        massKg <= 10 ? new double[] {10, 15, 20, 25} : new double[] {20, 30, 45, 60};
    return heightM > 120 || massKg > 25
        ? null
        : buffersM[(int) StrictMath.max(0, StrictMath.ceil(heightM / 30) - 1)];
  }

  /** The rule that an operation's mitigations break, or null if SORA allows them. */
  public static @Nullable String refusal(Operation operation) {
    for (Mitigation mitigation : Mitigation.values()) {
      Mitigation.Robustness robustness = claimed(operation, mitigation);
      boolean known = mitigation.isIn(operation.version);
      if (robustness != Mitigation.Robustness.NONE
          && (!known || mitigation.credit(robustness) == null)) {
        return "SORA "
            + operation.version.label()
            + " has no "
            + mitigation.title()
            + (known ? ", at " + word(robustness) + " robustness" : "");
      }
    }
    return forbiddenShelter(operation);
  }

  private static @Nullable String forbiddenShelter(Operation operation) {
    if (!Mitigation.M1A.isIn(operation.version)) {
      return null;
    }
    Mitigation.Robustness shelter = claimed(operation, Mitigation.M1A);
    if (shelter != Mitigation.Robustness.NONE && row(operation).equals(ASSEMBLIES)) {
      return "M1(A), sheltering, cannot be claimed over an assembly of people (SORA 2.5, table"
          + " B.2)";
    }
    if (shelter == Mitigation.Robustness.MEDIUM
        && claimed(operation, Mitigation.M1B) != Mitigation.Robustness.NONE) {
      return "M1(A) at medium robustness cannot be combined with any M1(B), as both count the time"
          + " of day (SORA 2.5, annex B.2)";
    }
    return null;
  }

  /**
   * Goes through the tables. A mitigation of the other version earns nothing.
   *
   * @throws IllegalArgumentException if the annex forbids its sheltering. Ask for the {@link
   *     #refusal} first
   */
  public static Sora of(Operation operation) {
    String refusal = forbiddenShelter(operation);
    if (refusal != null) {
      throw new IllegalArgumentException(refusal);
    }
    List<String> steps = new ArrayList<>();
    boolean old = operation.version == SoraVersion.V2_0;
    AirRisk air = operation.inSight && !old ? operation.airRisk.inSight() : operation.airRisk;
    int column = column(operation);
    if (column == SIZES_M.length) {
      return new Sora(
          null, null, air, null, "no column covers a drone over 40 m or 200 m/s", steps);
    }
    steps.add("Column: " + columnTitle(column, old) + " (table 2)");
    String row = row(operation);
    Integer intrinsic = cell(operation.version, row, column);
    if (!old && operation.massKg <= 0.25 && operation.speedMs <= 25 && !row.equals(ASSEMBLIES)) {
      intrinsic = 1;
      row = "any, for a drone of at most 250 g and 25 m/s";
    }
    steps.add("Row: " + row + " (table 2)");
    if (intrinsic == null) {
      return new Sora(
          null,
          null,
          air,
          null,
          "the table has no class for this drone over so many people",
          steps);
    }
    steps.add("Intrinsic ground risk class: " + intrinsic + " (table 2)");
    int ground =
        mitigated(
            operation,
            intrinsic,
            requireNonNull(cell(operation.version, "controlled ground", column)),
            steps);
    steps.add("Final ground risk class: " + ground + credits(operation));
    steps.add(
        "Air risk class: "
            + air.label()
            + (old
                ? " (figure 4)"
                : air == operation.airRisk
                    ? " (figure 6)"
                    : ", down from "
                        + operation.airRisk.label()
                        + " as the drone stays in sight (figure 6, S.4.5.4)"));
    if (ground > SAIL_BY_GROUND.length) {
      return new Sora(
          intrinsic,
          ground,
          air,
          null,
          "a final ground risk class above 7 belongs to the certified category",
          steps);
    }
    int byAir =
        switch (air) {
          case A -> 1;
          case B -> 2;
          case C -> 4;
          case D -> 6;
        };
    int sail = StrictMath.max(byAir, SAIL_BY_GROUND[ground - 1]);
    steps.add("SAIL: " + numeral(sail) + (old ? " (table 5)" : " (table 7)"));
    return new Sora(intrinsic, ground, air, sail, null, steps);
  }

  static int column(Operation operation) {
    boolean old = operation.version == SoraVersion.V2_0;
    double[] tops = old ? ENERGIES_J : SPEEDS_MS;
    return IntStream.range(0, tops.length)
        .filter(
            i ->
                operation.sizeM <= SIZES_M[i]
                    && (old ? operation.energyJ : operation.speedMs) <= tops[i])
        .findFirst()
        .orElse(tops.length);
  }

  private static String columnTitle(int column, boolean old) {
    if (old && column == ENERGIES_J.length) {
      return "over 8 m or 1084000 J";
    }
    return "up to "
        + (int) SIZES_M[column]
        + " m and "
        + (old ? (int) ENERGIES_J[column] + " J" : (int) SPEEDS_MS[column] + " m/s");
  }

  private static String row(Operation operation) {
    if (operation.ground == Ground.CONTROLLED) {
      return "controlled ground";
    }
    int band =
        IntStream.of(BELOW_PER_KM2)
            .filter(top -> operation.peoplePerKm2 < top)
            .findFirst()
            .orElse(0);
    boolean gathering =
        operation.ground == Ground.GATHERING || (operation.ground == Ground.OPEN && band == 0);
    if (operation.version == SoraVersion.V2_5) {
      return gathering ? ASSEMBLIES : "under " + band + " people/km²";
    }
    boolean sparse =
        operation.ground == Ground.SPARSE
            || (operation.ground == Ground.OPEN && operation.peoplePerKm2 < SPARSE_BELOW_PER_KM2);
    return (operation.inSight ? "VLOS" : "BVLOS")
        + (gathering
            ? " over a gathering"
            : sparse ? " over sparsely populated ground" : " over populated ground");
  }

  private static @Nullable Integer cell(SoraVersion version, String row, int column) {
    String text =
        CLASSES.stream()
            .filter(
                each ->
                    each.text("version").equals(version.label()) && each.text("row").equals(row))
            .findFirst()
            .orElseThrow()
            .text(String.valueOf(column + 1));
    return text.isEmpty() ? null : Integer.valueOf(text);
  }

  private static int mitigated(Operation operation, int intrinsic, int floor, List<String> steps) {
    int ground = intrinsic;
    for (Mitigation mitigation : Mitigation.values()) {
      Mitigation.Robustness robustness = claimed(operation, mitigation);
      int credit =
          mitigation.isIn(operation.version)
              ? requireNonNull(mitigation.credit(robustness), mitigation.title())
              : 0;
      int next =
          StrictMath.max(
              mitigation.hasFloor(operation.version) ? StrictMath.min(floor, ground) : 1,
              ground + credit);
      if (credit != 0 || robustness != Mitigation.Robustness.NONE) {
        steps.add(
            mitigation.title()
                + ", "
                + word(robustness)
                + ": "
                + (credit > 0 ? "+" : "")
                + credit
                + (next == ground + credit ? ", to " : ", but no lower than ")
                + next
                + (next == ground + credit
                    ? credits(operation)
                    : floorRule(operation, mitigation)));
      }
      if (mitigation == Mitigation.M1A && credit != 0 && operation.massKg >= 25) {
        steps.add(
            "From 25 kg, M1(A) needs evidence that the drone cannot break through a roof (table"
                + " B.3)");
      }
      ground = next;
    }
    return ground;
  }

  private static Mitigation.Robustness claimed(Operation operation, Mitigation mitigation) {
    return operation.mitigations.getOrDefault(mitigation, Mitigation.Robustness.NONE);
  }

  private static String credits(Operation operation) {
    return operation.version == SoraVersion.V2_0 ? " (table 3)" : " (table 5)";
  }

  private static String floorRule(Operation operation, Mitigation mitigation) {
    if (operation.version == SoraVersion.V2_0) {
      return credits(operation);
    }
    return ", the class of a controlled ground area"
        + (mitigation == Mitigation.M2
            ? " (table B.1, principle 8: the stricter reading, as S.4.3.4 says it of M1 alone)"
            : " (table 5, S.4.3.4)");
  }

  private static String word(Mitigation.Robustness robustness) {
    return robustness.name().toLowerCase(Locale.ROOT);
  }
}
