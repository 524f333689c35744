package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a site's record of deviations may lack: reports that were lost, and returns that are due.
 */
public final class DeviationDoubts {
  public static final DoubtKind LOST_DEVIATIONS = new DoubtKind("lost-deviations");
  public static final DoubtKind NO_RETURNS = new DoubtKind("no-returns");
  public static final DoubtKind NO_TIME = new DoubtKind("no-time");

  /** The subjects of these doubts. */
  public static final String LATERAL = "lateral";

  public static final String HEIGHT = "height";

  /** Deviations of one kind that could not be used, of some time. */
  private record Lost(long toMs, String topic) {
    static final Comparator<Lost> ORDER =
        Comparator.comparingLong(Lost::toMs).thenComparing(Lost::topic);

    Packer key() {
      return Packer.of(toMs).text(topic);
    }
  }

  private final Table lostTable;
  private final NavigableMap<Lost, Long> lost = new TreeMap<>(Lost.ORDER);
  private final LocalDays days;
  private final List<Ledger> ledgers;
  private final long returnsEveryMs;

  /** {@code ledgers} say which days had traffic. */
  public DeviationDoubts(Table table, Site site, List<Ledger> ledgers, long returnsEveryMs) {
    lostTable = table;
    days = new LocalDays(site.timeZone());
    this.ledgers = ledgers;
    this.returnsEveryMs = returnsEveryMs;
    lostTable.forEach((key, value) -> lost.put(new Lost(key.whole(), key.text()), value.whole()));
  }

  /** A site's {@code returnsEvery}: how long traffic may go with no return. */
  public static long returnsEveryMs(Setting site) {
    Setting every = site.get("returnsEvery");
    long everyMs = every.isPresent() ? every.durationMs() : 62 * Timing.DAY_MS;
    if (everyMs < Timing.DAY_MS || everyMs > 400 * Timing.DAY_MS) {
      throw every.error("must be between 1d and 400d");
    }
    return everyMs;
  }

  /** Notes reports of a topic that could not be used. A negative amount takes them out again. */
  public void lose(String topic, long toMs, long amount) {
    // By the hour, so that a feed of nonsense cannot make the state grow.
    Lost key = new Lost(toMs + Math.floorMod(-toMs, Timing.HOUR_MS), topic);
    Long all = lost.merge(key, amount, (before, more) -> before + more == 0 ? null : before + more);
    if (all == null) {
      lostTable.delete(key.key());
    } else {
      lostTable.put(key.key(), Packer.of(all));
    }
  }

  public void forgetBefore(long toMs) {
    while (!lost.isEmpty() && lost.firstKey().toMs < toMs) {
      lostTable.delete(lost.pollFirstEntry().getKey().key());
    }
  }

  /**
   * The doubts on one kind of deviation, whose record goes back to {@code edgeMs}, and was last
   * added to at {@code lastMs}.
   */
  public List<Doubt> in(
      String window, String topic, long edgeMs, long asOfMs, @Nullable Long lastMs) {
    boolean lateral = topic.equals(Topics.DEVIATIONS);
    String subject = lateral ? LATERAL : HEIGHT;
    List<Doubt> doubts = new ArrayList<>();
    long amount = 0;
    long fromMs = asOfMs;
    long toMs = edgeMs;
    for (Map.Entry<Lost, Long> each : lost.tailMap(new Lost(edgeMs, "")).entrySet()) {
      if (each.getKey().topic.equals(topic)) {
        amount += each.getValue();
        fromMs = Math.min(fromMs, each.getKey().toMs);
        toMs = Math.min(asOfMs, each.getKey().toMs);
      }
    }
    if (amount > 0) {
      doubts.add(
          LOST_DEVIATIONS.doubt(
              window,
              subject,
              fromMs,
              toMs,
              lateral ? Double.valueOf((double) amount) : null,
              Sentences.about((double) amount, subject + " deviation")
                  + " since "
                  + days.date(fromMs, asOfMs)
                  + " could not be used, and may be "
                  + (lateral ? "gross" : "long")
                  + ". Mend the file or the site and load it again under its name"));
    }
    NavigableSet<Long> unreported = new TreeSet<>();
    if (lateral || lastMs != null) {
      ledgers.forEach(
          ledger ->
              unreported.addAll(
                  ledger.daysWithTrafficAfter(
                      days.dayOf(requireNonNullElse(lastMs, Timing.EARLIEST_MS)))));
    }
    if (unreported.size() * Timing.DAY_MS > returnsEveryMs) {
      long sinceMs = requireNonNullElse(lastMs, days.startMs(unreported.first()));
      doubts.add(
          NO_RETURNS.doubt(
              window,
              subject,
              sinceMs,
              asOfMs,
              null,
              "nobody has reported on "
                  + subject
                  + " deviations since "
                  + days.date(sinceMs, asOfMs)
                  + ". Load the reports, or a nil return: one with the callsign NIL"));
    }
    return doubts;
  }
}
