package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Fork;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a live site is judged on during a load: its traffic with all but that load's records. Half a
 * history is true of no time, and a breach that the feed brings must not wait for the other half.
 * The whole traffic takes every record meanwhile, so it is ready when the load ends.
 */
final class StandIn {
  private static final Packer STATE = new Packer();

  /** One load that is left out. */
  private static final class LeftOut {
    final String load;

    /** It names the copy's table, as the last one may still be on its way out. */
    final long firstOffset;

    long records;

    /** By the whole traffic. The monitor's progress has what the stand-in has heard. */
    Progress.Heard heard;

    LeftOut(String load, long firstOffset, long records, Progress.Heard heard) {
      this.load = load;
      this.firstOffset = firstOffset;
      this.records = records;
      this.heard = heard;
    }
  }

  private final String siteId;
  private final Table table;
  private final Progress progress;
  private final Saver saver;
  private final Fork fork;
  private final SiteTraffic whole;
  private SiteTraffic judged;
  private @Nullable LeftOut leftOut;

  StandIn(String siteId, Store store, Progress progress) {
    this.siteId = siteId;
    this.progress = progress;
    table = Table.in(store, siteId).part("stand-in");
    saver = table.saver(this::write);
    fork = new Fork(store);
    whole = trafficIn(fork.original());
    judged = whole;
    Unpacker state = table.get(STATE);
    if (state != null) {
      open(new LeftOut(state.text(), state.whole(), state.whole(), Progress.Heard.unpack(state)));
    }
  }

  SiteTraffic whole() {
    return whole;
  }

  /** The whole traffic, unless a load is left out. */
  SiteTraffic judged() {
    return judged;
  }

  /** The one that is left out. */
  @Nullable String load() {
    return leftOut == null ? null : leftOut.load;
  }

  /** How many records of that load have come. */
  @Nullable Long waitingRecords() {
    return leftOut == null ? null : leftOut.records;
  }

  /** From its next entry on. There must be none left out yet. */
  void leaveOut(String load) {
    open(new LeftOut(load, progress.offset, 0, progress.heard()));
    saver.changed();
  }

  /** Has each traffic that is to know of an entry take it, and gives the whole one's result. */
  Loads.Count give(@Nullable String load, Function<SiteTraffic, Loads.Count> take) {
    if (leftOut == null) {
      return take.apply(whole);
    }
    Progress.Heard own = progress.heard();
    progress.hear(leftOut.heard);
    Loads.Count outcome = take.apply(whole);
    leftOut.heard = progress.heard();
    progress.hear(own);
    if (!leftOut.load.equals(load)) {
      Loads.Count unused = take.apply(judged);
      // The whole traffic tells the same ones.
      judged.events();
    } else if (outcome != Loads.Count.REJECTED) {
      leftOut.records++;
    }
    saver.changed();
    return outcome;
  }

  /** For an entry that is nobody's, and that both must count as rejected. */
  void countUnreadable() {
    give(
        null,
        each -> {
          progress.rejected++;
          return Loads.Count.REJECTED;
        });
  }

  /** The load counts from now on. There must be one that is left out. */
  void end() {
    progress.hear(requireNonNull(leftOut).heard);
    progress.unassessed = true;
    leftOut = null;
    judged = whole;
    saver.changed();
    fork.close();
  }

  /** Both are opened again from the store. */
  void close() {
    whole.close();
    judged.close();
  }

  private void open(LeftOut next) {
    leftOut = next;
    judged = trafficIn(fork.open(table.part(Long.toString(next.firstOffset))));
  }

  private SiteTraffic trafficIn(Store side) {
    return new SiteTraffic(side, Table.in(side, siteId), progress);
  }

  private void write() {
    if (leftOut == null) {
      table.delete(STATE);
    } else {
      table.put(
          STATE,
          leftOut.heard.packInto(
              Packer.of(leftOut.load).whole(leftOut.firstOffset).whole(leftOut.records)));
    }
  }
}
