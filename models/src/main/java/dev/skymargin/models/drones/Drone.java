package dev.skymargin.models.drones;

import dev.skymargin.models.reference.ReferenceTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The drone whose collision rate is wanted. Its mass and frontal area play a part in its fall
 * alone.
 */
public record Drone(String name, Cylinder body, @Nullable Double massKg, double frontalAreaM2) {
  /** With our choice of frontal area, r · h. */
  public Drone(String name, Cylinder body, @Nullable Double massKg) {
    this(name, body, massKg, body.radiusM() * body.heightM());
  }

  /** The five drones of Milano 2021. */
  public static final List<Drone> BUILT_IN =
      ReferenceTable.read(Drone.class, "drones.csv").stream()
          .map(row -> new Drone(row.text("name"), Cylinder.from(row), row.number("mass_kg")))
          .toList();

  /** The names of those that have a wing. The others have rotors. */
  public static final List<String> BUILT_IN_WINGS =
      ReferenceTable.read(Drone.class, "drones.csv").stream()
          .filter(row -> row.text("airframe").equals("wing"))
          .map(row -> row.text("name"))
          .toList();
}
