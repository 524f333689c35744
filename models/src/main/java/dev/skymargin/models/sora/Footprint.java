package dev.skymargin.models.sora;

import dev.skymargin.models.geo.Units;
import java.util.List;
import java.util.Locale;

/**
 * The ground that a flight puts at risk under SORA 2.5, beyond its flight geography: the
 * contingency volume, and then the ground risk buffer (EASA's annex to ED Decision 2025/018/R,
 * A.5.2).
 *
 * <p>It takes the annex's standard values: 7 m of error in position, a barometric height that is
 * good to 1 m, and 1 s to react. A rotor stops at a pitch of 45°, and a wing turns back at a bank
 * of 30°.
 *
 * @param heightM of the flight geography
 * @param sizeM the characteristic dimension
 */
public record Footprint(Airframe airframe, double speedMs, double heightM, double sizeM) {
  /** How a drone flies, and so how it turns back. */
  public enum Airframe {
    ROTOR,
    WING
  }

  private static final double GRAVITY = 9.81;
  private static final double POSITION_ERROR_M = 7;
  private static final double HEIGHT_ERROR_M = 1;
  private static final double REACTION_S = 1;

  /** Table 4: the grid of a population map, for an operational volume up to each height. */
  private static final double[] GRID_UP_TO_FT = {500, 1000, 2500, 5000, 10_000, 20_000};

  private static final double[] GRIDS_M = {200, 400, 1000, 2000, 4000, 5000, 10_000};

  public double contingencyWidthM() {
    double manoeuvre =
        airframe == Airframe.ROTOR ? 0.5 : 1 / StrictMath.tan(StrictMath.toRadians(30));
    return POSITION_ERROR_M + speedMs * REACTION_S + manoeuvre * speedMs * speedMs / GRAVITY;
  }

  /** Above the ground: the top of the operational volume. */
  public double contingencyHeightM() {
    double manoeuvre = airframe == Airframe.ROTOR ? 0.5 : 0.3;
    return heightM
        + HEIGHT_ERROR_M
        + 0.7 * speedMs * REACTION_S
        + manoeuvre * speedMs * speedMs / GRAVITY;
  }

  /** By the 1:1 rule, which holds for a wing only if it is kept from gliding. */
  public double groundBufferM() {
    return contingencyHeightM() + sizeM / 2;
  }

  /** From the edge of the flight geography to that of the buffer. */
  public double widthM() {
    return contingencyWidthM() + groundBufferM();
  }

  /** The side of the squares over which the density of people is read. */
  public double gridM() {
    int row = 0;
    while (row < GRID_UP_TO_FT.length
        && contingencyHeightM() > GRID_UP_TO_FT[row] * Units.METRES_PER_FOOT) {
      row++;
    }
    return GRIDS_M[row];
  }

  public List<String> steps() {
    return List.of(
        String.format(
            Locale.ROOT,
            "Contingency volume: %.1f m wide, up to %.1f m (A.5.2.3)",
            contingencyWidthM(),
            contingencyHeightM()),
        String.format(
            Locale.ROOT,
            "Ground risk buffer: %.1f m by the 1:1 rule%s (A.5.2.4)",
            groundBufferM(),
            airframe == Airframe.WING
                ? ", if the wing is kept from gliding; else that height times its glide ratio"
                : ""),
        String.format(
            Locale.ROOT,
            "Footprint: read the greatest density within %.1f m of the flight geography, on a grid"
                + " of %.0f m (S.4.2.3, table 4)",
            widthM(),
            gridM()));
  }
}
