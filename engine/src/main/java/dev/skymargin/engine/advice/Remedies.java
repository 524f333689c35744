package dev.skymargin.engine.advice;

import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.MixEntry;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kinds of remedy that a site has: what each may change, and how it is said. */
final class Remedies {
  static final String HOT_SPOT = "hot-spot";

  /** {@code failure} says that there is none. */
  record Kind(
      String name,
      Function<LeastChange, Optional<List<Change>>> search,
      Function<List<Change>, String> summary,
      String failure) {}

  /**
   * Some of a flow or of one class on it, which goes to another flow or class, or goes altogether.
   */
  private record Transfer(String flow, @Nullable String aircraft, @Nullable String to) {}

  private final Levers levers;
  private final Flows flows;

  Remedies(Levers levers, Flows flows) {
    this.levers = levers;
    this.flows = flows;
  }

  List<Kind> kinds() {
    List<Kind> kinds = new ArrayList<>();
    if (!flows.hotSpots().isEmpty()) {
      kinds.add(
          new Kind(
              HOT_SPOT,
              least -> least.along(this::prevent),
              changes ->
                  changes.stream()
                      .map(Change.OfHotSpot.class::cast)
                      .map(
                          fewer ->
                              flows.hotSpot(fewer.hotSpot()).words().apply(-fewer.percent() / 100))
                      .collect(Collectors.joining(". ")),
              "even with no error at any hot spot, a limit is not met"));
    }
    List<Transfer> moves = new ArrayList<>();
    List<Transfer> cuts = new ArrayList<>();
    List<Transfer> swaps = new ArrayList<>();
    List<String> classes = flows.mix().stream().map(MixEntry::getAircraft).distinct().toList();
    for (List<String> group : levers.flows()) {
      for (String flow : group) {
        group.stream()
            .filter(other -> !other.equals(flow))
            .forEach(other -> moves.add(new Transfer(flow, null, other)));
        cuts.add(new Transfer(flow, null, null));
        classes.forEach(
            aircraft ->
                levers
                    .replacements(aircraft, flows.mix())
                    .forEach(other -> swaps.add(new Transfer(flow, aircraft, other))));
      }
    }
    if (!moves.isEmpty()) {
      kinds.add(
          transfers(
              "move",
              moves,
              "no move between runway ends meets every limit",
              changes ->
                  "Move "
                      + amount(changes)
                      + " from "
                      + named(changes, -1)
                      + " to "
                      + named(changes, 1)));
    }
    if (!cuts.isEmpty()) {
      kinds.add(
          transfers(
              "cut",
              cuts,
              "no cut in " + levers.noun() + "s meets every limit",
              changes ->
                  "Cut "
                      + amount(changes)
                      + (cuts.size() > 1 ? " from " + named(changes, -1) : "")
                      + ", "
                      + Decimals.shortest(
                          StrictMath.ceil(1000 * lost(changes) / flows.totalPerYear()) / 10)
                      + "% of all"));
    }
    if (!moves.isEmpty()) {
      kinds.add(
          transfers(
              "fleet",
              swaps,
              "no change of aircraft classes meets every limit",
              changes ->
                  "Fly "
                      + amount(changes)
                      + " with "
                      + named(changes, 1)
                      + " in place of "
                      + named(changes, -1)));
    }
    levers.dials().stream()
        .collect(
            Collectors.groupingBy(Levers.Dial::remedy, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, dials) ->
                kinds.add(
                    new Kind(
                        name,
                        least ->
                            dials.size() == 1 ? turn(least, dials.get(0)) : turnDown(least, dials),
                        changes -> words(dials, changes),
                        "no change of " + name.replace('-', ' ') + " meets every limit")));
    return kinds;
  }

  /** Takes a share of all the hot spots' risk away, from the worst on, in tenths of a per cent. */
  private List<Change> prevent(double degree) {
    double left =
        degree * Sheet.total(flows.hotSpots().stream().map(Levers.HotSpot::risk).toList());
    List<Change> changes = new ArrayList<>();
    for (Levers.HotSpot spot : flows.hotSpots()) {
      if (left > 0) {
        double share = spot.step() * StrictMath.ceil(left / spot.risk() / spot.step());
        changes.add(
            new Change.OfHotSpot(
                spot.name(), -StrictMath.min(100, StrictMath.ceil(1000 * share - 1e-9) / 10)));
      }
      left -= spot.risk();
    }
    return changes;
  }

  /** Whether some changes take away most of the traffic. */
  boolean cutsMost(List<Change> changes) {
    return changes.stream().allMatch(Change.OfFlow.class::isInstance)
        && lost(changes) > flows.totalPerYear() / 2;
  }

  private Kind transfers(
      String name, List<Transfer> all, String failure, Function<List<Change>, String> summary) {
    List<Transfer> usable =
        all.stream().filter(each -> flows.perYear(each.flow, each.aircraft) >= 0.5).toList();
    List<LeastChange.Option> options =
        usable.stream()
            .map(
                each ->
                    each.aircraft == null
                        ? new LeastChange.Option(each.flow, each.to, flows.perYear(each.flow, null))
                        : new LeastChange.Option(
                            each.flow + ":" + each.aircraft,
                            each.flow + ":" + each.to,
                            flows.perYear(each.flow, each.aircraft)))
            .toList();
    return new Kind(
        name, least -> least.among(options, degrees -> net(usable, degrees)), summary, failure);
  }

