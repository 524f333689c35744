package dev.skymargin.engine.advice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out {@link Advice} from a published assessment. It changes nothing, and no monitor runs it.
 */
public final class Adviser {
  private static final String CAVEAT =
      "this knows nothing of wind, noise or capacity: it shows what the risk model allows, not what"
          + " can be flown";

  /** No headroom is sought beyond this many movements a year, or aircraft. */
  private static final double FURTHEST = 1e9;

  private static final double HEADROOM_TOLERANCE = 1e-5;
  private static final int MOST_DOUBTS = 2;

  /** A breach stands until its figure has fallen to this share of the limit. */
  private static final double RELEASE = 0.95;

  private record Room(@Nullable Long amount, @Nullable String limitedBy) {}

  private final Site site;
  private final Assessment present;
  private final Trials trials;
  private final Flows flows;

  private Adviser(Site site, Assessment present) {
    this.site = site;
    this.present = present;
    trials = new Trials(site, present);
    flows = new Flows(site, present);
  }

  /** {@code present} was assessed under this version of the site. */
  public static Advice advise(Site site, Assessment present) {
    return new Adviser(site, present).advice();
  }

  private Advice advice() {
    List<String> over =
        IntStream.range(0, trials.judged().size())
            .filter(i -> isOver(trials.judged().get(i)))
            .mapToObj(trials::label)
            .distinct()
            .toList();
    List<Advice.Remedy> remedies = new ArrayList<>();
    List<Advice.NoRemedy> none = new ArrayList<>();
    if (!over.isEmpty()) {
      Remedies all = new Remedies(site.scope().levers(), flows);
      for (Remedies.Kind kind : all.kinds()) {
        String title = site.scope().levers().title(kind.name());
        List<Change> changes = LeastChange.find(trials, kind.search()).orElse(null);
        if (changes == null) {
          none.add(new Advice.NoRemedy(kind.name(), title, kind.failure()));
        } else if (all.cutsMost(changes)
            && remedies.stream().anyMatch(found -> found.kind().equals(Remedies.HOT_SPOT))) {
          none.add(
              new Advice.NoRemedy(
                  kind.name(),
                  title,
                  "the risk comes from errors, and only a loss of most of the traffic would"
                      + " outweigh them"));
        } else {
          remedies.add(remedy(kind, title, changes));
        }
      }
    }
    return new Advice(
        site.id(),
        present.getAsOf(),
        present.getStatus(),
        over,
        doubts(),
        trials.judged().isEmpty() ? List.of() : headroom(),
        remedies,
        none,
        site.scope().levers().quietHours(present),
        CAVEAT,
        Certainty.of(site, present),
        Certainty.NOTE);
  }

  /** A breach that only a silent feed holds needs no remedy. */
  private static boolean isOver(Figure figure) {
    double limit = requireNonNull(figure.getLimit());
    return requireNonNull(figure.getValue())
        > (figure.getStatus() == Status.BREACH ? RELEASE : 1) * limit;
  }

  private Advice.Remedy remedy(Remedies.Kind kind, String title, List<Change> changes) {
    double[] shares = trials.shares(changes);
    int tightest = Trials.tightest(shares);
    Assessment after = Outcome.of(site, present, changes).figures();
    String stays = null;
    for (Figure figure : trials.judged()) {
      Figure then =
          Snapshot.of(after, figure.getWindow()).figure(figure.getName(), figure.getSubject());
      if (figure.getStatus() == Status.BREACH && then != null) {
        double release = RELEASE * requireNonNull(figure.getLimit());
        if (requireNonNull(then.getValue()) > release) {
          stays = "That meets the limit, but not by the 5% that ends a breach";
        } else if (stays == null
            && isDoubted(then, after)
            && requireNonNullElse(then.getBound(), Double.MAX_VALUE) > release) {
          stays = "The breach ends only once its doubt is settled too";
        }
      }
    }
    return new Advice.Remedy(
        kind.name(),
        title,
        changes,
        kind.summary().apply(changes) + (stays == null ? "" : ". " + stays),
        trials.label(tightest),
        shares[tightest],
        stays == null ? after.getStatus() : Status.BREACH);
  }

