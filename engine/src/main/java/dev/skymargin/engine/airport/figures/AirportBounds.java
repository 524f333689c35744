package dev.skymargin.engine.airport.figures;

import static dev.skymargin.engine.airport.figures.AirportFigures.sum;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An airport's judged figures with the doubted traffic put back, on each runway end in turn. */
public final class AirportBounds {
  private static final double UNKNOWN_TYPE_M2 = CrashRates.destroyedAreaM2(10_000);

  /** A class with less of the traffic does not stand for the unknown types. */
  private static final double LEAST_CLASS_SHARE = 0.01;

  private final AirportModels models;
  private final Airport airport;
  private final Rules rules;
  private final Table table;
  private final List<String> ends;

  /** Each case keeps its own costly figures. */
  private final Map<String, AirportFigures> cases = new HashMap<>();

  public AirportBounds(AirportModels models, Rules rules, Table table) {
    this.models = models;
    this.rules = rules;
    this.table = table;
    airport = models.airport();
    ends = airport.ends();
  }

  /** The doubts that lie in the modelled traffic itself: where it flew, and what it was. */
  public List<Doubt> doubtsIn(List<TrafficGroup> seen, String window, long fromMs, long toMs) {
    List<Doubt> doubts = new ArrayList<>();
    double noRunway = sum(seen, group -> group.end() == null);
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
          rules.has(Rules.Change.SLIPS)
              ? DoubtedMix.attach(
                  doubt, seen.stream().filter(group -> group.end() == null).toList())
              : doubt);
    }
    double noType = sum(seen, group -> group.aircraftClass() == null);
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
    Set<String> stranded = new LinkedHashSet<>();
    for (TrafficGroup group : seen) {
      if (isStranded(group)) {
        stranded.add(group.end());
      }
    }
    for (String end : stranded) {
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
    doubts.sort(
        Comparator.comparingDouble((Doubt doubt) -> requireNonNullElse(doubt.getAmount(), 0.0))
            .reversed());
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
      List<TrafficGroup> groups = withWorstTypes(reading.getValue(), sheet.pin("crash-rate", null));
      for (String end : placeMatters ? ends : List.of("")) {
        List<TrafficGroup> placed = on(placeMatters ? end : null, groups, anywhere);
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
    return cases.computeIfAbsent(name, first -> new AirportFigures(under, rules, table.part(name)));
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
        rules.has(Rules.Change.OWN_AREAS)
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
              Oddities.orConfirm(
                  "formulation: published gives every crash the mean area, which is too little"
                      + " under the heavier aircraft. Take that line out",
                  key));
      doubt.setKey(key);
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
    doubts.removeIf(
        doubt ->
            DoubtKind.FORMULATION.isOf(doubt)
                || (doubt.getKey() != null && findings.isConfirmed(doubt.getKey())));
    List<TrafficGroup> seen =
        asRecorded(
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

  /**
   * Takes the movements that named no runway off their ends again: those given, or else a share of
   * all.
   */
  private static List<TrafficGroup> asRecorded(
      List<TrafficGroup> assigned, List<TrafficGroup> unnamed, double unnamedShare) {
    List<TrafficGroup> changes = new ArrayList<>(unnamed);
    if (unnamed.isEmpty()) {
      for (TrafficGroup group : unnamedShare > 0 ? assigned : List.<TrafficGroup>of()) {
        changes.add(group.on(null, unnamedShare));
        changes.add(group.along(group.route(), -unnamedShare));
      }
    }
    Map<Flow, Double> shares = new LinkedHashMap<>();
    for (Phase phase : Phase.values()) {
      double all = sum(assigned, group -> group.phase() == phase);
      assigned.stream()
          .filter(group -> group.phase() == phase && group.movements() > 0)
          .forEach(
              group ->
                  shares.merge(
                      new Flow(requireNonNull(group.end()), phase),
                      group.movements() / all,
                      Double::sum));
    }
    for (TrafficGroup group : unnamed) {
      shares.forEach(
          (flow, share) ->
              changes.add(group.on(flow.end(), flow.phase() == group.phase() ? -share : 0)));
    }
    return DoubtedMix.changed(assigned, changes);
  }

  /**
   * All with no runway, and all that is put back, on one end. With none, they are left to the
   * site's shares.
   */
  private List<TrafficGroup> on(
      @Nullable String end, List<TrafficGroup> groups, Map<Phase, Double> anywhere) {
    List<TrafficGroup> placed = new ArrayList<>();
    for (TrafficGroup group : groups) {
      placed.add(
          group.end() != null
              ? group
              : new TrafficGroup(
                  end,
                  group.phase(),
                  group.aircraftClass(),
                  group.movements(),
                  group.destroyedAreaM2()));
    }
    List<TrafficGroup> fleet = fleet(groups);
    anywhere.forEach(
        (phase, movements) -> {
          if (movements > 0) {
            routeShares(groups, end, phase)
                .forEach(
                    (route, share) ->
                        fleet.forEach(
                            aircraft ->
                                placed.add(
                                    new TrafficGroup(
                                        end,
                                        phase,
                                        aircraft.aircraftClass(),
                                        movements * share * aircraft.movements(),
                                        aircraft.destroyedAreaM2(),
                                        route.isEmpty() ? null : route))));
          }
        });
    return placed;
  }

  /** The site's mean aircraft, as shares of each class and size. */
  private static List<TrafficGroup> fleet(List<TrafficGroup> groups) {
    double all = sum(groups, group -> true);
    Map<List<Object>, TrafficGroup> fleet = new LinkedHashMap<>();
    for (TrafficGroup group : groups) {
      Double areaM2 = group.destroyedAreaM2();
      fleet.merge(
          Arrays.asList(
              group.aircraftClass(),
              areaM2 == null,
              areaM2 == null ? null : Excursions.sizeOf(areaM2)),
          group.on(null, 1 / all),
          TrafficGroup::plus);
    }
    return all > 0
        ? List.copyOf(fleet.values())
        : List.of(new TrafficGroup(null, Phase.LANDING, null, 1, null));
  }

  /** How a flow's movements have named routes. The empty name is none. */
  private static Map<String, Double> routeShares(
      List<TrafficGroup> groups, @Nullable String end, Phase phase) {
    List<TrafficGroup> flow =
        groups.stream()
            .filter(group -> group.phase() == phase && end != null && end.equals(group.end()))
            .toList();
    double all = sum(flow, group -> true);
    Map<String, Double> shares = new TreeMap<>();
    flow.forEach(
        group ->
            shares.merge(
                requireNonNullElse(group.route(), ""), group.movements() / all, Double::sum));
    return shares.isEmpty() ? Map.of("", 1.0) : shares;
  }

  /** Unknown types as executive jets of 10 t, or as the site's worst class if that is worse. */
  private List<TrafficGroup> withWorstTypes(
      List<TrafficGroup> groups, @Nullable Double pinnedRate) {
    if (groups.stream().allMatch(group -> group.aircraftClass() != null)) {
      return groups;
    }
    CrashRates rates =
        pinnedRate == null ? airport.crashRates() : airport.crashRates().withNonLightAt(pinnedRate);
    AircraftClass worst = AircraftClass.EXECUTIVE_JET;
    double worstM2 = UNKNOWN_TYPE_M2;
    double all = sum(groups, group -> true);
    for (AircraftClass candidate : AircraftClass.values()) {
      List<TrafficGroup> ofClass =
          groups.stream()
              .filter(group -> group.aircraftClass() == candidate && !group.isLight())
              .toList();
      double movements = sum(ofClass, group -> true);
      double areaM2 = 0;
      for (TrafficGroup group : ofClass) {
        areaM2 +=
            group.movements()
                / movements
                * requireNonNullElse(
                    group.destroyedAreaM2(),
                    CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(candidate)));
      }
      if (movements >= LEAST_CLASS_SHARE * all
          && rates.perMovement(candidate) * areaM2 > rates.perMovement(worst) * worstM2) {
        worst = candidate;
        worstM2 = areaM2;
      }
    }
    List<TrafficGroup> typed = new ArrayList<>();
    for (TrafficGroup group : groups) {
      typed.add(
          group.aircraftClass() != null
              ? group
              : new TrafficGroup(
                  group.end(),
                  group.phase(),
                  worst,
                  group.movements(),
                  Math.max(worstM2, requireNonNullElse(group.destroyedAreaM2(), 0.0)),
                  group.route()));
    }
    return typed;
  }

  /** Where some movements name a runway, those that do not may be all of another one's. */
  private boolean goByShares(List<TrafficGroup> seen) {
    return airport.hasShares() && seen.stream().allMatch(group -> group.end() == null);
  }

  private boolean isStranded(TrafficGroup group) {
    return group.end() != null && !ends.contains(group.end());
  }

  private static boolean isPutAnywhere(Doubt doubt) {
    return doubt.getMix() == null
        && !DoubtKind.OUTAGE.isOf(doubt)
        && !AirportDoubts.NO_RUNWAY.isOf(doubt)
        && !DoubtKind.NO_TYPE.isOf(doubt);
  }
}
