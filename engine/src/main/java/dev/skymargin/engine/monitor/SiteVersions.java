package dev.skymargin.engine.monitor;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.ZoneTable;
import java.io.ByteArrayOutputStream;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files of the site version in force, and of those still arriving in chunks. */
public final class SiteVersions {
  private static final Packer IN_FORCE = Packer.of("inForce");
  private static final Packer FAULT = Packer.of("fault");

  private final String siteId;
  private final Table table;
  private final Table chunks;
  private final Function<SiteSource, Site> parser;
  private final JournalZones zones;
  private Rules rules;
  private @Nullable Site site;
  private @Nullable String fault;

  public SiteVersions(String siteId, Table table, Rules rules, Function<SiteSource, Site> parser) {
    this.rules = rules;
    this.siteId = siteId;
    this.table = table;
    this.parser = parser;
    chunks = table.part("chunks");
    zones = new JournalZones(table.part("zones"));
    Unpacker version = table.get(IN_FORCE);
    site = version == null ? null : parse(version.text());
    Unpacker storedFault = table.get(FAULT);
    fault = storedFault == null ? null : storedFault.text();
  }

  public @Nullable Site site() {
    return site;
  }

  /** Why the version applied last is not the one in force, or cannot be trusted. */
  public @Nullable String fault() {
    return fault != null || site == null ? fault : site.refusal();
  }

  public void add(SiteChunk chunk) {
    chunks.put(
        Packer.of(chunk.getVersion()).text(chunk.getFile()).whole(chunk.getIndex()),
        new Packer().bytes(Unpacker.bytesIn(chunk.getContent())));
  }

  /** Puts a version into force. One that cannot be read leaves the last in force, and a fault. */
  public void apply(String version) {
    try {
      Site parsed = parse(version);
      if (!parsed.version().equals(version) || !parsed.id().equals(siteId)) {
        refuse("its files in the journal are not whole, or are another site's");
        return;
      }
      site = parsed;
    } catch (SiteException e) {
      refuse(String.valueOf(e.getMessage()));
      return;
    }
    fault = null;
    table.delete(FAULT);
    table.put(IN_FORCE, Packer.of(version));
    SortedSet<String> others = new TreeSet<>();
    chunks.forEach((key, value) -> others.add(key.text()));
    others.remove(version);
    others.forEach(other -> chunks.part(other).clear());
  }

  /** Reads the version in force again. One that newer rules refuse stays, with a fault. */
  public void raiseTo(Rules newer) {
    rules = newer;
    site = site == null ? null : parser.apply(site.source().under(newer).with(zones.all()));
  }

  /** Takes a time zone's table, and says whether the version in force was read again with it. */
  public boolean learn(ZoneTable zone) {
    if (!zones.take(zone)
        || site == null
        || !site.timeZone().id().equals(zone.getZone())
        || rules.old().useJavasTimeZones()) {
      return false;
    }
    site = parser.apply(site.source().with(zones.all()));
    return true;
  }

  @Nullable ZoneTable zoneToJournal() {
    return site == null ? null : zones.lacking(site.timeZone());
  }

  public void clear() {
    table.clear();
    zones.forget();
    site = null;
    fault = null;
  }

  private void refuse(String problem) {
    fault = "the monitor cannot use the site file that was applied last: " + problem;
    table.put(FAULT, Packer.of(fault));
  }

  private Site parse(String version) {
    SortedMap<String, ByteArrayOutputStream> pieces = new TreeMap<>();
    chunks
        .part(version)
        .forEach(
            (key, value) ->
                pieces
                    .computeIfAbsent(key.text(), file -> new ByteArrayOutputStream())
                    .writeBytes(value.bytes()));
    SortedMap<String, byte[]> files = new TreeMap<>();
    pieces.forEach((file, content) -> files.put(file, content.toByteArray()));
    return parser.apply(SiteSource.stored(siteId, files, rules).with(zones.all()));
  }
}
