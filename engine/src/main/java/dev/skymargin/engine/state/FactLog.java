package dev.skymargin.engine.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a site has been told, in time order, and by the names under which a later record may correct
 * it.
 */
public final class FactLog<F extends FactLog.Fact> {
  /** One stored record. */
  public interface Fact {
    Packer pack();

    /** The names to find it by, such as its callsign. */
    List<String> names();
  }

  /** A fact in the log. {@code sequence} tells facts of one time apart. */
  public record Held<F>(long timeMs, long sequence, F fact) {
    Packer key() {
      return Packer.of(timeMs).whole(sequence);
    }
  }

  private final Table byTime;
  private final Table byName;
  private final Function<Unpacker, F> unpack;

  public FactLog(Table table, Function<Unpacker, F> unpack) {
    byTime = table.part("t");
    byName = table.part("n");
    this.unpack = unpack;
  }

  public void add(Held<F> held) {
    byTime.put(held.key(), held.fact.pack());
    held.fact.names().forEach(name -> byName.part(name).put(held.key(), new Packer()));
  }

  public void remove(Held<F> held) {
    byTime.delete(held.key());
    held.fact.names().forEach(name -> byName.part(name).delete(held.key()));
  }

  public @Nullable Held<F> get(long timeMs, long sequence) {
    Unpacker value = byTime.get(Packer.of(timeMs).whole(sequence));
    return value == null ? null : new Held<>(timeMs, sequence, unpack.apply(value));
  }

  /** The facts with a name in {@code [fromMs, toMs)}, in time order. */
  public List<Held<F>> named(String name, long fromMs, long toMs) {
    List<Held<F>> found = new ArrayList<>();
    byName
        .part(name)
        .forEach(
            fromMs, toMs, (key, value) -> found.add(requireNonNull(get(key.whole(), key.whole()))));
    return found;
  }

  public List<Held<F>> named(String name) {
    return named(name, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /**
   * Of the facts with a name under {@code withinMs} away that pass a test, the nearest. A tie goes
   * to the earlier.
   */
  public @Nullable Held<F> nearest(String name, long timeMs, long withinMs, Predicate<F> test) {
    Held<F> nearest = null;
    for (Held<F> held : named(name, timeMs - withinMs + 1, timeMs + withinMs)) {
      if (test.test(held.fact)
          && (nearest == null
              || StrictMath.abs(held.timeMs - timeMs) < StrictMath.abs(nearest.timeMs - timeMs))) {
        nearest = held;
      }
    }
    return nearest;
  }

  /**
   * Visits the facts in {@code [fromMs, toMs)}, in time order. The visitor must not change this
   * log.
   */
  public void forEach(long fromMs, long toMs, Consumer<Held<F>> visitor) {
    byTime.forEach(
        fromMs,
        toMs,
        (key, value) -> visitor.accept(new Held<>(key.whole(), key.whole(), unpack.apply(value))));
  }

  public boolean hasAny(long fromMs, long toMs) {
    return byTime.hasAny(fromMs, toMs);
  }

  public void forget(long fromMs, long toMs) {
    List<Held<F>> expired = new ArrayList<>();
    forEach(fromMs, toMs, expired::add);
    expired.forEach(this::remove);
  }
}
