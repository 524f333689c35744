package dev.skymargin.engine.airport.figures;

import static dev.skymargin.engine.airport.figures.AirportFigures.sum;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
      doubts.add(
          DoubtKind.NO_RUNWAY.doubt(
              window,
              null,
              fromMs,
              toMs,
              noRunway,
              "no runway is named for "
                  + Sentences.about(noRunway, "movement")
                  + ". Load them with their runways"
                  + (airport.hasShares() ? "" : ", or give the site runwayShares")));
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
    seen.stream()
        .filter(this::isStranded)
        .map(TrafficGroup::end)
        .distinct()
        .forEach(
            end ->
                doubts.add(
                    DoubtKind.STRANDED.doubt(
                        window,
                        null,
                        fromMs,
                        toMs,
                        null,
                        "the site no longer has runway "
                            + end
                            + ", which holds "
                            + Sentences.about(
                                sum(seen, group -> Objects.equals(end, group.end())), "movement")
                            + ". Put it back, or list it under an end's formerNames")));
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
    List<TrafficGroup> groups = withWorstTypes(known, sheet.pin("crash-rate", null));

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
                .anyMatch(doubt -> isPutAnywhere(doubt) || DoubtKind.NO_RUNWAY.isOf(doubt));
    for (String end : placeMatters ? ends : List.of("")) {
      Findings supposed = findings.supposed();
      AirportFigures figures =
          cases.computeIfAbsent(end, name -> new AirportFigures(models, rules, table.part(name)));
      sheet.raiseBounds(
          sized,
          figures.write(
              window, on(placeMatters ? end : null, groups, anywhere), wholeMs, supposed));
    }
  }

  /** The same for a projection, whose mix has every movement on a runway end. */
  public void restate(
      Timing.Window window,
      Sheet sheet,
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
    double unnamed = snapshot.amount("unknown-runway-share", null);
    List<TrafficGroup> seen = new ArrayList<>();
    for (TrafficGroup group : assigned) {
      seen.add(group.along(group.route(), 1 - unnamed));
      seen.add(
          new TrafficGroup(
              null,
              group.phase(),
              group.aircraftClass(),
              group.movements() * unnamed,
              group.destroyedAreaM2()));
    }
    seen.removeIf(group -> group.movements() == 0);
    write(
        window,
        sheet,
        seen,
        snapshot.coveredMs(window),
        new PutBack(Findings.grownDoubts(present, window.label(), doubt -> growth), List.of()),
        findings);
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
          group.along(null, 1 / all),
          AirportBounds::joined);
    }
    return all > 0
        ? List.copyOf(fleet.values())
        : List.of(new TrafficGroup(null, Phase.LANDING, null, 1, null));
  }

  private static TrafficGroup joined(TrafficGroup one, TrafficGroup other) {
    double movements = one.movements() + other.movements();
    Double areaM2 = one.destroyedAreaM2();
    return new TrafficGroup(
        null,
        one.phase(),
        one.aircraftClass(),
        movements,
        areaM2 == null
            ? null
            : (areaM2 * one.movements()
                    + requireNonNull(other.destroyedAreaM2()) * other.movements())
                / movements);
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
    return !DoubtKind.OUTAGE.isOf(doubt)
        && !DoubtKind.NO_RUNWAY.isOf(doubt)
        && !DoubtKind.NO_TYPE.isOf(doubt);
  }
}
