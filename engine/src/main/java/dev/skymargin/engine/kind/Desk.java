package dev.skymargin.engine.kind;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Authorship;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A kind's own HTTP routes, and what it holds of its {@linkplain EventTopic events} to answer them.
 * Each copy of the monitor has one, which follows those topics from their start. Requests come on
 * many threads.
 */
public interface Desk {
  /** Below {@code /api/sites/{id}/}. The kind's openapi.yaml must describe each. */
  List<Route> routes();

  void see(String site, EventTopic.Event event);

  /** One that a viewer may read, or one by which an operator decides. */
  sealed interface Route {
    String path();
  }

  /** A GET. It takes {@code parameters}, and {@code at} for a time in the past. */
  record Question(String path, List<String> parameters, Function<Request, Reply> answer)
      implements Route {}

  /**
   * A POST with a name and a reason. It gives the input record that goes into the site's journal.
   */
  record Decision(String path, Decider decider) implements Route {}

  /** Makes the record of a decision. */
  @FunctionalInterface
  interface Decider {
    SpecificRecord decide(Request request, Authorship by, Instant now);
  }

  /** What was asked, of a site of this kind. A parameter that is wrong ends the request. */
  interface Request {
    Site site();

    /** As the screens show it, at the time that was asked for. */
    Assessment assessment();

    boolean isOfThePast();

    /** A part of the path, by its name there. */
    String part(String name);

    /** A parameter. The first of {@code choices} is the default. */
    String oneOf(String name, List<String> choices);

    int count(String name, int usual, int most);

    /** To throw, for an HTTP status with a reason that the caller can act on. */
    RuntimeException refusal(int status, String reason);
  }

  /** The forms of an answer. */
  sealed interface Reply {}

  /** Records, maps, lists and Avro records, as JSON. */
  record Value(Object body) implements Reply {}

  /** A CSV file. The first row has the titles. */
  record Rows(String fileName, List<List<@Nullable Object>> rows) implements Reply {}

  /** A GeoJSON collection. */
  record Features(List<MapFeature> features) implements Reply {}
}
