package dev.skymargin.engine.past;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A site's figures at one moment, computed from its journal.
 *
 * @param site the version that they were computed under, or null if none was in force
 * @param appliedAt when the journal took the version that was in force then
 * @param alerts those raised on the way. They are all there only after {@link Past#rerun}
 */
public record Reading(
    Assessment assessment,
    Kind kind,
    @Nullable Site site,
    @Nullable Instant appliedAt,
    Basis basis,
    List<Alert> alerts) {

  /** What the figures are. */
  public enum Kind {
    /** Those that the screens showed then. */
    SHOWN,
    /** Those of a time inside recorded traffic, from the loads up to the one that passed it. */
    RECORDED,
    /** Those from all that is known now. */
    HINDSIGHT
  }

  public Reading with(Assessment instead) {
    return new Reading(instead, kind, site, appliedAt, basis, alerts);
  }
}
