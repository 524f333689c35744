package dev.skymargin.engine.advice;

import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A site's traffic by flow, in movements a year over its longest alerting window, and how changes
 * alter it.
 */
public final class Flows {
  /** Some of the traffic: a flow, or one class on it. */
  private record Slice(String flow, @Nullable String aircraft, double perYear) {}

  private final Site site;
  private final Assessment present;
  private final Levers levers;
  private final List<MixEntry> mix;
  private final double perYear;
  private final List<Levers.HotSpot> hotSpots;

  public Flows(Site site, Assessment present) {
    this.site = site;
    this.present = present;
    levers = site.scope().levers();
    Timing.Window window =
        site.timing().windows().stream()
            .filter(each -> site.alertOn().contains(each.label()))
            .max(Comparator.comparingLong(Timing.Window::lengthMs))
            .orElse(site.timing().longest());
    Snapshot snapshot = Snapshot.of(present, window.label());
    mix = snapshot.mix();
    perYear = levers.perYear(snapshot, window);
    hotSpots = levers.hotSpots(present, window.label());
  }

  /** Where errors could be prevented, the worst first. */
  public List<Levers.HotSpot> hotSpots() {
    return hotSpots;
  }

  /**
   * An assessment with the errors of some changes prevented.
   *
   * @throws IllegalArgumentException for a hot spot that the site lacks
   */
  Assessment prevented(List<Change> changes) {
    Assessment after = present;
    for (Change change : changes) {
      if (change instanceof Change.OfHotSpot fewer) {
        after = levers.prevented(after, hotSpot(fewer.hotSpot()).name(), -fewer.percent() / 100);
      }
    }
    return after;
  }

