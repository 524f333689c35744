package dev.skymargin.engine.monitor;

import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.ZoneTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest table that a site's journal has given of each time zone. */
final class JournalZones {
  private final Table table;
  private final Map<String, SiteZone> byId = new TreeMap<>();

  JournalZones(Table table) {
    this.table = table;
    table.forEach((key, value) -> remember(unpack(key.text(), value)));
  }

  Map<String, SiteZone> all() {
    return byId;
  }

  /** False for one that is impossible, or of no later edition than the one that is known. */
  boolean take(ZoneTable zone) {
    if (!remember(zone)) {
      return false;
    }
    Packer value = Packer.of(zone.getEdition()).whole(zone.getChangesS().size());
    zone.getChangesS().forEach(value::whole);
    zone.getOffsetsS().forEach(offsetS -> value.whole(offsetS));
    table.put(Packer.of(zone.getZone()), value);
    return true;
  }

  /** This Java's table of a zone, if the journal has none or an outdated one. */
  @Nullable ZoneTable lacking(SiteZone inUse) {
    SiteZone known = byId.get(inUse.id());
    SiteZone better = known == null ? inUse : known.corrected();
    return better == null ? null : better.table();
  }

  void forget() {
    byId.clear();
  }

  private boolean remember(ZoneTable given) {
    SiteZone zone = SiteZone.of(given);
    SiteZone known = byId.get(given.getZone());
    if (zone == null || (known != null && known.edition().compareTo(zone.edition()) >= 0)) {
      return false;
    }
    byId.put(zone.id(), zone);
    return true;
  }

  private static ZoneTable unpack(String id, Unpacker value) {
    String edition = value.text();
    long changes = value.whole();
    List<Long> changesS = new ArrayList<>();
    List<Integer> offsetsS = new ArrayList<>();
    while (changesS.size() < changes) {
      changesS.add(value.whole());
    }
    while (offsetsS.size() <= changes) {
      offsetsS.add((int) value.whole());
    }
    return new ZoneTable(id, edition, changesS, offsetsS);
  }
}
