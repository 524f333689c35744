package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a file was understood.
 *
 * @param form what a row of it is, or what kind of recording it is
 * @param columns such as {@code ARRS as count@landing}
 * @param unread the titles of the other columns, and the other files of an archive
 * @param remarks what else was done to read it
 * @param oddities what was assumed or set aside: notes that are harmless, and doubts
 * @param entry a {@code files:} entry that may read it better, or null
 */
public record Understanding(
    String form,
    List<String> columns,
    List<String> unread,
    List<String> remarks,
    List<Oddity> oddities,
    @Nullable String entry) {

  /** What comes to light while a file is read. */
  static final class Notes {
    final Set<String> remarks = new LinkedHashSet<>();
    final Set<Oddity> warnings = new LinkedHashSet<>();
    private final Map<String, Long> firstLines = new HashMap<>();

    void say(String remark) {
      remarks.add(remark);
    }

    void warn(Oddity warning) {
      warnings.add(warning);
    }

    /** The first line that was given under a name, so that one warning stands for all. */
    long first(String name, long line) {
      return firstLines.computeIfAbsent(name, absent -> line);
    }
  }

  /** Whether one of our columns bears on the records of a kind, beside the header's others. */
  static boolean reads(InputTopic kind, String ours, Header header) {
    boolean movements = kind == InputTopic.MOVEMENTS;
    boolean counts = CountSums.isCount(kind);
    boolean atAirport = movements || kind == InputTopic.MOVEMENT_COUNTS;
    boolean dated = header.has("date") || (counts && header.has("from"));
    if (ours.contains("@") && !atAirport) {
      return false;
    }
    return switch (Header.field(ours)) {
      case "date" -> !(counts && header.has("from"));
      case "period" -> counts && !dated && !header.has("year", "month", "day");
      case "year", "month", "day" ->
          !dated
              && (header.has("year", "month", "day")
                  || (counts && header.has("year") && !header.has("period")));
      case "quarter" ->
          counts && !dated && header.has("year") && !header.has("month") && !header.has("period");
      case "time" ->
          counts
              ? ours.equals("time") && !header.has("from")
              : ours.contains("@") || !header.hasSided("time") || header.get("operation") != null;
      case "count" ->
          counts
              && kind != InputTopic.EXPECTED_COUNTS
              && (ours.contains("@") || !header.hasSided("count"));
      case "position_time" -> kind == InputTopic.SURVEILLANCE;
      case "status" ->
          atAirport || kind == InputTopic.REGISTRATIONS || kind == InputTopic.REGISTER_COUNTS;
      case "diverted" -> movements;
      case "carrier" ->
          header.get("callsign") != null
              && header
                  .sample()
                  .mostly(Objects.requireNonNull(header.get("callsign")), Sample::isAmount);
      default -> AvroBytes.schemaOf(kind.type()).getField(Header.field(ours)) != null;
    };
  }
}
