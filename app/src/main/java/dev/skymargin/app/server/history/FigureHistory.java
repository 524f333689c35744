package dev.skymargin.app.server.history;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.past.Late;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every site's figures with a limit over time, at several resolutions. Each is a ring of steps, so
 * a site's history has a fixed greatest size, and any span is one short read.
 */
public final class FigureHistory {
  public static final int MOST_STEPS = 1500;

  private static final List<Duration> RESOLUTIONS =
      List.of(
          Duration.ofSeconds(1),
          Duration.ofSeconds(5),
          Duration.ofSeconds(20),
          Duration.ofMinutes(1),
          Duration.ofMinutes(5),
          Duration.ofMinutes(20),
          Duration.ofHours(1),
          Duration.ofHours(4),
          Duration.ofHours(12),
          Duration.ofDays(3),
          Duration.ofDays(40));

  private static final Packer HEAD = Packer.of("head");

  /**
   * A span of one site's history, in its own time. A step with no figures is a time in which a live
   * site was not assessed.
   *
   * @param restated where its steps are from all that is known now, and not as they were published
   */
  public record Span(Duration resolution, List<Step> steps, @Nullable Late restated) {
    Span(Duration resolution, List<Step> steps) {
      this(resolution, steps, null);
    }

    /** With other steps in place of those that lacked late records. */
    public Span with(List<Step> instead, Late late) {
      List<Step> all = new ArrayList<>();
      steps.stream().filter(step -> step.timeMs() < late.fromMs()).forEach(all::add);
      all.addAll(instead);
      steps.stream().filter(step -> step.timeMs() > late.untilMs()).forEach(all::add);
      return new Span(resolution, all, late);
    }
  }

  /** {@code life} tells a site's steps from those of an earlier site with its id. */
  private record Head(
      long life, long firstMs, long lastMs, long journalOffset, String kind, boolean live) {
    static Head unpack(Unpacker in) {
      return new Head(in.whole(), in.whole(), in.whole(), in.whole(), in.text(), in.flag());
    }

    Packer pack() {
      return Packer.of(life)
          .whole(firstMs)
          .whole(lastMs)
          .whole(journalOffset)
          .text(kind)
          .flag(live);
    }
  }

  /** A site's head and its present steps, which are written when they end. */
  private static final class Open {
    final @Nullable Step[] steps = new Step[RESOLUTIONS.size()];
    Head head;

    Open(Head head) {
      this.head = head;
    }
  }

  private final Table table;
  private final Map<String, Open> open = new HashMap<>();
  private final Map<String, Long> keptOffsets = new HashMap<>();

  public FigureHistory(Store store) {
    table = Table.in(store, "sites");
  }

  /** Takes a site's next assessment, or a peak that comes late. A repeat changes nothing. */
  public synchronized void add(Assessment assessment) {
    Instant asOf = assessment.getAsOf();
    Table site = table.part(assessment.getSite());
    Head before = head(assessment.getSite());
    if (asOf == null) {
      return;
    }
    long timeMs = asOf.toEpochMilli();
    if (before != null && assessment.getJournalOffset() <= before.journalOffset) {
      if (Freshness.isOfThinRecord(assessment) && assessment.getJournalOffset() >= before.life) {
        addLate(assessment.getSite(), before, Step.of(assessment, timeMs, null));
      }
      return;
    }
    if (before != null && (timeMs < before.lastMs || !before.kind.equals(assessment.getKind()))) {
      before = null;
      open.remove(assessment.getSite());
    }
    Head head =
        new Head(
            before == null ? assessment.getJournalOffset() : before.life,
            before == null ? timeMs : before.firstMs,
            timeMs,
            assessment.getJournalOffset(),
            assessment.getKind(),
            assessment.getClock().equals("live"));
    Open present = open.computeIfAbsent(assessment.getSite(), absent -> new Open(head));
    present.head = head;
    Step step = Step.of(assessment, timeMs, unwatchedFromMs(before, assessment, timeMs));
    for (int ring = 0; ring < RESOLUTIONS.size(); ring++) {
      Step held = present.steps[ring];
      if (held == null) {
        held = stored(site, head, ring, index(ring, timeMs));
      } else if (index(ring, held.timeMs()) != index(ring, timeMs)) {
        store(site, head, ring, held);
        held = null;
      }
      present.steps[ring] = held == null ? step : held.then(step);
    }
  }

  /** The same for one that is kept for ever. */
  public synchronized void addKept(Assessment assessment) {
    keptOffsets.merge(assessment.getSite(), assessment.getJournalOffset(), Math::max);
    add(assessment);
  }

