package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.AirportBounds;
import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.AirportModels;
import dev.skymargin.engine.airport.figures.Census;
import dev.skymargin.engine.airport.figures.PutBack;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.ledger.Shortfalls;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.schemas.Oddity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an airport's figures, bounds and doubts from the traffic that is held. */
final class AirportAssessor {
  private final Airport airport;
  private final AirportFigures figures;
  private final AirportBounds bounds;
  private final WindowSums traffic;
  private final @Nullable AirportEvidence evidence;
  private final @Nullable AirportSlips slips;

  /** {@code evidence} and {@code slips} are null under rules that know no such doubts. */
  AirportAssessor(
      AirportModels models,
      Table table,
      WindowSums traffic,
      @Nullable AirportEvidence evidence,
      @Nullable AirportSlips slips) {
    airport = models.airport();
    figures = new AirportFigures(models, table);
    bounds = new AirportBounds(models, table.part("bounds"));
    this.traffic = traffic;
    this.evidence = evidence;
    this.slips = slips;
  }

  /** The windows have slid to {@code asOfMs}. */
  void assess(long asOfMs, boolean anyTracked, Findings findings) {
    SlidingWindows windows = traffic.windows();
    List<CountLog.Count> unfinished = traffic.unfinished(asOfMs);
    Shortfalls shortfalls = evidence == null ? null : evidence.ledger().shortfalls(asOfMs);
    for (Timing.Window window : findings.windows()) {
      WindowSums.InWindow inside = traffic.in(window, asOfMs, unfinished);
      Census seen = inside.census();
      long coveredMs = windows.coveredMs(window);
      Sheet sheet = figures.write(window, seen, coveredMs, findings);
      if (evidence != null && shortfalls != null) {

        PutBack putBack = evidence.in(window, windows, shortfalls, seen, asOfMs);
        putBack.doubts().addAll(bounds.doubtsIn(seen, window.label(), putBack.fromMs(), asOfMs));
        if (slips != null) {
          putBack
              .doubts()
              .addAll(slips.in(window.label(), putBack.fromMs(), asOfMs, inside.sums(), findings));
        }
        bounds.write(window, sheet, seen.modelled(), coveredMs, putBack, findings);
      }
    }
    if (shortfalls != null
        && findings.needsPicture()
        && findings.isRead()
        && asOfMs > Timing.EARLIEST_MS) {
      findings.show(shortfalls.days());
    }
    String advice = airport.trackingAdvice();
    if (advice != null && anyTracked) {
      findings
          .sheets()
          .forEach(
              sheet ->
                  findings.suspect(
                      sheet,
                      "elevation",
                      new Oddity.Suspicion("elevation", advice + ". Give the site its elevationFt"),
                      List.of(),
                      asOfMs,
                      asOfMs));
    }
  }
}
