package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** What a region's register may lack. */
public final class RegisterEvidence {
  private final DroneRegion region;
  private final Register register;
  private final Table table;
  private final LocalDays days;
  private final Map<String, CategoryHistory> histories = new HashMap<>();

  public RegisterEvidence(DroneRegion region, Register register, Table table, Site site) {
    this.region = region;
    this.register = register;
    this.table = table;
    days = new LocalDays(site.timeZone());
    // Older rules kept no history.
    if (register.categories().stream().anyMatch(category -> of(category).isNew())) {
      register.lastUpdatesMs().forEach((category, timeMs) -> of(category).change(timeMs));
    }
  }

  void add(SpecificRecord record) {
    if (record instanceof RegisterCount count) {
      of(count.getCategory()).count(count.getTime().toEpochMilli(), count.getCount());
    } else if (record instanceof Registration event) {
      of(event.getCategory()).change(event.getTime().toEpochMilli());
    }
  }

  List<Doubt> doubts(long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    for (TrafficCategory each : region.categories()) {
      String category = each.name();
      Long size = register.size(category, asOfMs);
      if (size == null) {
        continue;
      }
      CategoryHistory history = of(category);
      history.take(new CategoryHistory.Size(Math.max(asOfMs, history.updatedMs()), size));
      CategoryHistory.Size before = history.beforeFall();
      if (before != null) {
        doubts.add(
            DoubtKind.REGISTER_FALL.doubt(
                Site.NOW,
                category,
                before.timeMs(),
                asOfMs,
                (double) (before.aircraft() - size),
                category
                    + " has fallen from "
                    + before.aircraft()
                    + " to "
                    + size
                    + " since "
                    + days.date(before.timeMs(), asOfMs)
                    + ". Send a later count to confirm it, or correct this one"));
      }
      if (size > 0 && asOfMs - history.updatedMs() > region.registerValidForMs()) {
        doubts.add(
            DoubtKind.OLD_COUNT.doubt(
                Site.NOW,
                category,
                history.updatedMs(),
                asOfMs,
                null,
                "nothing has updated "
                    + category
                    + " since "
                    + days.date(history.updatedMs(), asOfMs)
                    + ". Send a count of it"));
      }
    }
    return doubts;
  }

  private CategoryHistory of(String category) {
    return histories.computeIfAbsent(category, name -> new CategoryHistory(table.part(name)));
  }
}
