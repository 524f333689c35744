package dev.skymargin.connectors.feeds;

import org.jspecify.annotations.Nullable;

/** How a feed fares. In any Connect worker it is the MBean dev.skymargin:type=Feed,name=NAME. */
public interface FeedMXBean {
  /** Records passed to Kafka Connect since the feed started. */
  long getRecords();

  /** Sound messages with no new position. */
  long getSkipped();

  /** Messages, rows and files that could not be read. */
  long getUndecodable();

  /** Records that came faster than Kafka took them, from a sender that cannot be made to wait. */
  long getDropped();

  /** How often a connection or a request has failed. */
  long getFailures();

  /** When the last record came, in milliseconds since 1970, or null. */
  @Nullable Long getLastRecordMs();

  /** Why the source cannot be reached now, or null. */
  @Nullable String getProblem();

  /** Why the last undecodable message was, or null. */
  @Nullable String getLastUndecodable();
}
