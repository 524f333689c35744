package dev.skymargin.models.sora;

/** The editions of the JARUS Specific Operations Risk Assessment. */
public enum SoraVersion {
  V2_0,
  V2_5;

  public String label() {
    return this == V2_0 ? "2.0" : "2.5";
  }
}
