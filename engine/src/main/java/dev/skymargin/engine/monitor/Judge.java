package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives each figure with a limit its status, and remembers it for hysteresis and alerts. */
final class Judge {
  /**
   * The state of the feed.
   *
   * @param silent true when figures can have fallen only because traffic aged out
   * @param staleness why no figure can be trusted to be low, or null
   * @param settled false in the midst of recorded traffic, whose breaches are history
   */
  record Feed(boolean silent, @Nullable String staleness, boolean settled) {}

  /** A figure's reason names so many doubts. */
  private static final int MOST_DOUBTS = 2;

  /** A change on an alerting window. {@code figure} has the new status. */
  record Change(AlertCause cause, Status previous, Figure figure) {}

  private record Key(String window, String name, @Nullable String subject) {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::window)
            .thenComparing(Key::name)
            .thenComparing(Key::subject, Comparator.nullsFirst(Comparator.naturalOrder()));

    Packer pack() {
      return Packer.of(window).text(name).text(subject);
    }
  }

  /**
   * What is remembered of a figure.
   *
   * @param level what the value gave
   * @param status what was published
   * @param doubted whether the bound has crossed the limit, and not yet come back
   * @param stood whether a breach has been live, or the outcome of a load
   */
  private record Memory(
      Status level,
      Status status,
      double limit,
      double warnAt,
      boolean alerting,
      boolean doubted,
      boolean stood) {
    static final Memory NONE =
        new Memory(Status.UNKNOWN, Status.UNKNOWN, 0, 0, false, false, false);

    Packer pack() {
      return Packer.of(level.name())
          .text(status.name())
          .real(limit)
          .real(warnAt)
          .flag(alerting)
          .flag(doubted)
          .flag(stood);
    }
  }

  private final Table table;
  private final Map<Key, Memory> memories = new HashMap<>();

  Judge(Table table) {
    this.table = table;
    table.forEach(
        (key, value) ->
            memories.put(
                new Key(key.text(), key.text(), key.optionalText()),
                new Memory(
                    Status.valueOf(value.text()),
                    Status.valueOf(value.text()),
                    value.real(),
                    value.real(),
                    value.flag(),
                    value.hasMore() && value.flag(),
                    value.hasMore() && value.flag())));
  }

  /**
   * Sets the status and reason of the sheets' figures, and returns what that changes.
   *
   * @param complete false if the sheets leave out figures that the site has
   */
  List<Change> judge(Site site, List<Sheet> sheets, boolean complete, Feed feed) {
    List<Change> changes = new ArrayList<>();
    Set<Key> gone = new HashSet<>(complete ? memories.keySet() : Set.of());
    for (Sheet sheet : sheets) {
      boolean alerting = site.alertOn().contains(sheet.window());
      for (Sheet.Reading reading : sheet.readings()) {
        Figure figure = reading.figure();
        String why = figure.getReason();
        figure.setReason(reading.shortfall());
        Double limit = figure.getLimit();
        if (limit == null) {
          continue;
        }
        Key key = new Key(sheet.window(), figure.getName(), figure.getSubject());
        gone.remove(key);
        Memory before = memories.get(key);
        boolean remembers = alerting || site.rules().old().watchEveryWindow();
        // A threshold that has moved was never crossed.
        boolean sameRules =
            before != null && before.limit == limit && before.warnAt == site.warnAt();
        Memory past = before != null && sameRules && remembers ? before : Memory.NONE;
        boolean doubted = isDoubted(reading, past);
        Status level = decide(site, reading, sheet.tooEarly(), feed, past, doubted);
        if (!alerting && figure.getStatus() == Status.BREACH) {
          figure.setStatus(Status.WARNING);
          figure.setReason("above the limit, but this window only shows the trend");
        }
        if (why != null && (level == Status.BREACH || level == Status.WARNING)) {
          figure.setReason(figure.getReason() == null ? why : figure.getReason() + "; " + why);
        }
        Memory now =
            new Memory(
                level,
                requireNonNull(figure.getStatus()),
                limit,
                site.warnAt(),
                alerting,
                doubted,
                !site.rules().old().knowNoDoubt()
                    && level == Status.BREACH
                    && (past.stood || feed.settled()));
        if (!remembers) {
          if (memories.remove(key) != null) {
            table.delete(key.pack());
          }
        } else if (!now.equals(before)) {
          memories.put(key, now);
          table.put(key.pack(), now.pack());
        }
        Status told = before != null && before.alerting ? before.status : Status.UNKNOWN;
        if (alerting && now.status != told) {
          changes.add(new Change(AlertCause.FIGURE, told, figure));
        } else if (!alerting && before != null && before.alerting) {
          changes.add(retirement(key, before, "its window no longer alerts"));
        }
      }
    }
    if (!gone.isEmpty()) {
      changes.addAll(retire(gone, "the site no longer has this limit"));
    }
    return changes;
  }

  List<Change> retireAll(String reason) {
    return retire(memories.keySet(), reason);
  }

  /** A figure that has crossed its limit, by value or by bound, must fall 5% below it by both. */
  private static boolean isDoubted(Sheet.Reading reading, Memory past) {
    Double bound = reading.figure().getBound();
    return !reading.doubts().isEmpty()
        && (bound == null
            || Statuses.isOver(
                bound,
                requireNonNull(reading.figure().getLimit()),
                past.doubted || past.level == Status.BREACH));
  }

  private static String doubt(Sheet.Reading reading) {
    Double bound = reading.figure().getBound();
    List<Doubt> doubts = reading.doubts();
    return (bound == null
            ? "has no bound: "
            : "may be "
                + Decimals.rough(bound)
                + (bound > requireNonNull(reading.figure().getLimit())
                    ? ", over the limit: "
                    : ", not yet 5% below the limit: "))
        + doubts.stream()
            .limit(MOST_DOUBTS)
            .map(Doubt::getReason)
            .collect(Collectors.joining(". Also, "))
        + (doubts.size() > MOST_DOUBTS ? ". There is more in its doubts" : "");
  }

  private static Status decide(
      Site site,
      Sheet.Reading reading,
      @Nullable String tooEarly,
      Feed feed,
      Memory past,
      boolean doubted) {
    Status before = past.level;
    double warnAt = site.warnAt();
    Figure figure = reading.figure();
    Double value = figure.getValue();
    double limit = requireNonNull(figure.getLimit());
    Status level =
        value == null || tooEarly != null
            ? Status.UNKNOWN
            : Statuses.level(value, limit, warnAt, before);
    String early =
        tooEarly != null && value != null && value > limit
            ? "so far it is "
                + Decimals.rough(value)
                + ", over the limit"
                + (limit > 0 ? " at " + StrictMath.round(100 * value / limit) + "% of it" : "")
                + ", but "
                + tooEarly
            : tooEarly;
    String doubt = feed.staleness != null ? feed.staleness : early;
    doubt = doubt != null ? doubt : reading.shortfall();
    if (doubt == null && doubted && level != Status.BREACH) {
      doubt = doubt(reading);
    } else if (doubt == null && value == null) {
      doubt = "there is no traffic to compute it from";
    }
    if (before == Status.BREACH
        && level != Status.BREACH
        && (feed.silent || (doubted && past.stood))) {
      level = Status.BREACH;
      doubt =
          (feed.silent
                  ? "it stays a breach until new traffic shows otherwise"
                  : "it stays a breach until its doubt is settled")
              + (doubt == null ? "" : "; " + doubt);
    } else if (doubt == null
        && value != null
        && level != Statuses.level(value, limit, warnAt, Status.UNKNOWN)) {
      figure.setStatus(level);
      figure.setReason(Statuses.HELD);
      return level;
    }
    figure.setStatus(doubt == null || level == Status.BREACH ? level : Status.UNKNOWN);
    figure.setReason(doubt);
    return level;
  }

  private List<Change> retire(Collection<Key> keys, String reason) {
    List<Change> changes = new ArrayList<>();
    for (Key key : keys.stream().sorted(Key.ORDER).toList()) {
      Memory last = requireNonNull(memories.remove(key));
      table.delete(key.pack());
      if (last.alerting) {
        changes.add(retirement(key, last, reason));
      }
    }
    return changes;
  }

  private static Change retirement(Key key, Memory last, String reason) {
    return new Change(
        AlertCause.RETIRED,
        last.status,
        new Figure(
            key.name,
            key.subject,
            key.window,
            null,
            null,
            last.limit,
            Status.UNKNOWN,
            reason,
            false,
            List.of(),
            null));
  }
}
