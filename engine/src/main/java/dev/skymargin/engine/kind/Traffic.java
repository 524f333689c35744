package dev.skymargin.engine.kind;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.Rejection;
import java.util.List;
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

  /** False for a record that is past a limit of the site. It is then rejected, and in doubt. */
  default boolean hasRoomFor(SpecificRecord record) {
    return true;
  }

  /** Takes an input record. {@code sequence} is different for each one. */
  Outcome add(SpecificRecord record, long sequence);

  /** Takes out the record that this one would replace, and does not add this one. */
  default void retract(SpecificRecord record) {}

  /** Whether a record shows that the feed works. */
  default boolean isSignOfLife(SpecificRecord record) {
    return true;
  }

  /**
   * Whether a record can show that a breach has ended: a sign of life does, and so does a
   * correction.
   */
  default boolean informs(SpecificRecord record) {
    return true;
  }

  /** Takes a record that is evidence about the traffic, such as a second source's count. */
  default Outcome weigh(SpecificRecord evidence, long sequence) {
    return Outcome.IGNORED;
  }

  /** What the records since the last call have given to publish on the kind's own topics. */
  default List<EventTopic.Event> events() {
    return List.of();
  }

  /**
   * Notes records that were meant for the site, and could not be used. One with no time is of
   * {@code siteTimeMs}.
   */
  default void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {}

  /** Moves on to {@code asOfMs}, and writes all figures. */
  void assess(long asOfMs, Findings findings);
}
