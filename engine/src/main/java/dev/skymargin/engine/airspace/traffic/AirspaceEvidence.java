package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LoadLosses;
import dev.skymargin.engine.doubt.LostPositions;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.airspace.PairSearch;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an airspace's flight hours, and its record of height deviations, may lack. */
final class AirspaceEvidence {
  private static final DoubtKind GAPS = new DoubtKind("gaps");
  private static final DoubtKind LATE = new DoubtKind("late-positions");
  private static final int MOST_CROWDS = 5;

  final Ledger ledger;
  private final String code;
  private final DeviationDoubts deviations;
  private final LoadLosses rejects;
  private final LostPositions lostPositions;

  // Of the entry in hand, for what it makes lostPositions report.
  private long siteTimeMs;
  private long sequence;

  AirspaceEvidence(Airspace airspace, Table table, Site site) {
    code = airspace.code();
    ledger = Ledger.ofFlightHours(table.part("hours"), site, code);
    deviations =
        new DeviationDoubts(table.part("lost"), site, List.of(ledger), airspace.returnsEveryMs());
    rejects = new LoadLosses(table.part("rejects"), this::take);
    lostPositions =
        new LostPositions(
            table.part("positions"),
            site,
            (loss, origin) -> rejects.add(loss, origin, siteTimeMs, sequence));
  }

  void see(long fromMs, long toMs, long hours, long entry) {
    siteTimeMs = toMs;
    sequence = entry;
    ledger.see(null, fromMs, toMs, hours);
    lostPositions.found(toMs, hours, toMs);
  }

  void lose(Rejection loss, Origin origin, long timeMs, long entry) {
    siteTimeMs = timeMs;
    sequence = entry;
    rejects.add(loss, origin, timeMs, entry);
    if (Topics.SURVEILLANCE.equals(loss.getTopic())) {
      lostPositions.lose(loss, origin);
    }
  }

  void forget(long fromMs, long toMs) {
    rejects.forget(fromMs, toMs);
    deviations.forgetBefore(toMs);
  }

  /** The time that the tracks themselves show to be missing. */
  List<Doubt> ofTracks(String window, AirspaceTotals totals, long edgeMs, long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    double missing = totals.hours(AirspaceTotals.MISSING);
    double late = totals.hours(AirspaceTotals.LATE);
    if (missing > 0) {
      doubts.add(
          GAPS.doubt(
              window,
              code,
              edgeMs,
              asOfMs,
              missing,
              "aircraft spent "
                  + flown(missing)
                  + " in gaps longer than positionGap, or with no usable pressure altitude. Load"
                  + " the positions that are missing, or raise positionGap"));
    }
    if (late > 0) {
      doubts.add(
          LATE.doubt(
              window,
              code,
              edgeMs,
              asOfMs,
              late,
              "the positions of "
                  + flown(late)
                  + " came too late to be paired with the others of their time. Load all the files"
                  + " of that time together"));
    }
    return doubts;
  }

  List<Doubt> ofHeights(
      String window, AirspaceTotals totals, long edgeMs, long asOfMs, @Nullable Long lastReportMs) {
    List<Doubt> doubts =
        new ArrayList<>(
            deviations.in(window, Topics.HEIGHT_DEVIATIONS, edgeMs, asOfMs, lastReportMs));
    Stream.ofNullable(totals.deviations().untimed(window, edgeMs, asOfMs, "across the airspace"))
        .forEach(doubts::add);
    return doubts;
  }

  /** Takes the bounds from a sheet for what has no size. */
  void suspect(Sheet sheet, AirspaceTotals totals, long edgeMs, long asOfMs, Findings findings) {
    totals.under(AirspaceTotals.CROWDED).keySet().stream()
        .filter(date -> !findings.isConfirmed("crowd/" + date))
        .limit(MOST_CROWDS)
        .forEach(
            date ->
                findings.suspect(
                    sheet,
                    "crowd",
                    new Oddity.Suspicion(
                        "crowd/" + date,
                        "on "
                            + date
                            + " aircraft were each close to over "
                            + PairSearch.MOST_PARTNERS
                            + " others at once, for "
                            + flown(totals.hours(AirspaceTotals.CROWDED + date))
                            + ", and were left out. A faulty receiver does that. Mend the"
                            + " positions, and load them again"),
                    List.of(),
                    edgeMs,
                    asOfMs));
    totals
        .under(AirspaceTotals.EARLIER)
        .keySet()
        .forEach(
            settings ->
                findings.suspect(
                    sheet,
                    "earlier-settings",
                    new Oddity.Suspicion(
                        "earlier-settings/" + settings,
                        flown(totals.hours(AirspaceTotals.EARLIER + settings))
                            + " were surveyed under another boundary, or other levels, minima or"
                            + " positionGap. Load their positions again"),
                    List.of(),
                    edgeMs,
                    asOfMs));
  }

  private void take(Rejection loss, long fromMs, long toMs, long amount) {
    if (Topics.HEIGHT_DEVIATIONS.equals(loss.getTopic())) {
      deviations.lose(Topics.HEIGHT_DEVIATIONS, toMs, amount);
    } else if (Topics.SURVEILLANCE.equals(loss.getTopic())) {
      ledger.lose(DoubtKind.REJECTS, null, fromMs, toMs, amount);
    }
  }

  private static String flown(double hours) {
    return hours < 2
        ? Sentences.about(60 * hours, "flight minute")
        : Sentences.about(hours, "flight hour");
  }
}
