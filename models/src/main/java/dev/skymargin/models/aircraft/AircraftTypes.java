package dev.skymargin.models.aircraft;

import dev.skymargin.models.geo.Units;
import dev.skymargin.models.reference.ReferenceTable;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Aircraft types by upper-case ICAO designator: the built-in table, under a site's own entries. */
public final class AircraftTypes {
  public static final AircraftTypes BUILT_IN = load();

  private final SortedMap<String, AircraftType> types;
  private final SortedMap<String, String> misnomers;

  private AircraftTypes(
      SortedMap<String, AircraftType> types, SortedMap<String, String> misnomers) {
    this.types = types;
    this.misnomers = misnomers;
  }

  /** Never null: a type that is not here is {@link AircraftType#UNKNOWN}. */
  public AircraftType get(@Nullable String designator) {
    if (designator == null) {
      return AircraftType.UNKNOWN;
    }
    AircraftType type = types.get(designator);
    return type != null
        ? type
        : types.getOrDefault(misnomers.getOrDefault(designator, designator), AircraftType.UNKNOWN);
  }

  public List<String> designators() {
    return List.copyOf(types.keySet());
  }

  public AircraftTypes overlaidWith(Map<String, AircraftType> entries) {
    SortedMap<String, AircraftType> all = new TreeMap<>(types);
    all.putAll(entries);
    return new AircraftTypes(all, misnomers);
  }

  private static AircraftTypes load() {
    SortedMap<String, AircraftType> types = new TreeMap<>();
    for (ReferenceTable.Row row : ReferenceTable.read(AircraftTypes.class, "types.csv")) {
      AircraftSize size =
          new AircraftSize(
              row.number("length_m") / Units.METRES_PER_FOOT,
              row.number("span_m") / Units.METRES_PER_FOOT,
              row.number("height_m") / Units.METRES_PER_FOOT);
      types.put(
          row.text("designator"),
          new AircraftType(
              AircraftClass.labelled(row.text("class")).orElseThrow(),
              row.number("mtow_kg"),
              size,
              row.number("cruise_kt")));
    }
    SortedMap<String, String> misnomers = new TreeMap<>();
    for (ReferenceTable.Row row : ReferenceTable.read(AircraftTypes.class, "misnomers.csv")) {
      misnomers.put(row.text("written"), row.text("designator"));
    }
    return new AircraftTypes(types, misnomers);
  }
}
