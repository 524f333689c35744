package dev.skymargin.engine.site;

import dev.skymargin.schemas.ZoneTable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A site's time zone with its offsets. Each Java has its own table of those, and later tables
 * correct the past, so a monitor takes them from the journal.
 *
 * @param id as the site file spells it
 * @param edition of the tz database, such as 2025a. Empty for a plain offset, which needs no table
 */
public record SiteZone(String id, String edition, ZoneRules offsets) {
  /** A table ends here, and its last offset then stays. */
  private static final Instant HORIZON = Instant.parse("2200-01-01T00:00:00Z");

  /** By the journal's table where there is one, and else by this Java's. */
  public static SiteZone read(Setting timeZone, SiteSource source) {
    SiteZone journaled = timeZone.isPresent() ? source.zone(timeZone.text()) : null;
    return journaled != null ? journaled : of(FileRules.zone(timeZone));
  }

  /** Null for one that no time zone could have. */
  public static @Nullable SiteZone of(ZoneTable table) {
    try {
      ZoneOffset first = ZoneOffset.ofTotalSeconds(table.getOffsetsS().get(0));
      List<ZoneOffsetTransition> changes = new ArrayList<>();
      for (int i = 0; i < table.getChangesS().size(); i++) {
        ZoneOffset before = ZoneOffset.ofTotalSeconds(table.getOffsetsS().get(i));
        changes.add(
            ZoneOffsetTransition.of(
                LocalDateTime.ofEpochSecond(table.getChangesS().get(i), 0, before),
                before,
                ZoneOffset.ofTotalSeconds(table.getOffsetsS().get(i + 1))));
      }
      return new SiteZone(
          table.getZone(),
          table.getEdition(),
          ZoneRules.of(first, first, List.of(), changes, List.of()));
    } catch (DateTimeException | IllegalArgumentException | IndexOutOfBoundsException e) {
      return null;
    }
  }

  private static SiteZone of(ZoneId zone) {
    String id = zone.getId();
    return new SiteZone(id, editionInJava(id), zone.getRules());
  }

  /** What the journal must have of it, or null for a plain offset. */
  public @Nullable ZoneTable table() {
    if (edition.isEmpty()) {
      return null;
    }
    Instant time = Instant.ofEpochMilli(Timing.EARLIEST_MS - Timing.YEAR_MS);
    List<Long> changesS = new ArrayList<>();
    List<Integer> offsetsS = new ArrayList<>(List.of(offsets.getOffset(time).getTotalSeconds()));
    for (ZoneOffsetTransition change = offsets.nextTransition(time);
        change != null && change.getInstant().isBefore(HORIZON);
        change = offsets.nextTransition(change.getInstant())) {
      changesS.add(change.toEpochSecond());
      offsetsS.add(change.getOffsetAfter().getTotalSeconds());
    }
    return new ZoneTable(id, edition, changesS, offsetsS);
  }

  /** The same zone by this Java's table, or null unless that is of a later edition and differs. */
  public @Nullable SiteZone corrected() {
    if (editionInJava(id).compareTo(edition) <= 0) {
      return null;
    }
    SiteZone later = of(ZoneId.of(id));
    return Objects.equals(new SiteZone(id, later.edition, offsets).table(), later.table())
        ? null
        : later;
  }

  /** For what comes before the journal, such as the reading of a file. */
  public ZoneId inJava() {
    return ZoneId.of(id);
  }

  public LocalDateTime timeAt(long timeMs) {
    Instant time = Instant.ofEpochMilli(timeMs);
    return LocalDateTime.ofInstant(time, offsets.getOffset(time));
  }

  public long startMs(LocalDate day) {
    LocalDateTime midnight = day.atStartOfDay();
    ZoneOffsetTransition change = offsets.getTransition(midnight);
    return (change != null && change.isGap()
            ? change.getInstant()
            : midnight.toInstant(offsets.getOffset(midnight)))
        .toEpochMilli();
  }

  private static String editionInJava(String id) {
    return ZoneRulesProvider.getAvailableZoneIds().contains(id)
        ? ZoneRulesProvider.getVersions(id).lastKey()
        : "";
  }
}
