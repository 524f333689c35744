package dev.skymargin.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.ZoneTable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One version of a site file, checked.
 *
 * @param alertOn the labels of the windows that raise alerts and set the status
 */
public record Site(
    String id,
    SiteKind kind,
    @Nullable String name,
    SiteZone timeZone,
    Timing timing,
    List<String> alertOn,
    double warnAt,
    FigureValues limits,
    FigureValues fixed,
    JsonNode fileRules,
    Scope scope,
    Oddities oddities,
    Set<String> claims,
    SiteSource source,
    String version) {
  /** The window of figures that have none. */
  public static final String NOW = "now";

  /** Well under Kafka's default limit of 1 MB a record. */
  private static final int CHUNK_BYTES = 512 << 10;

  /** Those that it was read under, and is monitored under. */
  public Rules rules() {
    return source.rules();
  }

  /** Why no figure of a stored site can be trusted, if today's rules would refuse its file. */
  public @Nullable String refusal() {
    String problem = oddities.refusal();
    return problem == null
        ? null
        : "the site file is now refused, so mend it and apply it again; its traffic is kept. "
            + problem;
  }

  /** What differs from the built-in tables of the world, and is not confirmed. */
  public List<String> againstTables() {
    return scope.againstTables().stream()
        .filter(each -> oddities.confirmation(each.key()) == null)
        .map(each -> Oddities.orConfirm(each.text(), each.key()))
        .toList();
  }

  /** The length of the shortest window that raises alerts, or of the longest where none does. */
  public long shortestAlertingMs() {
    long shortestMs = timing.longest().lengthMs();
    for (Timing.Window window : timing.windows()) {
      shortestMs =
          alertOn.contains(window.label()) ? Math.min(shortestMs, window.lengthMs()) : shortestMs;
    }
    return shortestMs;
  }

  /**
   * On the events clock, it is assessed whenever its time crosses a multiple of this: a hundredth
   * of each window that alerts, and an eighth of the others.
   */
  public long stepMs() {
    return rules().old().stepByShortestWindow()
        ? timing.stepMs()
        : Math.min(shortestAlertingMs() / 100, timing.shortest().lengthMs() / 8);
  }

  /** What it keeps of the heap, without its traffic. */
  public long heapBytes() {
    return scope.heapBytes()
        + source.files().values().stream().mapToLong(file -> file.length).sum();
  }

  /** The same site with {@code clock: live}, or with {@code clock: events}. */
  public Site onClock(boolean live) {
    return with(timing.onClock(live), limits, fixed);
  }

  public Site pinned(FigureValues pins) {
    return with(timing, limits, pins);
  }

  /** The same site with other limits, which also decide what a supposed sheet computes. */
  public Site limited(FigureValues others) {
    return with(timing, others, fixed);
  }

  private Site with(Timing otherTiming, FigureValues otherLimits, FigureValues pins) {
    return new Site(
        id,
        kind,
        name,
        timeZone,
        otherTiming,
        alertOn,
        warnAt,
        otherLimits,
        pins,
        fileRules,
        scope,
        oddities,
        claims,
        source,
        version);
  }

  /** Whether figures under another site can be had from an assessment under this one. */
  public boolean countsAlike(Site other) {
    return kind.name().equals(other.kind.name())
        && scope.counting().equals(other.scope.counting())
        && timing.windows().equals(other.timing.windows())
        && timing.outageAfterMs() == other.timing.outageAfterMs()
        && Objects.equals(timing.sinceMs(), other.timing.sinceMs())
        // A pinned figure hides the value that the traffic gave.
        && other.fixed.byKey().keySet().containsAll(fixed.byKey().keySet());
  }

  public SiteListing listing() {
    Lookout lookout = scope.lookout();
    return SiteListing.newBuilder()
        .setSite(id)
        .setKind(kind.name())
        .setName(name)
        .setVersion(version)
        .setIdleTickMs(timing.idleTickMs())
        .setClaims(scope.claims())
        .setAccepts(new TreeMap<>(scope.accepts()))
        .setOutlook(lookout == null ? null : lookout.box().outlook(lookout.pack()))
        .build();
  }

  /** The same as {@link #journalBodies} for a journal that is not yet under this site's rules. */
  public List<SpecificRecord> firstJournalBodies() {
    List<SpecificRecord> bodies = journalBodies();
    bodies.add(0, new RulesRaised(rules().number()));
    return bodies;
  }

  /** The bodies of the journal entries that put this version into force, in order. */
  public List<SpecificRecord> journalBodies() {
    List<SpecificRecord> bodies = new ArrayList<>();
    ZoneTable zone = timeZone.table();
    if (zone != null && !rules().old().useJavasTimeZones()) {
      bodies.add(zone);
    }
    source
        .files()
        .forEach(
            (file, content) -> {
              for (int from = 0; from < content.length; from += CHUNK_BYTES) {
                byte[] chunk =
                    Arrays.copyOfRange(content, from, Math.min(content.length, from + CHUNK_BYTES));
                bodies.add(
                    new SiteChunk(version, file, from / CHUNK_BYTES, ByteBuffer.wrap(chunk)));
              }
            });
    bodies.add(new SiteApplied(version, null));
    return bodies;
  }
}
