package dev.skymargin.models.airport;

/**
 * The individual risk that a country allows for each use of land (Cardin 2007, tables 1.1 and 1.2).
 * The 1e-4 for what stands is our floor.
 */
public enum LandUsePolicy {
  UK(1e-5, 1e-5, 1e-4),
  IE(1e-5, 1e-6, 1e-4),
  NL(1e-6, 1e-6, 1e-5);

  /** What a place is for. A school or a hospital is vulnerable. */
  public enum Use {
    INDUSTRY,
    HOUSING,
    VULNERABLE
  }

  private final double newHousing;
  private final double newVulnerable;
  private final double existingDwelt;

  LandUsePolicy(double newHousing, double newVulnerable, double existingDwelt) {
    this.newHousing = newHousing;
    this.newVulnerable = newVulnerable;
    this.existingDwelt = existingDwelt;
  }

  public double limitPerYear(Use use, boolean existing) {
    return switch (use) {
      case INDUSTRY -> existing ? 1e-4 : 1e-5;
      case HOUSING -> existing ? existingDwelt : newHousing;
      case VULNERABLE -> existing ? existingDwelt : newVulnerable;
    };
  }
}
