package dev.skymargin.app.kafka;

import dev.skymargin.app.Failure;
import dev.skymargin.streams.topology.StreamsSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the open transactions of stream threads that have died. Until then each holds up every
 * reader, and its time-out is long, as a change to a large site is one transaction. Aborting is
 * always safe: the work is done again.
 */
public final class OrphanTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(OrphanTransactions.class);

  /** An ordinary transaction lasts 100 ms. */
  private static final Duration SUSPECT_AFTER = Duration.ofSeconds(2);

  private static final String PROCESS = StreamsSettings.APPLICATION_ID + "-[0-9a-f-]{36}";
  private static final Pattern MEMBER =
      Pattern.compile("(" + PROCESS + ")-StreamThread(-\\d+)-consumer");
  private static final Pattern TRANSACTION = Pattern.compile(PROCESS + "-\\d+");

  private OrphanTransactions() {}

  /** Does nothing where it cannot tell who is alive, or may not: the time-out then applies. */
  public static void abort(Cluster cluster) {
    try {
      List<String> orphans =
          cluster
              .await(
                  cluster
                      .admin()
                      .listTransactions(
                          new ListTransactionsOptions()
                              .filterStates(List.of(TransactionState.ONGOING))
                              .filterOnDuration(SUSPECT_AFTER.toMillis()))
                      .all())
              .stream()
              .map(TransactionListing::transactionalId)
              .filter(id -> TRANSACTION.matcher(id).matches())
              .collect(Collectors.toCollection(ArrayList::new));
      if (orphans.isEmpty()) {
        return;
      }
      for (MemberDescription member : new MonitorGroup(cluster).members()) {
        Matcher thread = MEMBER.matcher(member.clientId());
        if (!thread.matches()) {
          return;
        }
        orphans.remove(thread.group(1) + thread.group(2));
      }
      cluster.await(cluster.admin().fenceProducers(orphans).all());
    } catch (Failure e) {
      LOG.debug("Open transactions were not checked", e);
    }
  }
}
