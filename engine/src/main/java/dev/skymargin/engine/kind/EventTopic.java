package dev.skymargin.engine.kind;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A topic, keyed by site, on which a kind of site publishes events of its own.
 *
 * @param keptForEver false for one that is kept as long as the inputs are
 */
public record EventTopic(String name, Class<? extends SpecificRecord> type, boolean keptForEver) {
  /** A null record says that the site's past is gone. */
  public record Event(EventTopic topic, @Nullable SpecificRecord record) {}

  /** Those of every kind. */
  public static List<EventTopic> all() {
    return Inputs.KINDS.stream().flatMap(kind -> kind.eventTopics().stream()).distinct().toList();
  }
}
