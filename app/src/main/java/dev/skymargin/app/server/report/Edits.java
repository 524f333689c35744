package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteVersions;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteRemoved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The report's list of a site's versions: who made each, when, why, and what it changed. */
final class Edits {
  record Row(
      Instant at, String author, String reason, Effect effect, String version, long offset) {}

  /** {@code words} say what the values do not. */
  record Effect(String words, List<EditedValues.Value> values) {}

  private static final int MOST_VALUES = 40;

  final List<Row> rows = new ArrayList<>();
  private final SiteVersions versions;
  private @Nullable Site inForce;

  Edits(RecordFile record, Predicate<JournalLine> listed) {
    versions =
        new SiteVersions(
            record.siteId(),
            Table.in(new MemoryStore(), record.siteId()),
            Rules.NEWEST,
            Sites::parse);
    record.forEach(
        JournalLine.class,
        line -> {
          JournalEntry entry = line.getEntry();
          Object body = entry == null ? null : entry.getBody();
          if (body instanceof SiteChunk chunk) {
            versions.add(chunk);
          } else if (body instanceof SiteApplied applied) {
            Effect change = apply(applied.getVersion());
            if (listed.test(line)) {
              add(line, applied.getAuthorship(), change, applied.getVersion());
            }
          } else if (body instanceof SiteRemoved removed) {
            inForce = null;
            if (listed.test(line)) {
              add(line, removed.getAuthorship(), new Effect("The site was removed", List.of()), "");
            }
          }
        });
  }

  private Effect apply(String version) {
    Site before = inForce;
    versions.apply(version);
    Site after = versions.site();
    // A version that only the newest rules refuse was read, and was in force.
    if (after == null || !after.version().equals(version)) {
      return new Effect("Nothing: this version could not be read", List.of());
    }
    inForce = after;
    if (before == null) {
      return new Effect("The site was added", List.of());
    }
    List<EditedValues.Value> values = EditedValues.between(before.source(), after.source());
    if (values.size() > MOST_VALUES) {
      return new Effect(
          "and " + Numbers.counted(values.size() - MOST_VALUES, "more value"),
          values.subList(0, MOST_VALUES));
    }
    return new Effect(values.isEmpty() ? "No key: only comments or layout" : "", values);
  }

  private void add(JournalLine line, @Nullable Authorship by, Effect change, String version) {
    rows.add(
        new Row(
            requireNonNull(line.getEntry()).getWrittenAt(),
            by == null ? "not recorded" : AlertText.name(by),
            by == null ? "" : by.getReason(),
            change,
            version.substring(0, Math.min(8, version.length())),
            line.getOffset()));
  }
}