  Levers.HotSpot hotSpot(String name) {
    List<String> names = hotSpots.stream().map(Levers.HotSpot::name).toList();
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "this site has no hot spot '"
              + name
              + "'"
              + (names.isEmpty() ? "" : "; " + Spelling.hint(name, names)));
    }
    return hotSpots.get(names.indexOf(name));
  }

  public List<String> names() {
    return levers.flows().stream().flatMap(List::stream).toList();
  }

  /** Of one class, or of all if that is null. */
  public double perYear(String flow, @Nullable String aircraft) {
    return perYear * Draft.count(within(mix, new Slice(flow, aircraft, 0)));
  }

  double totalPerYear() {
    return perYear * Draft.count(mix);
  }

  List<MixEntry> mix() {
    return mix;
  }

  /**
   * Each window's mix after some changes. A flow loses the same share of all its aircraft. What one
   * flow or class loses and another gains is the same movements; any further gain has the flow's
   * own mix.
   *
   * @throws IllegalArgumentException for a flow or class that the site lacks, or a loss of more
   *     than there is
   */
  Map<String, List<MixEntry>> after(List<Change> changes) {
    // Traffic passes between the flows of a group, and between the classes of a flow.
    Map<Object, List<Slice>> pools = new LinkedHashMap<>();
    for (Change change : changes) {
      if (change instanceof Change.OfFlow each) {
        pools
            .computeIfAbsent(groupOf(each.flow()), first -> new ArrayList<>())
            .add(new Slice(each.flow(), null, (double) each.perYear()));
      } else if (change instanceof Change.OfFleet each) {
        groupOf(each.flow());
        requireClass(each.aircraft());
        pools
            .computeIfAbsent(each.flow(), first -> new ArrayList<>())
            .add(new Slice(each.flow(), each.aircraft(), (double) each.perYear()));
      }
    }
    Map<String, List<MixEntry>> mixes = new LinkedHashMap<>();
    for (Timing.Window window :
        pools.isEmpty() ? List.<Timing.Window>of() : site.timing().windows()) {
      Snapshot snapshot = Snapshot.of(present, window.label());
      double windowPerYear = levers.perYear(snapshot, window);
      if (windowPerYear > 0) {
        List<MixEntry> changed = new ArrayList<>(snapshot.mix());
        pools
            .values()
            .forEach(
                pool -> exchange(pool, snapshot.mix(), changed, window.label(), windowPerYear));
        mixes.put(window.label(), changed);
      }
    }
    return mixes;
  }

  /** {@code changed} starts with the groups of {@code before}, in their order. */
  private void exchange(
      List<Slice> pool,
      List<MixEntry> before,
      List<MixEntry> changed,
      String window,
      double windowPerYear) {
    List<MixEntry> freed = new ArrayList<>();
    double lost = 0;
    double gained = 0;
    for (Slice slice : pool) {
      gained += StrictMath.max(0, slice.perYear);
      if (slice.perYear < 0) {
        lost -= slice.perYear;
        double share = shareLost(slice);
        for (int i = 0; i < before.size(); i++) {
          if (holds(slice, before.get(i))) {
            MixEntry taken = Draft.times(before.get(i), share);
            freed.add(taken);
            changed.set(
                i,
                MixEntry.newBuilder(taken)
                    .setCount(StrictMath.max(0, changed.get(i).getCount() - taken.getCount()))
                    .build());
          }
        }
      }
    }
    double passed = StrictMath.min(lost, gained);
    for (Slice slice : pool) {
      if (slice.perYear > 0) {
        double part = slice.perYear / gained;
        for (MixEntry group : freed) {
          changed.add(as(slice, group, window, part * passed / lost));
        }
        List<MixEntry> pattern = gained > passed ? patternFor(slice) : List.of();
        for (MixEntry group : pattern) {
          changed.add(
              as(
                  slice,
                  group,
                  window,
                  part * (gained - passed) / windowPerYear / Draft.count(pattern)));
        }
      }
    }
  }

  private double shareLost(Slice slice) {
    double there = perYear(slice.flow, slice.aircraft);
    // Amounts are shown as whole numbers.
    if (there == 0 || -slice.perYear > there + 1) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s has only %,.0f a year%s",
              slice.flow,
              there,
              slice.aircraft == null ? "" : " of " + slice.aircraft));
    }
    return StrictMath.min(1, -slice.perYear / there);
  }

  /** The flow's own mix; with no traffic, that of its group, or else the site's. */
  private List<MixEntry> patternFor(Slice slice) {
    return Stream.of(List.of(slice.flow), groupOf(slice.flow), names())
        .map(
            flows ->
                flows.stream()
                    .flatMap(flow -> within(mix, new Slice(flow, null, 0)).stream())
                    .toList())
        .filter(groups -> Draft.count(groups) > 0)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("there is no traffic whose mix could grow"));
  }

  private MixEntry as(Slice slice, MixEntry group, String window, double factor) {
    MixEntry.Builder next =
        MixEntry.newBuilder(group).setWindow(window).setCount(group.getCount() * factor);
    if (!levers.carries(slice.flow, group)) {
      next.setFlow(slice.flow).setRoute(null);
    }
    if (slice.aircraft != null) {
      next.setAircraft(slice.aircraft).setDestroyedAreaM2(Draft.meanAreaM2(mix, slice.aircraft));
    }
    return next.build();
  }

  private List<MixEntry> within(List<MixEntry> groups, Slice slice) {
    return groups.stream().filter(group -> holds(slice, group)).toList();
  }

  private boolean holds(Slice slice, MixEntry group) {
    return levers.carries(slice.flow, group)
        && (slice.aircraft == null || slice.aircraft.equals(group.getAircraft()));
  }

  private List<String> groupOf(String flow) {
    return levers.flows().stream()
        .filter(group -> group.contains(flow))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this site has no flow '"
                        + flow
                        + "'"
                        + (names().isEmpty() ? "" : "; " + Spelling.hint(flow, names()))));
  }

  private void requireClass(String aircraft) {
    List<String> classes = site.scope().growth().aircraft();
    if (!classes.contains(aircraft)) {
      throw new IllegalArgumentException(
          "this site has no class '"
              + aircraft
              + "'"
              + (classes.isEmpty() ? "" : "; " + Spelling.hint(aircraft, classes)));
    }
  }
}
