package dev.skymargin.engine.kind;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Assessment;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a kind of site shows to people. Most of it is files, which lie among the resources of the
 * package that implements this. Each is optional, and a kind without it gets the common pages.
 *
 * <ul>
 *   <li>{@code glossary.txt}: each figure's meaning and source, the model's assumptions with who
 *       made them, and its studies.
 *   <li>{@code site.yaml}: what {@code site new} prints, with {@code %1$s} for the site's code and
 *       {@code %2$s} for its id.
 *   <li>{@code report.mustache} and {@code report.css}: its part of the safety report.
 *   <li>{@code panels.js} and {@code panels.css}: its part of the dashboard, and of the form that
 *       sets a site up. The dashboard's {@code types.js} lists what the module may export.
 *   <li>{@code openapi.yaml}: its desk's routes and its own fields, which join the server's file.
 * </ul>
 */
public interface Pages {
  /** The pattern of a new site's code. */
  String CODE = "[A-Za-z0-9][A-Za-z0-9-]{0,39}";

  /**
   * A site file to start from.
   *
   * @param notes what was left out, or looks wrong
   * @param problem why it cannot be used as it is, and on a second line what to do
   */
  record NewSite(String text, List<String> notes, @Nullable String problem) {}

  /** A place that a new site is to watch. */
  record Place(String name, GeoPoint position) {}

  /** A published table, from which a site file can be written. */
  @FunctionalInterface
  interface Reference {
    /**
     * The rows that have {@code key} in the first of the {@code needed} columns, by their titles.
     *
     * @param name what the table is called in the error, if it lacks those columns
     */
    List<Map<String, String>> rows(String name, List<String> needed, String key);
  }

  /** The report prints this as a percentage. */
  record ShareOfLimit(@Nullable Double value, @Nullable Double limit) {}

  /** One of the files above, or one that they import. Null if the kind has none of that name. */
  default @Nullable String file(String name) {
    try (InputStream in = getClass().getResourceAsStream(name)) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * What {@code site new} prints.
   *
   * @param code letters, digits and hyphens
   * @throws IllegalArgumentException with a message for the user, if this kind needs other
   *     arguments
   */
  default NewSite newSite(
      String kind, @Nullable String code, List<Place> points, @Nullable Reference reference) {
    if (!points.isEmpty()) {
      throw new IllegalArgumentException("a site of the kind " + kind + " has no points");
    }
    if (reference != null) {
      throw new IllegalArgumentException(
          "a site of the kind " + kind + " is not written from a table, so leave the table out");
    }
    String name = requireNonNullElse(code, "my-" + kind);
    String template = requireNonNullElse(file("site.yaml"), "id: %2$s\nkind: " + kind + "\n");
    return new NewSite(
        template.formatted(name.toUpperCase(Locale.ROOT), name.toLowerCase(Locale.ROOT)),
        List.of(),
        null);
  }

  /**
   * What {@code report.mustache} is filled from, or a list, for each item of which it is filled. It
   * prints a {@code Double} as a figure, a {@code Long} as a count, an {@code Instant} as a time
   * and null as a dash, and escapes all text. It may use the partials {@code status} and {@code
   * drawing}, and ask whether a list has {@code any} items.
   */
  default Object report(Assessment site) {
    return site;
  }

  /** A new desk, for a kind that has HTTP routes of its own. */
  default @Nullable Desk desk() {
    return null;
  }

  /** Sentences that a terminal shows under the doubts. */
  default List<String> remarksOnDoubts(Assessment site) {
    return List.of();
  }

  /** The heading over the amounts of its mix. */
  default String mixHeading() {
    return "Count";
  }

  /** What its traffic is counted in. */
  default String trafficNoun() {
    return "flight";
  }
}
