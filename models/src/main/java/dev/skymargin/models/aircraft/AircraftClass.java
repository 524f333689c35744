package dev.skymargin.models.aircraft;

import java.util.List;
import java.util.Optional;

/** The crash-rate classes of Cardin 2007, and the three kinds of aircraft outside that model. */
public enum AircraftClass {
  JET_1("jet-1"),
  JET_2_4("jet-2-4"),
  JET_2_4_CARGO("jet-2-4-cargo"),
  TURBOPROP_T1("turboprop-t1"),
  TURBOPROP_T1_CARGO("turboprop-t1-cargo"),
  TURBOPROP_T2("turboprop-t2"),
  EASTERN_JET("eastern-jet"),
  EXECUTIVE_JET("executive-jet"),
  LIGHT("light"),
  HELICOPTER("helicopter"),
  GLIDER("glider"),
  BALLOON("balloon");

  /** Any aeroplane under this mass is {@link #LIGHT}. */
  public static final double LIGHT_BELOW_KG = 4000;

  private static final List<AircraftClass> ALL = List.of(values());

  private final String label;

  AircraftClass(String label) {
    this.label = label;
  }

  /** The name in files and figures. */
  public String label() {
    return label;
  }

  public static Optional<AircraftClass> labelled(String label) {
    for (AircraftClass candidate : ALL) {
      if (candidate.label.equals(label)) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  public static List<String> labels() {
    return ALL.stream().map(AircraftClass::label).toList();
  }

  public boolean isModelled() {
    return this != HELICOPTER && this != GLIDER && this != BALLOON;
  }

  /** The class of the same aircraft without passengers. */
  public AircraftClass asCargo() {
    return switch (this) {
      case JET_2_4 -> JET_2_4_CARGO;
      case TURBOPROP_T1 -> TURBOPROP_T1_CARGO;
      default -> this;
    };
  }
}
