package dev.skymargin.app.server.http;

import dev.skymargin.app.output.Terminal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts each address's wrong tokens, minute by minute. A right token is never held up, as a flood
 * from behind the room's own proxy would then blind the room.
 */
final class WrongTokens {
  static final int MOST_A_MINUTE = 20;
  static final Duration PERIOD = Duration.ofMinutes(1);

  private static final Logger LOG = LoggerFactory.getLogger(WrongTokens.class);

  /** Any more are counted as one, so that memory and the log stay bounded. */
  private static final int MOST_ADDRESSES = 1000;

  private final Map<String, Long> counts = new HashMap<>();
  private Instant since = Instant.MIN;
  private long total;

  /** Counts one, and says whether it is one too many. */
  synchronized boolean floods(String address, Instant now) {
    if (now.isBefore(since) || !now.isBefore(since.plus(PERIOD))) {
      counts.clear();
      since = now;
    }
    total++;
    String source =
        counts.size() < MOST_ADDRESSES || counts.containsKey(address) ? address : "many addresses";
    long count = counts.merge(source, 1L, Long::sum);
    if (count == MOST_A_MINUTE + 1) {
      LOG.warn(
          "Over {} wrong tokens came from {} in a minute", MOST_A_MINUTE, Terminal.safe(source));
    }
    return count > MOST_A_MINUTE;
  }

  synchronized long total() {
    return total;
  }
}