  private List<Advice.Headroom> headroom() {
    List<Advice.Headroom> headroom = new ArrayList<>();
    for (String flow : flows.totalPerYear() > 0 ? flows.names() : List.<String>of()) {
      Room room =
          room(
              more -> trials.shares(List.of(new Change.OfFlow(flow, (long) more))),
              flows.totalPerYear());
      headroom.add(
          new Advice.Headroom.OfFlow(
              flow, room.amount, site.scope().levers().noun() + "s", room.limitedBy));
    }
    for (MixEntry category : Snapshot.of(present, Site.NOW).mix()) {
      if (category.getCount() > 0) {
        Room room =
            room(
                more -> trials.shares(category.getAircraft(), 1 + more / category.getCount()),
                category.getCount());
        headroom.add(
            new Advice.Headroom.OfCategory(category.getAircraft(), room.amount, room.limitedBy));
      }
    }
    return headroom;
  }

  private Room room(DoubleFunction<double[]> sharesWith, double firstGuess) {
    double[] now = trials.shares(List.of());
    if (now[Trials.tightest(now)] >= 1) {
      return new Room(0L, trials.label(Trials.tightest(now)));
    }
    // As parts of the room that each figure has left, most grow along a straight line from 0.
    Map<Double, double[]> seen = new HashMap<>(Map.of(0.0, new double[now.length]));
    DoubleFunction<double[]> used =
        amount ->
            seen.computeIfAbsent(
                amount,
                more -> {
                  double[] shares = sharesWith.apply(more);
                  return IntStream.range(0, now.length)
                      .mapToDouble(i -> (shares[i] - now[i]) / (1 - now[i]))
                      .toArray();
                });
    DoubleUnaryOperator excess = more -> used.apply(more)[Trials.tightest(used.apply(more))] - 1;
    double holds = 0;
    double fails = firstGuess;
    while (excess.applyAsDouble(fails) <= 0) {
      if (fails >= FURTHEST) {
        return new Room(null, null);
      }
      holds = fails;
      fails =
          StrictMath.min(
              FURTHEST, 2 * fails / StrictMath.max(0.01, excess.applyAsDouble(fails) + 1));
    }
    double most = Trials.edge(excess, holds, fails, HEADROOM_TOLERANCE);
    // A figure that moves in steps shows itself only past the edge.
    double past =
        seen.keySet().stream()
            .filter(more -> more > most && excess.applyAsDouble(more) > 0)
            .min(Double::compare)
            .orElse(fails);
    return new Room(
        (long) most,
        trials.label(
            Trials.tightest(used.apply(excess.applyAsDouble(most) > -0.001 ? most : past))));
  }

  private List<String> doubts() {
    // Many figures share one reason.
    Map<String, Set<String>> byReason = new LinkedHashMap<>();
    for (Figure figure : present.getFigures()) {
      String reason =
          figure.getLimit() != null && site.alertOn().contains(figure.getWindow())
              ? doubtOf(figure)
              : null;
      if (reason != null) {
        byReason
            .computeIfAbsent(reason, first -> new LinkedHashSet<>())
            .add(FigureValues.key(figure.getName(), figure.getSubject()));
      }
    }
    List<String> doubts = new ArrayList<>();
    byReason.forEach((reason, figures) -> doubts.add(Spelling.list(figures) + ": " + reason));
    if (doubts.isEmpty() && (present.getStatus() == Status.UNKNOWN || present.getStale())) {
      doubts.add(requireNonNullElse(present.getReason(), "the feed is stale"));
    }
    return doubts;
  }

  private @Nullable String doubtOf(Figure figure) {
    Double value = figure.getValue();
    String reason = figure.getReason();
    boolean onlyHysteresis = reason != null && reason.startsWith(Statuses.HELD);
    if (value == null
        || figure.getStatus() == Status.UNKNOWN
        || (reason != null && !onlyHysteresis)) {
      return requireNonNullElse(reason, "it is not known");
    }
    return !isDoubted(figure, present)
        ? null
        : "may be higher, as "
            + doubtsIn(figure.getWindow(), present).stream()
                .map(Doubt::getReason)
                .distinct()
                .limit(MOST_DOUBTS)
                .collect(Collectors.joining(". Also, "));
  }

  private static boolean isDoubted(Figure figure, Assessment assessment) {
    return !doubtsIn(figure.getWindow(), assessment).isEmpty()
        && !Objects.equals(figure.getBound(), figure.getValue());
  }

  private static List<Doubt> doubtsIn(String window, Assessment assessment) {
    return requireNonNullElse(assessment.getDoubts(), List.<Doubt>of()).stream()
        .filter(doubt -> doubt.getWindow().equals(window))
        .toList();
  }
}
