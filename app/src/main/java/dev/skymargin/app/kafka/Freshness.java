package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Duration;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Keeps the last figures of a monitor that has stopped, or fallen behind, from looking current. */
public final class Freshness {
  /** A live site is assessed at least once a minute. */
  public static final Duration OLDEST = Duration.ofMinutes(3);

  private Freshness() {}

  public static boolean isOutdated(Assessment assessment, Instant now) {
    Instant asOf = assessment.getAsOf();
    return assessment.getClock().equals("live") && asOf != null && now.isAfter(asOf.plus(OLDEST));
  }

  /** Whether the next that was kept says how long this one stood, and not its age. */
  public static boolean isOfThinRecord(Assessment assessment) {

    return assessment.getClock().equals("live")
        && !OldRules.of(assessment.getModelVersion()).keepEveryTick();
  }

  /** When a live site was last watched after one assessment in its record, and up to the next. */
  public static Instant watchedUntil(Assessment assessment, @Nullable Assessment next) {
    Instant asOf = requireNonNull(assessment.getAsOf());
    return next == null || !isOfThinRecord(assessment) || !next.getClock().equals("live")
        ? asOf
        : requireNonNullElse(next.getUnwatchedFrom(), requireNonNullElse(next.getAsOf(), asOf));
  }

  /** The assessment, or a doubted one if it is outdated. */
  public static Assessment checked(Assessment assessment, Instant now) {
    return isOutdated(assessment, now)
        ? doubted(
            assessment,
            "these figures are "
                + Decimals.duration(
                    Duration.between(requireNonNull(assessment.getAsOf()), now).toMillis())
                + " old: the monitor has stopped or is behind")
        : assessment;
  }

  /** As a screen showed it at that time, when the monitor may have been down. */
  public static Reading shown(Reading reading, @Nullable Instant time) {
    return time == null ? reading : reading.with(checked(reading.assessment(), time));
  }

  /** A copy in which all but a BREACH is UNKNOWN. */
  public static Assessment doubted(Assessment original, String reason) {
    Assessment assessment = shallowCopy(original, new Assessment());
    assessment.setFigures(
        original.getFigures().stream()
            .map(figure -> figure.getStatus() == null ? figure : shallowCopy(figure, new Figure()))
            .toList());
    for (Figure figure : assessment.getFigures()) {
      if (figure.getStatus() != null) {
        figure.setStatus(figure.getStatus() == Status.BREACH ? Status.BREACH : Status.UNKNOWN);
        figure.setReason(reason);
      }
    }
    assessment.setStatus(assessment.getStatus() == Status.BREACH ? Status.BREACH : Status.UNKNOWN);
    assessment.setReason(reason);
    assessment.setStale(true);
    return assessment;
  }

  private static <T extends SpecificRecord> T shallowCopy(T original, T copy) {
    original
        .getSchema()
        .getFields()
        .forEach(field -> copy.put(field.pos(), original.get(field.pos())));
    return copy;
  }
}