  /** The journal offset of the last that was kept since this copy started, or −1. */
  public synchronized long keptOffset(String siteId) {
    return keptOffsets.getOrDefault(siteId, -1L);
  }

  public synchronized boolean hasUnsaved() {
    return !open.isEmpty();
  }

  /** Writes all that is held in memory. */
  public synchronized void save() {
    open.forEach(
        (id, present) -> {
          for (int ring = 0; ring < RESOLUTIONS.size(); ring++) {
            store(table.part(id), present.head, ring, requireNonNull(present.steps[ring]));
          }
          table.part(id).put(HEAD, present.head.pack());
        });
    open.clear();
  }

  /** That of the last assessment taken, or −1. */
  public synchronized long journalOffset(String siteId) {
    Head head = head(siteId);
    return head == null ? -1 : head.journalOffset;
  }

  /**
   * Up to the site's last assessment, at the finest resolution that gives at most about so many
   * steps.
   */
  public synchronized Span read(String siteId, Duration length, int mostSteps) {
    return read(siteId, length, mostSteps, Long.MAX_VALUE);
  }

  /** The same at a resolution that also has room for earlier steps, from a time on. */
  public synchronized Span read(String siteId, Duration length, int mostSteps, long earliestMs) {
    Head head = head(siteId);
    if (head == null) {
      return new Span(RESOLUTIONS.get(0), List.of());
    }
    long fromMs = Math.max(Math.min(earliestMs, head.firstMs), head.lastMs - length.toMillis());
    int ring = 0;
    while (ring < RESOLUTIONS.size() - 1
        && index(ring, head.lastMs) - index(ring, fromMs) >= Math.min(mostSteps, MOST_STEPS)) {
      ring++;
    }
    long resolutionMs = RESOLUTIONS.get(ring).toMillis();
    Open present = open.get(siteId);
    List<Step> steps = new ArrayList<>();
    long last = index(ring, head.lastMs);

    for (long index = Math.max(index(ring, fromMs), last - MOST_STEPS + 1);
        index <= last;
        index++) {
      Step step =
          present != null && index == last
              ? present.steps[ring]
              : stored(table.part(siteId), head, ring, index);
      if (step == null) {
        continue;
      }
      Long gapMs = step.unwatchedFromMs();
      if (gapMs != null && !steps.isEmpty() && index(ring, gapMs) < index - 1) {
        steps.add(new Step((index(ring, gapMs) + 1) * resolutionMs, null, Map.of()));
      }
      steps.add(step);
    }
    return new Span(RESOLUTIONS.get(ring), steps);
  }

  private static @Nullable Long unwatchedFromMs(
      @Nullable Head before, Assessment next, long timeMs) {
    if (before == null || !before.live) {
      return null;
    }
    if (Freshness.isOfThinRecord(next)) {
      return next.getUnwatchedFrom() == null ? null : next.getUnwatchedFrom().toEpochMilli();
    }
    return timeMs - before.lastMs > Freshness.OLDEST.toMillis() ? before.lastMs : null;
  }

  private void addLate(String siteId, Head head, Step late) {
    Open present = open.get(siteId);
    for (int ring = 0; ring < RESOLUTIONS.size(); ring++) {
      long index = index(ring, late.timeMs());
      long age = index(ring, head.lastMs) - index;
      if (age == 0 && present != null) {
        present.steps[ring] = late.then(requireNonNull(present.steps[ring]));
      } else if (age >= 0 && age < MOST_STEPS) {
        Step known = stored(table.part(siteId), head, ring, index);
        store(table.part(siteId), head, ring, known == null ? late : late.then(known));
      }
    }
  }

  private @Nullable Head head(String siteId) {
    Open present = open.get(siteId);
    if (present != null) {
      return present.head;
    }
    Unpacker stored = table.part(siteId).get(HEAD);
    return stored == null ? null : Head.unpack(stored);
  }

  private static @Nullable Step stored(Table site, Head head, int ring, long index) {
    Unpacker value = site.get(slot(ring, index));
    Step step = value == null || value.whole() != head.life ? null : Step.unpack(value);
    return step != null && index(ring, step.timeMs()) == index ? step : null;
  }

  private static void store(Table site, Head head, int ring, Step step) {
    site.put(slot(ring, index(ring, step.timeMs())), step.packInto(Packer.of(head.life)));
  }

  private static Packer slot(int ring, long index) {
    return Packer.of(ring).whole(Math.floorMod(index, MOST_STEPS));
  }

  private static long index(int ring, long timeMs) {
    return Math.floorDiv(timeMs, RESOLUTIONS.get(ring).toMillis());
  }
}
