package dev.skymargin.app.server.http;

import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/** A site with its figures, now or at a time that a request names. */
final class Moments {
  private final Backend backend;
  private final Turns turns = new Turns("look into the past");

  Moments(Backend backend) {
    this.backend = backend;
  }

  /** As the screens showed it, at the parameter {@code at} or else now. */
  Assessment shown(SiteListing listing, Query query) {
    Instant at = query.time("at");
    Instant now = Instant.now();
    Assessment latest = backend.board().assessment(listing, now);
    if (at == null) {
      return latest;
    }
    Instant time = at.isBefore(now) ? at : now;
    Assessment kept = published(listing, at);
    boolean stood =
        Freshness.isOfThinRecord(kept)
            && latest.getAsOf() != null
            && !Freshness.isOutdated(latest, time)
            && !backend.past().wasUnwatched(listing.getSite(), time);
    return stood ? kept : Freshness.checked(kept, time);
  }

  /** The version that goes with {@link #shown}. */
  Site site(SiteListing listing, Query query, Assessment shown) {
    return query.text("at") == null ? backend.sites().get(listing) : moment(listing, shown).site();
  }

  /** The latest if that is early enough, and else the last that was kept. */
  Assessment published(SiteListing listing, Instant time) {
    Assessment latest = backend.board().published(listing.getSite());
    if (latest != null
        && latest.getAsOf() != null
        && !latest.getAsOf().isAfter(time)
        && Freshness.isOfThinRecord(latest)) {
      return latest;
    }
    return read(() -> backend.past().at(listing.getSite(), time))
        .orElseThrow(() -> missing("nothing was published for this site by " + time));
  }

  Assessment published(Alert alert) {
    return read(() -> backend.past().at(alert))
        .orElseThrow(() -> missing("no assessment came with this alert"));
  }

  Causes.Moment moment(SiteListing listing, Assessment assessment) {
    if (assessment.getSiteVersion().isEmpty()) {
      throw new Refusal(404, "no version of this site was in force then");
    }
    Site running = backend.sites().get(listing);
    return new Causes.Moment(
        turns.take(() -> backend.past().siteOf(assessment, running)), assessment);
  }

  private Optional<Assessment> read(Supplier<Optional<Assessment>> search) {
    // A search from a mark that is not the last would give an earlier moment, which would look
    // right.
    if (!backend.historyIsComplete().getAsBoolean()) {
      throw new Refusal(503, "this copy is still reading the history");
    }
    return turns.take(search);
  }

  private static Refusal missing(String why) {
    return new Refusal(404, why);
  }
}
