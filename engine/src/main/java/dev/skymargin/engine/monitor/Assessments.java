package dev.skymargin.engine.monitor;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where every assessment starts from. */
public final class Assessments {
  private Assessments() {}

  /** UNKNOWN, with no figures, of a site of which only the id is known. */
  public static Assessment blank(String siteId, @Nullable String reason) {
    Assessment assessment = new Assessment();
    assessment.setSite(siteId);
    assessment.setKind("unknown");
    assessment.setClock("events");
    assessment.setStatus(Status.UNKNOWN);
    assessment.setReason(reason);
    assessment.setAlertOn(List.of());
    assessment.setFigures(List.of());
    assessment.setMix(List.of());
    assessment.setWarnings(List.of());
    assessment.setSiteVersion("");
    assessment.setModelVersion(Rules.NEWEST.number());
    assessment.setJournalOffset(-1);
    assessment.setJournalHash("");
    return assessment;
  }
}
