package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.drones.site.DroneDoubts;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity.Suspicion;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What a region's register may lack. */
public final class RegisterEvidence {
  /** Italy has one registered aircraft in 11 km². Hectares for km² give a hundred times that. */
  private static final double MOST_KM2_EACH = 500;

  /** A smaller region may well be all but empty. */
  private static final double LARGE_KM2 = 500_000;

  private final DroneRegion region;
  private final boolean slips;
  private final List<RegisterRejects> rejects;
  private final Register register;
  private final Table table;
  private final LocalDays days;
  private final Map<String, CategoryHistory> histories = new HashMap<>();

  public RegisterEvidence(DroneRegion region, Register register, Table table, Site site) {
    this.region = region;
    this.register = register;
    this.table = table;
    days = new LocalDays(site.timeZone());
    slips = !region.old().knowNoSlips();
    // No category can hold a slash.
    rejects =
        slips
            ? List.of(
                new RegisterRejects(table.part("/rejects"), true),
                new RegisterRejects(table.part("/unreadable"), false))
            : List.of();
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

  void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    String topic = requireNonNullElse(loss.getTopic(), Topics.REGISTRATIONS);
    if (topic.equals(Topics.REGISTRATIONS) || topic.equals(Topics.REGISTER_COUNTS)) {
      rejects.forEach(each -> each.add(loss, origin, siteTimeMs, sequence));
    }
  }

  List<Doubt> doubts(long asOfMs, Findings findings) {
    List<Doubt> doubts = ofCategories(asOfMs);
    long countedMs =
        region.categories().stream()
            .mapToLong(each -> register.countMs(each.name()))
            .min()
            .orElseThrow();
    rejects.forEach(each -> each.settle(countedMs));
    Stream.concat(
            rejects.stream().map(each -> each.doubt(days, asOfMs, findings)),
            Stream.of(sparse(asOfMs)))
        .filter(Objects::nonNull)
        .forEach(doubts::add);
    return doubts;
  }

  private @Nullable Doubt sparse(long asOfMs) {
    double areaKm2 = region.model().areaKm2();
    if (!slips || areaKm2 < LARGE_KM2) {
      return null;
    }
    long aircraft =
        region.categories().stream()
            .mapToLong(each -> requireNonNullElse(register.size(each.name(), asOfMs), 0L))
            .sum();
    return aircraft == 0 || areaKm2 <= MOST_KM2_EACH * (double) aircraft
        ? null
        : DroneDoubts.SPARSE_REGISTER.doubt(
            Site.NOW,
            null,
            asOfMs,
            asOfMs,
            null,
            new Suspicion(
                "areaKm2",
                "the register has only "
                    + aircraft
                    + " aircraft in "
                    + Decimals.rough(areaKm2)
                    + " km². Check that areaKm2 is not in m² or hectares, and that the register is"
                    + " whole"));
  }

  private List<Doubt> ofCategories(long asOfMs) {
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
            DroneDoubts.REGISTER_FALL.doubt(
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
            DroneDoubts.OLD_COUNT.doubt(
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
    return histories.computeIfAbsent(
        category, name -> new CategoryHistory(table.part(name), slips));
  }
}
