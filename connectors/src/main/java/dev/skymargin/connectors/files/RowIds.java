package dev.skymargin.connectors.files;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.skymargin.schemas.Movement;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Gives a movement with no id and no callsign an id from its content and its rank among equal rows.
 * All of them then count, and loading the file twice changes nothing.
 */
final class RowIds {
  /** Marks an id that holds for one day, callsign and operation, as a row's number does. */
  static final String SERIAL = "row:";

  /** Ids are stored, so this list is a format: a field that is added to the schema stays out. */
  private static final List<String> FIELDS =
      List.of("operation airport runway type class mtow_kg cargo route".split(" "));

  private final LongIntHashMap seen = new LongIntHashMap();

  /** {@code always} where its callsign and time do not tell it from another. */
  void complete(Movement movement, boolean always) {
    if (movement.getId() != null || (movement.getCallsign() != null && !always)) {
      return;
    }
    StringBuilder content = new StringBuilder().append(movement.getTime().toEpochMilli());
    for (String field : FIELDS) {
      Object value = movement.get(field);
      value = value instanceof Double mass ? Long.toString(Math.round(mass)) : value;
      content.append('\n').append(Objects.toString(value, "").toUpperCase(Locale.ROOT));
    }
    String callsign = movement.getCallsign();
    long digest = digest(content + (callsign == null ? "" : "\n" + callsign));
    // Cancellations are ranked apart, so that the first cancels the first.
    int rank = seen.addTo(movement.getCancelled() ? ~digest : digest, 1);
    movement.setId("row-" + HexFormat.of().toHexDigits(digest) + "-" + rank);
  }

  static long digest(String content) {
    return ByteBuffer.wrap(DigestUtils.sha256(content)).getLong();
  }
}
