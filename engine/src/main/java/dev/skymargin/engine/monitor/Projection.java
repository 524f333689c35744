package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's figures as they would be with more or less of the same traffic. It changes nothing. */
public final class Projection {
  private static final double ROUNDING = 1e-9;

  private final Site site;
  private final Assessment present;
  private final double size;
  private final Findings.Effort effort;

  /**
   * {@code present} was assessed under a site that counts records as this one does.
   *
   * @param everyFigure false to leave out the costly figures that have no limit
   */
  public Projection(Site site, Assessment present, boolean everyFigure) {
    this(site, present, 1, everyFigure);
  }

  /** The same with all traffic times {@code size} from the start, whatever a scenario adds. */
  public Projection(Site site, Assessment present, double size, boolean everyFigure) {
    this.size = size;
    this.site = site;
    this.present = present;
    effort = everyFigure ? Findings.Effort.EXACT : Findings.Effort.JUDGED;
  }

  /** Each year is judged by itself. Only a figure that has not moved keeps its hysteresis. */
  public Assessment inYear(Scenario scenario, int year) {
    Map<String, Confirmation> byOperators = new TreeMap<>();
    requireNonNullElse(present.getConfirmations(), List.<Confirmation>of()).stream()
        .filter(given -> given.getAuthor() != null)
        .forEach(given -> byOperators.put(given.getKey(), given));
    Findings findings =
        new Findings(site.pinned(grownPins(scenario, year)), effort, 0, byOperators);
    site.scope().restate(present, aircraft -> size * scenario.factor(year, aircraft), findings);
    findings.suspectAsIn(present);
    findings.suspectSite(requireNonNullElse(present.getAsOf(), Instant.EPOCH).toEpochMilli());
    // What cannot be trusted now is no ground for a forecast either.
    String doubt =
        present.getStale()
            ? requireNonNullElse(present.getReason(), "the feed is stale")
            : site.refusal();
    new Judge(Table.in(new MemoryStore(), site.id()))
        .judge(site, findings.sheets(), true, new Judge.Feed(false, doubt, false));
    List<Figure> figures =
        findings.sheets().stream()
            .flatMap(sheet -> sheet.readings().stream())
            .map(Sheet.Reading::figure)
            .toList();
    keepHeldStatuses(figures);
    Assessor.Verdict verdict = Assessor.verdict(site, figures);
    Instant asOf = present.getAsOf();
    List<MixEntry> mix =
        findings.sheets().stream().flatMap(sheet -> sheet.mixEntries().stream()).toList();
    return findings.attachTo(
        Assessment.newBuilder(present)
            .setAsOf(asOf == null ? null : asOf.atZone(ZoneOffset.UTC).plusYears(year).toInstant())
            .setStatus(verdict.status())
            .setReason(verdict.reason())
            .setAlertOn(site.alertOn())
            .setFigures(figures)
            .setMix(mix)
            .setCovers(Assessor.covers(site, figures, mix))
            .setWarnings(
                Stream.concat(present.getWarnings().stream(), findings.warnings().stream())
                    .distinct()
                    .toList())
            .setDoubts(present.getDoubts() == null ? null : findings.doubts())
            .setDays(null)
            .setLevels(null)
            .setPairs(null)
            .setBreakdowns(null)
            .build());
  }

  /** The monitor holds a status until its figure has fallen by 5%, and so does no change at all. */
  private void keepHeldStatuses(List<Figure> figures) {
    Map<String, Snapshot> windows = new HashMap<>();
    for (Figure figure : figures) {
      Figure now =
          figure.getStatus() == null || !site.alertOn().equals(present.getAlertOn())
              ? null
              : windows
                  .computeIfAbsent(figure.getWindow(), window -> Snapshot.of(present, window))
                  .figure(figure.getName(), figure.getSubject());
      if (now != null
          && isHeld(now)
          && Statuses.SEVERITY.compare(now.getStatus(), figure.getStatus()) > 0
          && isSame(now.getValue(), figure.getValue())
          && isSame(now.getBound(), figure.getBound())
          && isSame(now.getLimit(), figure.getLimit())) {
        figure.setStatus(now.getStatus());
        figure.setReason(now.getReason());
      }
    }
  }

  /** Whether its status may be owed to its past. Such a status always has a reason. */
  private static boolean isHeld(Figure figure) {
    Double bound = figure.getBound();
    Double limit = figure.getLimit();
    return limit != null
        && figure.getReason() != null
        && (figure.getStatus() != Status.UNKNOWN
            || (bound != null && Statuses.isOver(bound, limit, true)));
  }

  private static boolean isSame(@Nullable Double one, @Nullable Double other) {
    return (one == null || other == null)
        ? one == null && other == null
        : Math.abs(one - other) <= ROUNDING * Math.abs(one);
  }

  /**
   * A pin between the traffic and the risk stands for today's traffic, and would otherwise hide all
   * growth.
   */
  private FigureValues grownPins(Scenario scenario, int year) {
    double before = 0;
    double after = 0;
    for (MixEntry entry : Snapshot.of(present, site.alertOn().get(0)).mix()) {
      before += entry.getCount();
      after += entry.getCount() * scenario.factor(year, entry.getAircraft());
    }
    double overall = before > 0 ? after / before : scenario.factor(year);
    Growth growth = site.scope().growth();
    SortedMap<String, Double> pins = new TreeMap<>(site.fixed().byKey());
    pins.replaceAll(
        (key, pin) -> {
          List<String> parts = List.of(key.split("/", -1));
          String last = parts.get(parts.size() - 1);
          double factor =
              size * (growth.aircraft().contains(last) ? scenario.factor(year, last) : overall);
          return !growth.links().contains(parts.get(0))
              ? pin
              : growth.proportional().contains(parts.get(0)) ? pin * factor : pin * factor * factor;
        });
    return new FigureValues(pins, site.fixed().totals());
  }
}
