package dev.skymargin.engine.tracker;

import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What one site makes of all its aircraft together, after the tracker has seen each alone. What its
 * watches {@linkplain Lookout.Flight#relay relay} comes here in any order between aircraft. It
 * reads no clock, and all that it remembers is in its table once the store is settled.
 */
public interface Stage {
  /**
   * The way by which pieces come in order: one partition of a load, or of the live feeds if {@code
   * load} is null.
   */
  record Source(@Nullable String load, int partition) {}

  /** Takes the records for the site's journal. */
  @FunctionalInterface
  interface Output {
    void found(@Nullable String load, SpecificRecord record);
  }

  void take(Source source, byte[] piece);

  /** No more of a load will come by this way. */
  void end(Source source);

  /** Lets time pass on the wall clock. */
  void elapse(long durationMs);

  /** Does a short part of the work that is due. False if there was none. */
  boolean work();

  /** Does all the work that is due. */
  default void finishWork() {
    boolean more = true;
    while (more) {
      more = work();
    }
  }

  /** Whether it holds nothing, and so need not be told that time passes. */
  boolean isEmpty();
}
