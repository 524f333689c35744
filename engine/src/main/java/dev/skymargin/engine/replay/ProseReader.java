package dev.skymargin.engine.replay;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor over the words of an intact record, to be moved along with its journal. */
public final class ProseReader implements AutoCloseable {
  private final RecordFile.Rows<Assessment> assessments;
  private final RecordFile.Rows<Alert> alerts;

  public ProseReader(RecordFile record) {
    assessments = record.rows(Assessment.class);
    alerts = record.rows(Alert.class);
  }

  /** Takes the offset of every line in turn. Null where nothing was published. */
  public @Nullable Prose at(long offset) {
    Assessment assessment = assessments.peek();
    if (assessment == null || assessment.getJournalOffset() != offset) {
      return null;
    }
    assessments.take();
    List<Alert> raised = new ArrayList<>();
    for (Alert next = alerts.peek();
        next != null && next.getJournalOffset() <= offset;
        next = alerts.peek()) {
      raised.add(alerts.take());
    }
    return Prose.of(assessment, raised);
  }

  @Override
  public void close() {
    assessments.close();
    alerts.close();
  }
}
