package dev.skymargin.app.kafka;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * The live sites that a load reaches besides its own. They must not be judged on half of it either,
 * so each gets one marker before its first record and one at the end, straight into its journal.
 */
final class OtherClaimants {
  /** A look at a position costs one at each site, and the tracker needs many to find anything. */
  private static final int POSITIONS_A_LOOK = 32;

  private final InputProducer producer;
  private final String load;
  private final List<String> told = new ArrayList<>();
  private SiteDirectory untold;
  private long positions;

  OtherClaimants(InputProducer producer, String load, String ownId, Collection<SiteListing> sites) {
    this.producer = producer;
    this.load = load;
    untold =
        new SiteDirectory(
            sites.stream()
                .filter(site -> site.getIdleTickMs() != null && !site.getSite().equals(ownId))
                .toList());
  }

  /** Call it before the record is sent. */
  void prepareFor(SpecificRecord record) {
    if (untold.all().isEmpty()
        || (record instanceof SurveillancePosition && positions++ % POSITIONS_A_LOOK > 0)) {
      return;
    }
    List<String> reached = untold.claimants(record).stream().map(SiteListing::getSite).toList();
    if (!reached.isEmpty()) {
      mark(reached, LoadStage.BEGIN);
      told.addAll(reached);
      untold =
          new SiteDirectory(
              untold.all().stream().filter(site -> !reached.contains(site.getSite())).toList());
    }
  }

  /** Call it once the journal has all of the load. */
  void end() {
    mark(told, LoadStage.END);
  }

  private void mark(List<String> siteIds, LoadStage stage) {
    for (String id : siteIds) {
      JournalEntry entry = Entries.of(id, Instant.now(), new LoadMarker(stage, 0));
      entry.setLoad(load);
      producer.send(Topics.JOURNAL, id, entry, Origin.NONE);
    }
    producer.flush();
  }
}
