package dev.skymargin.engine.kind;

import org.apache.avro.specific.SpecificRecord;

/** The traffic that one site holds, and the figures that follow from it. */
public interface Traffic {
  /** What a record did. */
  enum Outcome {
    ADDED,
    REPLACED,
    /** It changed nothing, such as a cancellation of an unknown movement. */
    IGNORED
  }

  /** Takes an input record. {@code sequence} is different for each one. */
  Outcome add(SpecificRecord record, long sequence);

  /** Takes out the record that this one would replace, and does not add this one. */
  default void retract(SpecificRecord record) {}

  /** Whether a record shows that the feed works. */
  default boolean isSignOfLife(SpecificRecord record) {
    return true;
  }

  /** Moves on to {@code asOfMs}, and writes all figures. */
  void assess(long asOfMs, Findings findings);
}
