package dev.skymargin.engine.airport.figures;

import static dev.skymargin.engine.airport.figures.AirportFigures.sum;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** An airport's judged figures with the doubted traffic put back, on each runway end in turn. */
public final class AirportBounds {
  private final AirportModels models;
  private final Airport airport;

  private final Table table;
  private final List<String> ends;

  /** Each case keeps its own costly figures. */
  private final Map<String, AirportFigures> cases = new HashMap<>();

  public AirportBounds(AirportModels models, Table table) {
    this.models = models;

    this.table = table;
    airport = models.airport();
    ends = airport.ends();
  }

  /** The doubts that lie in the modelled traffic itself: where it flew, and what it was. */
  public List<Doubt> doubtsIn(Census traffic, String window, long fromMs, long toMs) {
    List<TrafficGroup> seen = traffic.modelled();
    List<Doubt> doubts = new ArrayList<>();
    double noRunway = traffic.noRunway();
    if (noRunway > 0 && !goByShares(seen)) {
      Doubt doubt =
          AirportDoubts.NO_RUNWAY.doubt(
              window,
              null,
              fromMs,
              toMs,
              noRunway,
              "no runway is named for "
                  + Sentences.about(noRunway, "movement")
                  + ". Load them with their runways"
                  + (airport.hasShares() ? "" : ", or give the site runwayShares"));
      doubts.add(
          airport.old().knowNoSlips()
              ? doubt
              : DoubtedMix.attach(
                  doubt, seen.stream().filter(group -> group.end() == null).toList()));
    }
    double noType = traffic.noType();
    if (noType > 0) {
      doubts.add(
          DoubtKind.NO_TYPE.doubt(
              window,
              null,
              fromMs,
              toMs,
              noType,
              "no type or class is known for "
                  + Sentences.about(noType, "movement")
                  + ". Load them with one, or add their types to the site's aircraft"));
    }
    for (String end : traffic.strandedEnds()) {
      doubts.add(
          AirportDoubts.STRANDED.doubt(
              window,
              null,
              fromMs,
              toMs,
              null,
              "the site no longer has runway "
                  + end
                  + ", which holds "
                  + Sentences.about(sum(seen, group -> end.equals(group.end())), "movement")
                  + ". Put it back, or list it under an end's formerNames"));
    }
    return doubts;
  }

  /**
   * Raises the bounds of a window's sheet, which has the figures of the modelled traffic {@code
   * seen}.
   */
  public void write(
      Timing.Window window,
      Sheet sheet,
      List<TrafficGroup> seen,
      long coveredMs,
      PutBack putBack,
      Findings findings) {
    List<Doubt> doubts = new ArrayList<>(putBack.doubts());
    boolean byMeanArea = addFormulation(doubts, sheet, seen, putBack, findings);
    if (doubts.isEmpty()) {
      return;
    }
    doubts.sort(DoubtKind.LARGEST_FIRST);
    doubts.forEach(findings::doubt);
    List<Doubt> sized = doubts.stream().filter(doubt -> doubt.getAmount() != null).toList();
    if (sized.size() < doubts.size()) {
      // A runway that is not in the site could be anywhere.
      sheet.unbound(
          doubts.stream().filter(doubt -> doubt.getAmount() == null).toList(),
          figure ->
              !figure.getName().endsWith("movements") && !figure.getName().endsWith("-share"));
    }
    if (sized.isEmpty() || coveredMs == 0) {
      return;
    }

    List<TrafficGroup> known = new ArrayList<>(seen);
    known.addAll(putBack.inOutages());
    double inOwnMix =
        DoubtKind.amountOf(sized, DoubtKind.OUTAGE::isOf) - sum(putBack.inOutages(), group -> true);
    double all = sum(seen, group -> true);
    if (inOwnMix > 1e-6) {
      seen.forEach(group -> known.add(group.along(group.route(), inOwnMix / all)));
    }
    Map<Phase, Double> anywhere = new EnumMap<>(Phase.class);
    for (Phase phase : Phase.values()) {
      anywhere.put(
          phase,
          DoubtKind.amountOf(
                  sized, doubt -> isPutAnywhere(doubt) && phase.label().equals(doubt.getSubject()))
              + DoubtKind.amountOf(
                      sized, doubt -> isPutAnywhere(doubt) && doubt.getSubject() == null)
                  / 2);
    }
    long wholeMs =
        coveredMs
            + sized.stream()
                .mapToLong(doubt -> requireNonNullElse(doubt.getUncoveredMs(), 0L))
                .sum();
    boolean placeMatters =
        !goByShares(seen)
            && sized.stream()
                .anyMatch(doubt -> isPutAnywhere(doubt) || AirportDoubts.NO_RUNWAY.isOf(doubt));
    for (Map.Entry<String, List<TrafficGroup>> reading : readings(known, sized).entrySet()) {
      List<TrafficGroup> groups =
          DoubtedTraffic.withWorstTypes(
              airport.crashRates(), reading.getValue(), sheet.pin("crash-rate", null));
      List<TrafficGroup> fleet = DoubtedTraffic.fleet(groups);
      for (String end : placeMatters ? ends : List.of("")) {
        Census placed =
            new Census(
                airport, DoubtedTraffic.on(placeMatters ? end : null, groups, anywhere, fleet));
        sheet.raiseBounds(
            sized,
            figures(end + reading.getKey(), models)
                .write(window, placed, wholeMs, findings.supposed()));
        if (byMeanArea) {
          sheet.raiseBounds(
              sized,
              figures(end + reading.getKey() + " own areas", models.withOwnAreas())
                  .write(window, placed, wholeMs, findings.supposed()));
        }
      }
    }
  }

