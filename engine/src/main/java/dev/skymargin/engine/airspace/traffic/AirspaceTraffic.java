package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.airspace.figures.AirspaceBounds;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.deviations.HeightDeviations;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.ledger.Shortfalls;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.FlightTime;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** An airspace's flight time, encounters and height deviations, and their totals in each window. */
public final class AirspaceTraffic implements Traffic, SlidingWindows.Facts {
  private final Airspace airspace;
  private final FlightTimeLog flightTime;
  private final EncounterLog encounters;
  private final HeightDeviations heights;
  private final AirspaceEvidence evidence;
  private final SlidingWindows windows;

  public AirspaceTraffic(Airspace airspace, Table table, Site site, long asOfMs) {
    this.airspace = airspace;
    flightTime = new FlightTimeLog(airspace, table.part("time"));
    encounters = new EncounterLog(site.id(), table);
    heights = new HeightDeviations(table.part("heights"));
    evidence = new AirspaceEvidence(airspace, table.part("evidence"), site);
    windows =
        new SlidingWindows(
            table.part("windows"),
            site.timing(),
            site.rules().number()
                + " "
                + airspace.code()
                + " "
                + airspace.settings()
                + " "
                + airspace.knownTypes(),
            this,
            asOfMs);
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    EventTime time = EventTime.of(record);
    if (record instanceof HeightDeviation) {
      heights.heard(time.toMs());
    }
    if (!windows.keeps(time.fromMs() - Survey.PERIOD_MS)) {
      return Outcome.IGNORED;
    }
    if (record instanceof TrackedEncounter found) {
      return encounters.add(found, sequence, windows);
    }
    boolean replaced;
    if (record instanceof FlightTime flown) {
      if (isSignOfLife(flown)) {
        windows.cover(time.fromMs(), time.toMs());
      }
      List<FlightTime> earlier =
          flightTime.add(
              flown,
              sequence,
              windows,
              (fromMs, toMs, hours) -> evidence.see(fromMs, toMs, hours, sequence));
      earlier.stream()
          .filter(old -> !old.getSettings().equals(flown.getSettings()))
          .forEach(old -> encounters.supersede(old, windows));
      replaced = !earlier.isEmpty();
    } else if (record instanceof HeightDeviation bust) {
      replaced = heights.removeSame(bust, windows);
      windows.update(tally -> heights.add(bust, sequence, tally));
    } else {
      // Such as a lateral deviation that names the airspace as its route.
      return Outcome.IGNORED;
    }
    return replaced ? Outcome.REPLACED : Outcome.ADDED;
  }

  @Override
  public void retract(SpecificRecord record) {
    if (record instanceof HeightDeviation bust) {
      heights.removeSame(bust, windows);
    }
  }

  @Override
  public Outcome weigh(SpecificRecord record, long sequence) {
    return record instanceof EncounterReview review
        ? encounters.review(review, sequence, windows)
        : evidence.ledger.expect((ExpectedCount) record);
  }

  @Override
  public void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    evidence.lose(loss, origin, siteTimeMs, sequence);
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    return record instanceof FlightTime time && !time.getFlown().isEmpty();
  }

  @Override
  public List<EventTopic.Event> events() {
    return encounters.events();
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    Shortfalls shortfalls = evidence.ledger.shortfalls(asOfMs);
    List<Breakdown> breakdowns = new ArrayList<>();
    for (Timing.Window window : findings.windows()) {
      AirspaceTotals totals = new AirspaceTotals(windows.totals(window));
      long edgeMs = windows.edgeMs(window);
      List<Doubt> ofHeights =
          evidence.ofHeights(window.label(), totals, edgeMs, asOfMs, heights.latestMs());
      List<Doubt> doubts = new ArrayList<>(shortfalls.in(window, windows));
      doubts.addAll(evidence.ofTracks(window.label(), totals, edgeMs, asOfMs));
      doubts.addAll(ofHeights);
      // Reports that were all rejected have still come.
      AirspaceBounds.Written written =
          new AirspaceBounds(airspace, window, windows.coveredMs(window), findings)
              .write(totals.sample(heights.latestMs() != null || !ofHeights.isEmpty()), doubts);
      evidence.suspect(written.sheet(), totals, edgeMs, asOfMs, findings);
      breakdowns.add(
          totals
              .deviations()
              .breakdown(window.label(), totals.byHourOfDay(), asOfMs, written.weights()));
    }
    findings.attach(assessment -> assessment.setBreakdowns(breakdowns));
    if (findings.needsPicture() && asOfMs > Timing.EARLIEST_MS) {
      findings.show(shortfalls.days());
    }
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    flightTime.tally(fromMs, toMs, tally);
    encounters.tally(fromMs, toMs, tally);
    heights.tally(fromMs, toMs, tally);
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    flightTime.replayActivity(activity);
  }

  @Override
  public void forget(long fromMs, long toMs) {
    flightTime.forget(fromMs, toMs);
    encounters.forget(fromMs, toMs);
    heights.forget(fromMs, toMs);
    evidence.forget(fromMs, toMs);
  }

  @Override
  public long leastKeptMs() {
    return Timing.LEAST_HISTORY_MS;
  }

  @Override
  public void rederive(long horizonMs) {
    Ledger.rederive(
        List.of(evidence.ledger),
        horizonMs,
        () ->
            flightTime.replayHours(
                (fromMs, toMs, hours) -> evidence.ledger.see(null, fromMs, toMs, hours)));
  }
}
