package dev.skymargin.models.airport;

/** The traffic of one runway end, by its name, in one phase. */
public record Flow(String end, Phase phase) {
  /** Such as {@code 32L/landing}. */
  public String label() {
    return end + "/" + phase.label();
  }
}
