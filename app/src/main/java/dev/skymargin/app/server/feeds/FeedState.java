package dev.skymargin.app.server.feeds;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one feed fares. {@link FeedMXBean} explains the counts.
 *
 * @param silent true if a live feed has had no position for a while, whatever the cause
 * @param here whether this copy runs it. The counts are those of the copy that does
 */
public record FeedState(
    String name,
    String type,
    @Nullable String problem,
    boolean silent,
    @Nullable Instant lastRecordAt,
    long records,
    long skipped,
    long undecodable,
    long dropped,
    long failures,
    @Nullable String lastUndecodable,
    boolean here) {}
