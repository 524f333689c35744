package dev.skymargin.engine.intake;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.journal.Claims;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteListing;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a record that cannot be used stood for, as far as its fields say. A site's bound puts that
 * back.
 */
public final class Losses {
  private static final long MOST_IN_A_COUNT = 10_000_000;

  private Losses() {}

  /** The note of one rejected record. Its period is null if its times cannot be trusted. */
  public static Rejection of(
      InputTopic input, Function<String, @Nullable Object> fields, Instant now) {
    Instant to =
        time(fields, "to", now) != null ? time(fields, "to", now) : time(fields, "time", now);
    Instant from = time(fields, "from", now);
    to = to == null ? from : to;
    Long amount = amount(input, fields);
    return Rejection.newBuilder()
        .setCount(1)
        .setTopic(input.topic())
        .setAmount(requireNonNullElse(amount, 1L))
        .setUnsized(amount == null ? true : null)
        .setFrom(from != null && to != null && from.isBefore(to) ? from : to)
        .setTo(to)
        .setClaim(Claims.of(input.type(), name -> code(fields, name)))
        .setOperation(
            fields.apply("operation") instanceof Operation operation
                    && operation != Operation.unknown
                ? operation
                : null)
        .build();
  }

  /**
   * The note of a row that a feed could not read, for each site that it may have been meant for.
   */
  public static Map<String, Rejection> bySite(
      InputTopic input, LostRow row, SiteDirectory directory, Instant now) {
    Rejection lost = of(input, row.fields()::get, now);
    String claim = lost.getClaim();
    Map<String, Rejection> notes = new TreeMap<>();
    for (SiteListing site : directory.mayClaim(input, null)) {
      boolean feedsOwn = site.getSite().equals(row.site());
      boolean named = claim != null && site.getClaims().contains(claim);
      boolean meant =
          claim == null
              ? feedsOwn || row.site() == null
              : named || (feedsOwn && mayMean(input, claim, site));
      if (meant || feedsOwn || row.count() == 0) {
        boolean counts = meant && row.count() > 0;
        notes.put(
            site.getSite(),
            Rejection.newBuilder(lost)
                .setCount(feedsOwn ? row.count() : 0)
                .setAmount(counts ? requireNonNullElse(lost.getAmount(), 1L) : 0L)
                .setUnsized(counts ? lost.getUnsized() : null)
                .setClaim(named ? claim : null)
                .build());
      }
    }
    return notes;
  }

  /** One gross deviation can decide the risk, so none is taken for another site's. */
  private static boolean mayMean(InputTopic input, String claim, SiteListing site) {
    String field = claim.substring(0, claim.indexOf(':') + 1);
    return input == InputTopic.DEVIATIONS
        || input == InputTopic.HEIGHT_DEVIATIONS
        || site.getClaims().stream()
            .anyMatch(
                own ->
                    own.startsWith(field)
                        && Spelling.isNearMiss(
                            claim.substring(field.length()), own.substring(field.length())));
  }

  /** The note of a message that cannot be decoded, for a site that it may have been meant for. */
  public static Rejection undecodable(InputTopic input) {
    return Rejection.newBuilder(of(input, name -> null, Instant.EPOCH)).setCount(0).build();
  }

  /** Null for a count whose number cannot be read. */
  private static @Nullable Long amount(
      InputTopic input, Function<String, @Nullable Object> fields) {
    if (Boolean.TRUE.equals(fields.apply("cancelled"))
        || "NIL".equals(code(fields, "callsign"))
        || (input != InputTopic.POSITION_REPORTS && isUnmodelled(fields))) {
      return 0L;
    }
    if (input != InputTopic.MOVEMENT_COUNTS && input != InputTopic.REGISTER_COUNTS) {
      return 1L;
    }
    return fields.apply("count") instanceof Long count && count >= 0 && count <= MOST_IN_A_COUNT
        ? count
        : null;
  }

  private static boolean isUnmodelled(Function<String, @Nullable Object> fields) {
    String label = code(fields, "class");
    AircraftClass aircraftClass =
        label == null
            ? AircraftTypes.BUILT_IN.get(code(fields, "type")).aircraftClass()
            : AircraftClass.labelled(label.toLowerCase(Locale.ROOT)).orElse(null);
    return aircraftClass != null && !aircraftClass.isModelled();
  }

  private static @Nullable String code(Function<String, @Nullable Object> fields, String name) {
    return fields.apply(name) instanceof String text && !text.isBlank()
        ? text.strip().toUpperCase(Locale.ROOT)
        : null;
  }

  private static @Nullable Instant time(
      Function<String, @Nullable Object> fields, String name, Instant now) {
    return fields.apply(name) instanceof Instant time && Screening.problem(name, time, now) == null
        ? time
        : null;
  }
}
