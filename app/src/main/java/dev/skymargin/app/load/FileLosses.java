package dev.skymargin.app.load;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Sums up, by day, the rows of one file that were meant for a site and did not reach it. */
final class FileLosses {
  /**
   * With so many plainly other names, a file is a table of many places, where one letter tells two
   * apart.
   */
  private static final int MANY_PLACES = 2;

  /** {@code misnamed} is the claim that the rows made, where it is not the site's. */
  private record Group(
      LocalDate firstDay,
      LocalDate lastDay,
      @Nullable String claim,
      @Nullable String misnamed,
      @Nullable Operation operation) {}

  private final Site site;
  private final Input input;
  private final Map<Group, Rejection> groups = new LinkedHashMap<>();
  private final Map<String, Optional<String>> nearestClaims = new HashMap<>();

  /** Rows before the first readable time, which they take. */
  private final Map<Group, Rejection> undated = new LinkedHashMap<>();

  private @Nullable EventTime last;
  private long firstMs = Long.MAX_VALUE;
  private long lastMs = Long.MIN_VALUE;

  FileLosses(Site site, Input input) {
    this.site = site;
    this.input = input;
  }

  void used(SpecificRecord record) {
    see(EventTime.of(record));
  }

  /** A row that was rejected, or else passed over as not the site's. */
  void lost(Fields fields, boolean rejected) {
    Rejection loss = Losses.of(input, fields, Instant.now());
    loss.setCount(rejected ? 1 : 0);

    String named = loss.getClaim();
    boolean foreign = named != null && !site.claims().contains(named);
    if (named != null && foreign) {
      loss.setClaim(nearestClaims.computeIfAbsent(named, this::nearestClaim).orElse(null));

      if (loss.getClaim() == null && !input.isDecisive()) {
        if (!rejected) {
          return;
        }
        disown(loss);
      }
    }
    if (loss.getFrom() != null && loss.getTo() != null) {
      see(new EventTime(loss.getFrom().toEpochMilli(), loss.getTo().toEpochMilli()));
    }
    Group group =
        new Group(
            LocalDate.EPOCH,
            LocalDate.EPOCH,
            loss.getClaim(),
            foreign ? named : null,
            loss.getOperation());
    if (last == null) {
      undated.merge(group, loss, FileLosses::sum);
    } else {
      add(group, loss, last);
    }
  }

  /**
   * For the journal. The first spans the file, so that it replaces what an earlier load of it lost.
   */
  List<Rejection> notes() {
    List<Rejection> notes = new ArrayList<>(undated.values());
    if (last != null) {
      notes.add(
          Rejection.newBuilder()
              .setCount(0)
              .setTopic(input.topic())
              .setAmount(0L)
              .setFrom(Instant.ofEpochMilli(firstMs))
              .setTo(Instant.ofEpochMilli(lastMs))
              .build());
    }
    boolean manyPlaces =
        nearestClaims.values().stream().filter(Optional::isEmpty).count() >= MANY_PLACES;
    groups.forEach(
        (group, loss) -> {
          if (manyPlaces
              && !input.isDecisive()
              && group.misnamed != null
              && input.isWellFormed(group.misnamed)) {
            disown(loss);
          }
          if (loss.getCount() > 0 || requireNonNull(loss.getAmount()) > 0) {
            notes.add(loss);
          }
        });
    return notes;
  }

  /** The fields {@code from} and {@code to} of all the file, or none if no row has a time. */
  Map<String, Object> period() {
    return last == null
        ? Map.of()
        : Map.of("from", Instant.ofEpochMilli(firstMs), "to", Instant.ofEpochMilli(lastMs));
  }

  private void see(EventTime time) {
    last = time;
    firstMs = Math.min(firstMs, time.fromMs());
    lastMs = Math.max(lastMs, time.toMs());
    undated.forEach((group, loss) -> add(group, loss, time));
    undated.clear();
  }

  private void add(Group undatedGroup, Rejection loss, EventTime time) {
    loss.setFrom(Instant.ofEpochMilli(time.fromMs()));
    loss.setTo(Instant.ofEpochMilli(time.toMs()));
    groups.merge(
        new Group(
            dayOf(time.fromMs()),
            dayOf(time.toMs()),
            undatedGroup.claim,
            undatedGroup.misnamed,
            undatedGroup.operation),
        loss,
        FileLosses::sum);
  }

  private LocalDate dayOf(long timeMs) {
    return site.timeZone().timeAt(timeMs).toLocalDate();
  }

  private Optional<String> nearestClaim(String named) {
    return Claims.nearest(named, site.scope().claims());
  }

  private static Rejection sum(Rejection total, Rejection more) {
    total.setCount(total.getCount() + more.getCount());
    total.setAmount(requireNonNull(total.getAmount()) + requireNonNull(more.getAmount()));
    total.setUnsized(total.getUnsized() != null ? total.getUnsized() : more.getUnsized());
    Instant from = total.getFrom();
    Instant to = total.getTo();
    if (from != null && to != null) {
      total.setFrom(Collections.min(List.of(from, requireNonNull(more.getFrom()))));
      total.setTo(Collections.max(List.of(to, requireNonNull(more.getTo()))));
    }
    return total;
  }

  /** It stood for none of this site's traffic. */
  private static void disown(Rejection loss) {
    loss.setAmount(0L);
    loss.setUnsized(null);
  }
}
