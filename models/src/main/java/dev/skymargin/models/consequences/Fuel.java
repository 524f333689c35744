package dev.skymargin.models.consequences;

/**
 * How spilt fuel burns. None of it is the study's, whose fire chapter we lack.
 *
 * @param burnKgM2S of a very large pool (Babrauskas)
 * @param exposureS for how long a person takes the heat
 * @param flashChance that a spill first burns as a cloud
 * @param vapourShare of the fuel in that cloud
 * @param flammableKgM3 its lower flammable limit
 */
public record Fuel(
    double poolDepthM,
    double densityKgM3,
    double burnKgM2S,
    double exposureS,
    double flashChance,
    double vapourShare,
    double flammableKgM3) {
  public static final Fuel USUAL = new Fuel(0.01, 820, 0.039, 20, 0.1, 0.1, 0.0425);

  public PoolFire pool(double spiltKg) {
    return new PoolFire(
        2 * StrictMath.sqrt(spiltKg / (densityKgM3 * poolDepthM * StrictMath.PI)), this);
  }

  /** Of the hemisphere in which a flash fire kills. */
  public double flashRadiusM(double spiltKg) {
    return StrictMath.cbrt(1.5 * vapourShare * spiltKg / flammableKgM3 / StrictMath.PI);
  }
}
