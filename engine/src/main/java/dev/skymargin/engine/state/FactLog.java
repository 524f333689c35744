package dev.skymargin.engine.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a site has been told, in time order, and by the names under which a later record may correct
 * it. It is kept in {@link Blocks}.
 */
public final class FactLog<F extends FactLog.Fact> {
  private static final long HOUR_MS = 3_600_000;

  /** One stored record. */
  public interface Fact {
    Packer pack();

    /** The names to find it by near a time, such as its callsign. Each differs from the others. */
    List<String> names();

    /** The name to find it by at any time. Unlike the others, it costs accesses to the store. */
    default @Nullable String id() {
      return null;
    }
  }

  /** A fact in the log. {@code sequence} tells facts of one time apart. */
  public record Held<F>(long timeMs, long sequence, F fact) {}

  private record Place(long timeMs, long sequence) {
    static final Comparator<Place> ORDER =
        Comparator.comparingLong(Place::timeMs).thenComparingLong(Place::sequence);
  }

  private final Blocks<Held<F>> facts;
  private final Table placesById;

  public FactLog(Table table, Function<Unpacker, F> unpack) {
    this(table, 1, unpack);
  }

  /** {@code blockHours} is a stored format. */
  public FactLog(Table table, int blockHours, Function<Unpacker, F> unpack) {
    facts = new Blocks<>(table.part("blocks"), blockHours * HOUR_MS, new Form<>(unpack));
    placesById = table.part("ids");
    // Format 1 has each fact under its own key, and under each of its names.
    table.part("n").clear();
    table
        .part("t")
        .drainTimed(
            (key, value) -> {
              Unpacker place = Unpacker.of(key);
              add(new Held<>(place.whole(), place.whole(), unpack.apply(Unpacker.of(value))));
            });
  }

  public void add(Held<F> held) {
    facts.put(held);
    index(held, true);
  }

  public void remove(Held<F> held) {
    facts.remove(held);
    index(held, false);
  }

  /** The facts with an id in {@code [fromMs, toMs)}, in time order. */
  public List<Held<F>> withId(String id, long fromMs, long toMs) {
    List<Held<F>> found = new ArrayList<>();
    for (Place place : placesOf(id)) {
      if (place.timeMs >= fromMs && place.timeMs < toMs) {
        facts.scan(
            place.timeMs,
            place.timeMs + 1,
            null,
            held -> held.sequence != place.sequence || !found.add(held));
      }
    }
    return found;
  }

  /** The facts with a name in {@code [fromMs, toMs)}, which is a matter of hours, in time order. */
  public List<Held<F>> named(String name, long fromMs, long toMs) {
    List<Held<F>> found = new ArrayList<>();
    facts.scan(fromMs, toMs, name, found::add);
    return found;
  }

  /**
   * Of the facts with a name under {@code withinMs} away that pass a test, the nearest. A tie goes
   * to the earlier.
   */
  public @Nullable Held<F> nearest(String name, long timeMs, long withinMs, Predicate<F> test) {
    return nearest(named(name, timeMs - withinMs + 1, timeMs + withinMs), timeMs, withinMs, test);
  }

  /** The same among facts that are at hand, in time order. */
  public static <F> @Nullable Held<F> nearest(
      List<Held<F>> facts, long timeMs, long withinMs, Predicate<F> test) {
    Held<F> nearest = null;
    for (Held<F> held : facts) {
      if (StrictMath.abs(held.timeMs - timeMs) < withinMs
          && test.test(held.fact)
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
    facts.scan(
        fromMs,
        toMs,
        null,
        held -> {
          visitor.accept(held);
          return true;
        });
  }

  /** That of the first fact in {@code [fromMs, toMs)}, or else {@code toMs}. */
  public long firstTimeMs(long fromMs, long toMs) {
    long[] firstMs = {toMs};
    facts.scan(
        fromMs,
        toMs,
        null,
        held -> {
          firstMs[0] = held.timeMs;
          return false;
        });
    return firstMs[0];
  }

  /** How many facts share the block of a time. */
  public int sizeOfBlockAt(long timeMs) {
    return facts.sizeAt(timeMs);
  }

  public void forget(long fromMs, long toMs) {
    facts.forget(fromMs, toMs, held -> index(held, false));
  }

  public void clear() {
    facts.clear();
    placesById.clear();
  }

  private void index(Held<F> held, boolean adds) {
    String id = held.fact.id();
    if (id == null) {
      return;
    }
    Place place = new Place(held.timeMs, held.sequence);
    List<Place> places = placesOf(id);
    places.remove(place);
    if (adds) {
      places.add(place);
      places.sort(Place.ORDER);
    }
    Packer value = new Packer();
    places.forEach(each -> value.whole(each.timeMs).whole(each.sequence));
    if (places.isEmpty()) {
      placesById.delete(Packer.of(id));
    } else {
      placesById.put(Packer.of(id), value);
    }
  }

  private List<Place> placesOf(String id) {
    List<Place> places = new ArrayList<>();
    Unpacker stored = placesById.get(Packer.of(id));
    while (stored != null && stored.hasMore()) {
      places.add(new Place(stored.whole(), stored.whole()));
    }
    return places;
  }

  private record Form<F extends Fact>(Function<Unpacker, F> reader)
      implements Blocks.Form<Held<F>> {
    @Override
    public long timeMs(Held<F> held) {
      return held.timeMs;
    }

    @Override
    public int compare(Held<F> one, Held<F> other) {
      return one.timeMs != other.timeMs
          ? Long.compare(one.timeMs, other.timeMs)
          : Long.compare(one.sequence, other.sequence);
    }

    @Override
    public void pack(Held<F> held, Packer out) {
      out.whole(held.timeMs).whole(held.sequence).nested(held.fact.pack());
    }

    @Override
    public Held<F> unpack(Unpacker in) {
      return new Held<>(in.whole(), in.whole(), reader.apply(in.nested()));
    }

    @Override
    public List<String> names(Held<F> held) {
      return held.fact.names();
    }
  }
}
