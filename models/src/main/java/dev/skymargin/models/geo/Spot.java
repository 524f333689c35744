package dev.skymargin.models.geo;

/** A place in a plane, or a step across it. */
public record Spot(double eastM, double northM) {
  public Spot minus(Spot other) {
    return new Spot(eastM - other.eastM, northM - other.northM);
  }

  public Spot times(double factor) {
    return new Spot(factor * eastM, factor * northM);
  }

  /** The place so far along a direction from here, and so far to the right of it. */
  public Spot moved(Spot unit, double alongM, double acrossM) {
    return new Spot(
        eastM + alongM * unit.eastM + acrossM * unit.northM,
        northM + alongM * unit.northM - acrossM * unit.eastM);
  }

  public double lengthM() {
    return StrictMath.sqrt(eastM * eastM + northM * northM);
  }

  /** The same direction, one metre long. */
  public Spot unit() {
    return new Spot(eastM / lengthM(), northM / lengthM());
  }

  public double along(Spot unit) {
    return eastM * unit.eastM + northM * unit.northM;
  }

  /** Positive to the right. */
  public double across(Spot unit) {
    return eastM * unit.northM - northM * unit.eastM;
  }

  /** The place that is a share of the way from here to another. */
  public Spot towards(Spot other, double share) {
    return new Spot(
        eastM + share * (other.eastM - eastM), northM + share * (other.northM - northM));
  }
}
