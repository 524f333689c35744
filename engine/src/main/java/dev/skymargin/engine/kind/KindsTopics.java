package dev.skymargin.engine.kind;

import dev.skymargin.engine.input.Input;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Topics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Tells the modules below the engine of the topics that the kinds declare. */
public final class KindsTopics implements Topics.OfKinds {
  @Override
  public List<InputTopic> inputs() {
    return SiteKind.all().stream()
        .flatMap(kind -> kind.inputs().stream())
        .map(Input::source)
        .flatMap(Stream::ofNullable)
        .toList();
  }

  @Override
  public Map<String, Class<? extends SpecificRecord>> events() {
    return EventTopic.all().stream().collect(Collectors.toMap(EventTopic::name, EventTopic::type));
  }
}
