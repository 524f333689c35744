package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.past.Basis;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Replayed figures, with what they rest on. */
public final class ReadingText {
  private static final int MOST_SOURCES = 8;

  private ReadingText() {}

  /**
   * In JSON this is an assessment with two more fields, {@code basis} and {@code openAlerts}. CSV
   * has the figures alone.
   */
  public static void print(
      Reading reading,
      @Nullable List<OpenAlert> openAlerts,
      Format format,
      boolean all,
      PrintWriter out) {
    if (format == Format.JSON) {
      Map<String, @Nullable Object> fields = json(reading);
      fields.put("openAlerts", openAlerts);
      out.println(AvroJson.pretty(fields));
      return;
    }
    format.print(reading.assessment(), all, out);
    if (format == Format.TABLE) {
      out.println();
      basis(reading).forEach(line -> out.println(Terminal.safe(line)));
      requireNonNullElse(openAlerts, List.<OpenAlert>of())
          .forEach(open -> out.println(Terminal.safe("Open alert: " + AlertText.line(open))));
    }
  }

  public static List<String> basis(Reading reading) {
    boolean hindsight = reading.kind() == Reading.Kind.HINDSIGHT;
    Basis basis = reading.basis();
    String sources =
        basis.recordsBySource().entrySet().stream()
            .limit(MOST_SOURCES)
            .map(source -> Numbers.whole(source.getValue()) + " from " + source.getKey())
            .collect(Collectors.joining(", "));
    List<String> lines =
        new ArrayList<>(
            List.of(
                hindsight
                    ? "Reading: what is known now about that moment."
                    : "Reading: what was known at that moment.",
                "Site version: "
                    + reading.assessment().getSiteVersion()
                    + ", applied "
                    + Numbers.time(reading.appliedAt()),
                "Records: "
                    + Numbers.whole(basis.records())
                    + (sources.isEmpty()
                        ? ""
                        : " ("
                            + sources
                            + (basis.recordsBySource().size() > MOST_SOURCES ? ", ..." : "")
                            + "), the last received "
                            + Numbers.time(basis.lastReceivedAt())),
                "Journal: up to offset "
                    + reading.assessment().getJournalOffset()
                    + ", hash "
                    + reading.assessment().getJournalHash()));
    if (basis.lateRecords() > 0) {
      lines.add(
          "Came later: "
              + Numbers.counted(basis.lateRecords(), "record")
              + " of that time or before, "
              + (hindsight ? "included here." : "left out here; --hindsight includes them."));
    }
    return lines;
  }

  /** The fields of its assessment, and {@code basis}. */
  public static Map<String, @Nullable Object> json(Reading reading) {
    Map<String, @Nullable Object> basis = new LinkedHashMap<>();
    basis.put("reading", reading.kind() == Reading.Kind.HINDSIGHT ? "hindsight" : "known");
    basis.put("siteAppliedAt", reading.appliedAt());
    basis.put("records", reading.basis().records());
    basis.put("recordsBySource", reading.basis().recordsBySource());
    basis.put("lastReceivedAt", reading.basis().lastReceivedAt());
    basis.put("lateRecords", reading.basis().lateRecords());
    Map<String, @Nullable Object> fields = AvroJson.fields(reading.assessment());
    fields.put("basis", basis);

    return fields;
  }
}
