package dev.skymargin.streams.topology;

import dev.skymargin.engine.monitor.Assessments;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;

/**
 * The notice that a site's journal is held up, so that its last assessment is not current. It lies
 * on the latest topic under a key of its own until the hold ends. It is no part of the site's
 * record, as a replay could not give it. Its time is that since which the oldest record has waited.
 */
public final class Hold {
  private Hold() {}

  /** No site has such an id. */
  public static String keyOf(String siteId) {
    return siteId + "/held";
  }

  public static boolean isKey(String key) {
    return key.endsWith(keyOf(""));
  }

  /** False where the site is only slow, and will catch up by itself. */
  public static boolean isFailure(Assessment notice) {
    return !notice.getInterim();
  }

  static Assessment notice(String siteId, String reason, boolean failure, Backlog backlog) {
    Assessment notice = Assessments.blank(siteId, reason);
    notice.setStale(true);
    notice.setInterim(!failure);
    notice.setWaitingRecords(backlog.records());
    notice.setAsOf(backlog.isEmpty() ? null : Instant.ofEpochMilli(backlog.sinceMs()));
    return notice;
  }
}
