package dev.skymargin.app.cli;

import dev.skymargin.app.output.Csv;
import dev.skymargin.app.output.Format;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.sora.Containment;
import dev.skymargin.models.sora.CriticalArea;
import dev.skymargin.models.sora.Footprint;
import dev.skymargin.models.sora.Sora;
import dev.skymargin.models.sora.SoraVersion;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that SORA says of one operation, as a table, JSON or CSV. */
final class SoraAnswer {
  private final Sora.Operation operation;
  private final @Nullable Footprint footprint;
  private final Sora sora;
  private final boolean current;
  private final @Nullable Containment containment;

  private final @Nullable String airfields;

  /**
   * {@code footprint} is null where the airframe is not known, and the step on {@code airfields}
   * where the place is not.
   */
  public SoraAnswer(
      Sora.Operation operation,
      @Nullable Footprint footprint,
      Containment.Surroundings around,
      @Nullable String airfields) {
    this.airfields = airfields;
    this.operation = operation;
    this.footprint = footprint;
    sora = Sora.of(operation);
    current = operation.version() == SoraVersion.V2_5;
    Integer sail = sora.sail();
    containment =
        current && sail != null
            ? Containment.of(
                operation, sail, footprint == null ? 0 : footprint.groundBufferM(), around)
            : null;
  }

  public void print(Format format, PrintWriter out) {
    Map<String, @Nullable Object> fields = fields();
    switch (format) {
      case JSON -> out.println(AvroJson.pretty(fields));
      case CSV -> {
        fields.remove("steps");
        Csv.print(out, fields.keySet().toArray());
        Csv.print(out, fields.values().toArray());
      }
      case TABLE -> {
        out.println(
            "SORA "
                + operation.version().label()
                + (current
                    ? ", by EASA's annex to ED Decision 2025/018/R"
                    : ", not checked against its own text"));
        steps().forEach(step -> out.println("  " + step));
        out.println(verdict());
      }
    }
  }

  private String verdict() {
    Integer sail = sora.sail();
    if (sail == null) {
      return "Outside SORA: " + sora.outside() + ".";
    }
    Containment.Level level = level();
    return "SAIL "
        + Sora.numeral(sail)
        + (level == null
            ? ""
            : level == Containment.Level.OUT_OF_SCOPE
                ? ", but no containment is enough there: fly elsewhere, or at a higher SAIL"
                : ", with " + level.label() + " containment");
  }

  private Map<String, @Nullable Object> fields() {
    Integer sail = sora.sail();
    Containment.Level level = level();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("version", operation.version().label());
    fields.put("intrinsicGroundRisk", sora.intrinsicGroundRisk());
    fields.put("finalGroundRisk", sora.finalGroundRisk());
    fields.put("airRisk", sora.airRisk().label());
    fields.put("sail", sail == null ? null : Sora.numeral(sail));
    fields.put("outside", sora.outside());
    fields.put("steps", steps());
    fields.put("contingencyWidthM", footprint == null ? null : footprint.contingencyWidthM());
    fields.put("contingencyHeightM", footprint == null ? null : footprint.contingencyHeightM());
    fields.put("groundBufferM", footprint == null ? null : footprint.groundBufferM());
    fields.put("footprintM", footprint == null ? null : footprint.widthM());
    fields.put("gridM", footprint == null ? null : footprint.gridM());
    fields.put("adjacentAreaKm", current ? Containment.adjacentAreaKm(operation.speedMs()) : null);
    fields.put("containment", level == null ? null : level.label());
    fields.put(
        "criticalAreaM2",
        current
            ? CriticalArea.squareMetres(operation.sizeM(), operation.massKg(), operation.speedMs())
            : null);
    fields.put("lethalAreaM2", footprint == null ? null : lethalAreaM2(footprint));
    return fields;
  }

  private List<String> steps() {
    List<String> steps = new ArrayList<>(footprint == null ? List.of() : footprint.steps());
    steps.addAll(sora.steps());
    if (airfields != null) {
      steps.add(airfields);
    }
    if (containment != null) {
      steps.addAll(containment.steps());
    }
    if (current) {
      steps.add(CriticalArea.step(operation));
    }
    if (footprint != null) {
      steps.add(
          String.format(
              Locale.ROOT,
              "Lethal area: %.1f m² for a fall with no drag and no slide (Milano 2021, no part of"
                  + " SORA)",
              lethalAreaM2(footprint)));
    }
    return steps;
  }

  private Containment.@Nullable Level level() {
    return containment == null ? null : containment.level();
  }

  private double lethalAreaM2(Footprint flown) {
    return Fall.of(operation.massKg(), 0, flown.speedMs(), flown.heightM())
        .lethalAreaM2(flown.sizeM() / 2);
  }
}
