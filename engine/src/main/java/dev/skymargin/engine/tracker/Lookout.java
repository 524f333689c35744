package dev.skymargin.engine.tracker;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Tracked;
import org.jspecify.annotations.Nullable;

/** What the tracker looks for on behalf of one site. Immutable, and shared between threads. */
public interface Lookout {
  /** Holds every position that it needs. */
  Box box();

  /** The form in which it travels in the site's listing. */
  Packer pack();

  /** Starts to watch an aircraft, or takes up what {@link Watch#packInto} wrote. */
  Watch watch(@Nullable Unpacker stored);

  /** The longest silence across which it joins two positions. */
  long longestGapMs();

  /** Whether its watches relay what they see to a {@link Stage}. */
  default boolean hasStage() {
    return false;
  }

  /** Opens the stage that is held in a table. Only for one that {@link #hasStage}. */
  default Stage stage(Table table, Stage.Output output) {
    throw new UnsupportedOperationException("this lookout has no stage");
  }

  /** What one site makes of one aircraft. */
  interface Watch {
    /** Takes the next clean position. Returns false once it holds nothing that it must remember. */
    boolean see(Fix fix, Flight flight);

    /** Reports what is still open, as if no more were to come. More may come all the same. */
    void settle(Flight flight);

    void packInto(Packer out);
  }

  /** The aircraft that is watched, and the way to the site's journal. */
  interface Flight {
    /** Its address, or a name of its own if another aircraft sends that address too. */
    String icao24();

    @Nullable String callsign();

    @Nullable String type();

    @Nullable String category();

    /** The clean position before the one in hand. */
    @Nullable Fix previous();

    /** What all traffic has shown of the pressure at the site. */
    Weather weather();

    /**
     * The pressure altitude that was taken from the position in hand, because it cannot be true.
     */
    @Nullable Double wildAltitudeFt();

    void report(Tracked tracked);

    /**
     * Runs an action once any aircraft of this one's load is heard after a time. A live feed has
     * silence for that. After a crash it may not run.
     */
    void whenLoadPasses(long timeMs, Runnable action);

    /** Passes something on to the site's {@link Stage}. */
    void relay(Packer piece);
  }
}
