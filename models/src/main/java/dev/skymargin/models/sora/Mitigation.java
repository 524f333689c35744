package dev.skymargin.models.sora;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ground-risk mitigations of SORA, in the order in which they apply. None can go below a
 * column's lowest class, except M2 and M3 under 2.0.
 */
public enum Mitigation {
  M1A("M1(A), sheltering", SoraVersion.V2_5, 0, -1, -2, null),
  M1B("M1(B), operational restrictions", SoraVersion.V2_5, 0, null, -1, -2),
  M1C("M1(C), ground observation", SoraVersion.V2_5, 0, -1, null, null),
  M1("M1, strategic mitigation", SoraVersion.V2_0, 0, -1, -2, -4),
  M2("M2, less effect of the impact", null, 0, 0, -1, -2),
  M3("M3, emergency response plan", SoraVersion.V2_0, 1, 1, 0, -1);

  /** How well a mitigation is made and shown. */
  public enum Robustness {
    NONE,
    LOW,
    MEDIUM,
    HIGH
  }

  private final String title;
  private final @Nullable SoraVersion only;

  @SuppressWarnings("ImmutableEnumChecker") // Never written.
  private final List<@Nullable Integer> credits;

  Mitigation(String title, @Nullable SoraVersion only, @Nullable Integer... credits) {
    this.title = title;
    this.only = only;
    this.credits = Arrays.asList(credits);
  }

  public String title() {
    return title;
  }

  public boolean isIn(SoraVersion version) {
    return only == null || only == version;
  }

  /** The change of class, or null if SORA does not have it at that robustness. */
  public @Nullable Integer credit(Robustness robustness) {
    return switch (robustness) {
      case NONE -> credits.get(0);
      case LOW -> credits.get(1);
      case MEDIUM -> credits.get(2);
      case HIGH -> credits.get(3);
    };
  }

  boolean hasFloor(SoraVersion version) {
    return version == SoraVersion.V2_5 || this == M1;
  }
}
