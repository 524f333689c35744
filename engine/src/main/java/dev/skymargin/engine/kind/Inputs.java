package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Positions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Finds the declaration of a record among those of all kinds. */
public final class Inputs {
  static final List<SiteKind> KINDS =
      ServiceLoader.load(SiteKind.class, SiteKind.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private static final List<Input> ALL =
      Stream.concat(
              KINDS.stream().flatMap(kind -> kind.inputs().stream()), Stream.of(Positions.INPUT))
          .distinct()
          .toList();

  // A second declaration of one record, or of one topic, fails here.
  private static final Map<Class<?>, Input> BY_CLASS = by(Input::type);
  private static final Map<String, Input> BY_NAME =
      by(input -> input.newRecord().getSchema().getFullName());
  private static final Map<String, Input> BY_TOPIC = by(Input::topic);
  private static final List<String> TOPICS = List.copyOf(new TreeSet<>(BY_TOPIC.keySet()));

  private Inputs() {}

  /** The topics that users write to. */
  public static List<String> topics() {
    return TOPICS;
  }

  /** Null unless it is an input record, or an event from the tracker. */
  public static @Nullable Input find(SpecificRecord content) {
    return BY_CLASS.get(Input.event(content).getClass());
  }

  public static Input of(SpecificRecord record) {
    return requireNonNull(find(record), "no kind of site declares this record");
  }

  public static Input on(String topic) {
    return requireNonNull(BY_TOPIC.get(topic), "no kind of site declares this topic");
  }

  /** By the full name of its schema. Null for one that a later release added. */
  public static @Nullable Input named(String name) {
    return BY_NAME.get(name);
  }

  /** The claim that an input record answers to, or "" if it names none. */
  public static String claimOf(SpecificRecord record) {
    return of(record).claimOf(Input.event(record));
  }

  /** See {@link Input#screen}. */
  public static @Nullable String screen(SpecificRecord record, Instant now) {
    return of(record).screen(record, now);
  }

  private static <K> Map<K, Input> by(Function<Input, @Nullable K> key) {
    return ALL.stream()
        .filter(input -> key.apply(input) != null)
        .collect(Collectors.toMap(key, input -> input));
  }
}