  /** In whole movements, the losses first. */
  private List<Change> net(List<Transfer> transfers, double[] degrees) {
    Map<Transfer, Double> net = new LinkedHashMap<>();
    for (int i = 0; i < degrees.length; i++) {
      if (degrees[i] > 0) {
        Transfer each = transfers.get(i);
        Transfer source = new Transfer(each.flow, each.aircraft, null);
        double there = flows.perYear(each.flow, each.aircraft);
        double amount =
            StrictMath.min(
                StrictMath.ceil(degrees[i] * there),
                StrictMath.ceil(there - 1e-6) + net.getOrDefault(source, 0.0));
        net.merge(source, -amount, Double::sum);
        if (each.to != null) {
          net.merge(
              each.aircraft == null
                  ? new Transfer(each.to, null, null)
                  : new Transfer(each.flow, each.to, null),
              amount,
              Double::sum);
        }
      }
    }
    return net.entrySet().stream()
        .filter(each -> each.getValue() != 0)
        .sorted(Comparator.comparing(each -> each.getValue() > 0))
        .<Change>map(
            each ->
                each.getKey().aircraft == null
                    ? new Change.OfFlow(each.getKey().flow, each.getValue().longValue())
                    : new Change.OfFleet(
                        each.getKey().flow, each.getKey().aircraft, each.getValue().longValue()))
        .toList();
  }

  /** Either way, by ratios, as a dial may span several powers of ten. */
  private static Optional<List<Change>> turn(LeastChange least, Levers.Dial dial) {
    double from = dial.now() + dial.step();
    return DoubleStream.of(dial.least(), dial.most())
        .filter(end -> end != dial.now())
        .mapToObj(
            end ->
                least.along(
                    degree ->
                        degree == 0
                            ? List.of()
                            : set(
                                dial,
                                from * StrictMath.pow((end + dial.step()) / from, degree)
                                    - dial.step())))
        .flatMap(Optional::stream)
        .min(
            Comparator.comparingDouble(
                changes -> StrictMath.abs(((Change.OfSetting) changes.get(0)).to() - dial.now())));
  }

  /** The least is the least sum of the shares by which they fall. */
  private static Optional<List<Change>> turnDown(LeastChange least, List<Levers.Dial> all) {
    List<Levers.Dial> dials = all.stream().filter(dial -> dial.now() > dial.least()).toList();
    return least.among(
        dials.stream().map(dial -> new LeastChange.Option(dial.key(), null, 1)).toList(),
        degrees ->
            IntStream.range(0, degrees.length)
                .filter(i -> degrees[i] > 0)
                .boxed()
                .flatMap(
                    i -> {
                      Levers.Dial dial = dials.get(i);
                      return set(dial, dial.now() + degrees[i] * (dial.least() - dial.now()))
                          .stream();
                    })
                .toList());
  }

  /** Rounded to the dial's step, away from where it is. */
  private static List<Change> set(Levers.Dial dial, double value) {
    BigDecimal step = BigDecimal.valueOf(dial.step());
    double rounded =
        BigDecimal.valueOf(value)
            .divide(step, 0, value < dial.now() ? RoundingMode.FLOOR : RoundingMode.CEILING)
            .multiply(step)
            .doubleValue();
    List<Change> changes = new ArrayList<>();
    changes.add(
        new Change.OfSetting(
            dial.key(),
            dial.now(),
            StrictMath.max(dial.least(), StrictMath.min(dial.most(), rounded))));
    dial.holds().forEach((key, held) -> changes.add(new Change.OfSetting(key, held, held)));
    return changes;
  }

  private static String words(List<Levers.Dial> dials, List<Change> changes) {
    return changes.stream()
        .map(Change.OfSetting.class::cast)
        .flatMap(
            change ->
                dials.stream()
                    .filter(dial -> dial.key().equals(change.setting()))
                    .map(dial -> dial.words().apply(change.to())))
        .collect(Collectors.joining(". "));
  }

  private String amount(List<Change> changes) {
    double lost = lost(changes);
    return String.format(
        Locale.ROOT, "%,.0f %s%s a year", lost, levers.noun(), lost == 1 ? "" : "s");
  }

  private static double lost(List<Change> changes) {
    return Sheet.total(
        changes.stream().map(change -> (double) StrictMath.max(0, -perYear(change))).toList());
  }

  /** The flows or classes that gain, for a sign of 1, or that lose. */
  private static String named(List<Change> changes, int sign) {
    List<String> names =
        changes.stream()
            .filter(change -> sign * perYear(change) > 0)
            .map(
                change ->
                    change instanceof Change.OfFleet fleet
                        ? fleet.aircraft()
                        : ((Change.OfFlow) change).flow())
            .distinct()
            .toList();
    int last = names.size() - 1;
    return (last > 0 ? String.join(", ", names.subList(0, last)) + " and " : "") + names.get(last);
  }

  private static long perYear(Change change) {
    return change instanceof Change.OfFleet fleet
        ? fleet.perYear()
        : ((Change.OfFlow) change).perYear();
  }
}
