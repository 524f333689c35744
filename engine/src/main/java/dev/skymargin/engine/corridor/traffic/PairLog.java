package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.GatePassing;
import dev.skymargin.schemas.ProximatePair;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A corridor's proximate pairs, filed latest first, as a store scans only forwards. */
final class PairLog {
  private static final int SHOWN = 10;

  private final TimedTable table;
  private final List<Route> routes;

  PairLog(Table table, List<Route> routes) {
    this.table = new TimedTable(table);
    this.routes = routes;
  }

  void add(Held<Passing> one, Held<Passing> other) {
    List<Held<Passing>> pair = inOrder(one, other);
    Packer value = Packer.of(one.fact().level()).flag(one.fact().fliesWith(other.fact()));
    pair.forEach(
        held -> value.whole(held.timeMs()).text(held.fact().callsign()).whole(held.fact().route()));
    table.put(key(pair), value);
  }

  void remove(Held<Passing> one, Held<Passing> other) {
    table.delete(key(inOrder(one, other)));
  }

  /** The last few that lie wholly at or after a time. */
  List<ProximatePair> latest(long fromMs) {
    List<ProximatePair> pairs = new ArrayList<>();
    table.forFirst(
        SHOWN,
        Long.MIN_VALUE,
        negated(fromMs) + 1,
        (key, value) -> {
          int level = (int) value.whole();
          boolean sameDirection = value.flag();
          pairs.add(new ProximatePair(passing(value), passing(value), level, sameDirection));
        });
    return pairs;
  }

  /** Those whose earlier passing is in {@code [fromMs, toMs)}. */
  void forget(long fromMs, long toMs) {
    table.forget(negated(toMs) + 1, negated(fromMs) + 1);
  }

  void clear() {
    table.clear();
  }

  private GatePassing passing(Unpacker in) {
    return new GatePassing(
        Instant.ofEpochMilli(in.whole()), in.text(), routes.get((int) in.whole()).name());
  }

  /** One report is a passing of two routes where they share a gate. */
  private static Packer key(List<Held<Passing>> pair) {
    Packer key = Packer.of(negated(pair.get(0).timeMs()));
    pair.forEach(held -> key.whole(held.sequence()).whole(held.fact().route()));
    return key;
  }

  private static List<Held<Passing>> inOrder(Held<Passing> one, Held<Passing> other) {
    boolean oneFirst =
        one.timeMs() != other.timeMs()
            ? one.timeMs() < other.timeMs()
            : one.fact().route() < other.fact().route();
    return oneFirst ? List.of(one, other) : List.of(other, one);
  }

  private static long negated(long timeMs) {
    return -StrictMath.max(timeMs, Long.MIN_VALUE + 2);
  }
}
