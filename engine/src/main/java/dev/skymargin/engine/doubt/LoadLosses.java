package dev.skymargin.engine.doubt;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What each load of a file lost, so that a later load of the same file and period takes its place.
 */
public final class LoadLosses {
  /** Takes a loss. A negative amount takes it out again. */
  @FunctionalInterface
  public interface Taker {
    void lose(Rejection loss, long fromMs, long toMs, long amount);
  }

  private final TimedTable table;
  private final Taker losses;

  public LoadLosses(Table table, Taker losses) {
    this.table = new TimedTable(table);
    this.losses = losses;
  }

  /**
   * {@code siteTimeMs} stands for a time that is not known, and {@code sequence} is different for
   * each one.
   */
  public void add(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    long toMs = requireNonNullElse(loss.getTo(), Instant.ofEpochMilli(siteTimeMs)).toEpochMilli();
    long fromMs =
        Math.min(
            toMs, requireNonNullElse(loss.getFrom(), Instant.ofEpochMilli(toMs)).toEpochMilli());
    long amount = requireNonNullElse(loss.getAmount(), loss.getCount());
    String load = origin.load();
    if (load != null && origin.file() != null) {
      String file = origin.file() + " " + loss.getTopic();
      takeBack(
          fromMs,
          toMs + 1,
          earlier ->
              earlier.file.equals(file) && !earlier.load.equals(load) && earlier.fromMs >= fromMs);
      if (amount > 0) {
        Operation operation = loss.getOperation();
        table.put(
            Packer.of(toMs).whole(sequence),
            Packer.of(file)
                .text(load)
                .whole(fromMs)
                .whole(amount)
                .text(loss.getTopic())
                .text(loss.getClaim())
                .text(operation == null ? null : operation.name()));
      }
    }
    if (amount > 0) {
      losses.lose(loss, fromMs, toMs, amount);
    }
  }

  public void forget(long fromMs, long toMs) {
    table.forget(fromMs, toMs);
  }

  private record Held(
      long toMs,
      long sequence,
      String file,
      String load,
      long fromMs,
      long amount,
      Rejection loss) {}

  private void takeBack(long fromMs, long toMs, Predicate<Held> test) {
    List<Held> found = new ArrayList<>();
    table.forEach(
        fromMs,
        toMs,
        (key, value) ->
            found.add(
                new Held(
                    key.whole(),
                    key.whole(),
                    value.text(),
                    value.text(),
                    value.whole(),
                    value.whole(),
                    unpack(value))));
    for (Held held : found) {
      if (test.test(held)) {
        table.delete(Packer.of(held.toMs).whole(held.sequence));
        losses.lose(held.loss, held.fromMs, held.toMs, -held.amount);
      }
    }
  }

  private static Rejection unpack(Unpacker in) {
    Rejection loss = Rejection.newBuilder().setCount(0L).build();
    loss.setTopic(in.optionalText());
    loss.setClaim(in.optionalText());
    String operation = in.optionalText();
    loss.setOperation(operation == null ? null : Operation.valueOf(operation));
    return loss;
  }
}
