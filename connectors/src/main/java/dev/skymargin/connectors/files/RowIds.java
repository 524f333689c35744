package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.schemas.Movement;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Gives a movement with no id and no callsign an id from its content and its rank among equal rows.
 * All of them then count, and loading the file twice changes nothing.
 */
final class RowIds {
  /** Marks an id that holds for one day, callsign and operation, as a row's number does. */
  static final String SERIAL = "row:";

  private final Map<Long, Integer> seen = new HashMap<>();
  private final MessageDigest sha256 = DigestUtils.getSha256Digest();

  /** {@code always} where its callsign and time do not tell it from another. */
  void complete(Movement movement, boolean always) {
    if (movement.getId() != null || (movement.getCallsign() != null && !always)) {
      return;
    }
    // Ids are stored, so this list is a format: a field that is added to the schema stays out of
    // it.
    Double mtowKg = movement.getMtowKg();
    String content =
        Stream.of(
                movement.getTime().toEpochMilli(),
                movement.getOperation(),
                movement.getAirport(),
                movement.getRunway(),
                movement.getType(),
                movement.getClass$(),
                mtowKg == null ? null : Math.round(mtowKg),
                movement.getCargo(),
                movement.getRoute())
            .map(field -> Objects.toString(field, "").toUpperCase(Locale.ROOT))
            .collect(Collectors.joining("\n"));
    long digest =
        digest(movement.getCallsign() == null ? content : content + "\n" + movement.getCallsign());
    // Cancellations are ranked apart, so that the first cancels the first.
    int rank = seen.merge(movement.getCancelled() ? ~digest : digest, 1, Integer::sum);
    movement.setId("row-" + HexFormat.of().toHexDigits(digest) + "-" + rank);
  }

  long digest(String content) {
    return ByteBuffer.wrap(sha256.digest(content.getBytes(UTF_8))).getLong();
  }
}
