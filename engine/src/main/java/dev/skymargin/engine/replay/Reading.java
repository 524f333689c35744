package dev.skymargin.engine.replay;

import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A site's figures at one moment, recomputed from its record.
 *
 * @param site the version that they were computed under, or null if none was in force
 * @param appliedAt when the journal took the version that was in force then
 * @param alerts all that were raised on the way
 * @param openAlerts the operators' list then. Null where nobody saw these alerts: with hindsight,
 *     under another site file, or inside recorded traffic
 */
public record Reading(
    Assessment assessment,
    @Nullable Site site,
    @Nullable Instant appliedAt,
    Basis basis,
    List<Alert> alerts,
    @Nullable List<OpenAlert> openAlerts) {}