  /**
   * The traffic with each slip read the worse way. Giving a silent runway its share lowers the risk
   * under the others, so that is tried both ways.
   */
  private static Map<String, List<TrafficGroup>> readings(
      List<TrafficGroup> known, List<Doubt> doubts) {
    List<TrafficGroup> worse =
        DoubtedMix.changed(
            known,
            DoubtedMix.of(
                doubts,
                doubt ->
                    AirportDoubts.OVERLAP.isOf(doubt)
                        || DoubtKind.AGAINST_TYPE.isOf(doubt)
                        || DoubtKind.MIX_FALL.isOf(doubt)));
    List<TrafficGroup> moved = DoubtedMix.of(doubts, AirportDoubts.SILENT_RUNWAY::isOf);
    Map<String, List<TrafficGroup>> readings = new LinkedHashMap<>(Map.of("", worse));
    if (!moved.isEmpty()) {
      readings.put(" moved", DoubtedMix.changed(worse, moved));
    }
    return readings;
  }

  private AirportFigures figures(String name, AirportModels under) {
    return cases.computeIfAbsent(name, first -> new AirportFigures(under, table.part(name)));
  }

  /**
   * The study's one area lowers the risk under whatever is heavier than the mean. True if that is
   * doubted.
   */
  private boolean addFormulation(
      List<Doubt> doubts,
      Sheet sheet,
      List<TrafficGroup> seen,
      PutBack putBack,
      Findings findings) {
    String key = "formulation";
    boolean doubted =
        !airport.old().giveEveryCrashTheMeanArea()
            && !airport.ownAreas()
            && sheet.pin("destroyed-area", null) == null
            && seen.stream()
                    .filter(group -> group.aircraftClass() != null && !group.isLight())
                    .map(group -> DestroyedAreas.rungBelow(DoubtedMix.areaM2(group)))
                    .distinct()
                    .count()
                > 1
            && !findings.isConfirmed(key);
    if (doubted) {
      Doubt doubt =
          DoubtKind.FORMULATION.doubt(
              sheet.window(),
              null,
              putBack.fromMs(),
              putBack.toMs(),
              sum(seen, group -> !group.isLight()),
              new Suspicion(
                  key,
                  "formulation: published gives every crash the mean area, which is too little"
                      + " under the heavier aircraft. Take that line out"));
      doubts.add(DoubtedMix.attach(doubt, List.of()));
    }
    return doubted;
  }

  /** Writes a projection's window, with its bounds. Its mix has every movement on a runway end. */
  public void restate(
      Timing.Window window,
      AirportFigures figures,
      Assessment present,
      ToDoubleFunction<String> factor,
      Findings findings) {
    Snapshot snapshot = Snapshot.of(present, window.label());
    List<TrafficGroup> assigned = Crashes.groups(snapshot, factor);
    double growth =
        requireNonNullElse(
            Sheet.ratio(
                sum(assigned, group -> true),
                sum(Crashes.groups(snapshot, aircraft -> 1), group -> true)),
            1.0);
    List<Doubt> doubts =
        new ArrayList<>(Findings.grownDoubts(present, window.label(), doubt -> growth));
    doubts.removeIf(doubt -> DoubtKind.FORMULATION.isOf(doubt) || findings.isConfirmed(doubt));
    List<TrafficGroup> seen =
        DoubtedTraffic.asRecorded(
            assigned,
            DoubtedMix.of(doubts, AirportDoubts.NO_RUNWAY::isOf),
            snapshot.amount("unknown-runway-share", null));
    Sheet sheet = figures.restate(window, snapshot, assigned, seen, findings);
    if (present.getDoubts() != null) {
      long asOfMs = requireNonNullElse(present.getAsOf(), Instant.EPOCH).toEpochMilli();
      write(
          window,
          sheet,
          seen,
          snapshot.coveredMs(window),
          new PutBack(
              doubts,
              DoubtedMix.of(doubts, DoubtKind.OUTAGE::isOf),
              asOfMs - window.lengthMs(),
              asOfMs),
          findings);
    }
  }

  /** Where some movements name a runway, those that do not may be all of another one's. */
  private boolean goByShares(List<TrafficGroup> seen) {
    return airport.hasShares() && seen.stream().allMatch(group -> group.end() == null);
  }

  private static boolean isPutAnywhere(Doubt doubt) {
    return doubt.getMix() == null
        && !DoubtKind.OUTAGE.isOf(doubt)
        && !AirportDoubts.NO_RUNWAY.isOf(doubt)
        && !DoubtKind.NO_TYPE.isOf(doubt);
  }
}
