package dev.skymargin.engine.monitor;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.List;

/** Gives out a monitor's alerts and assessments in the order of the journal. */
final class OutputQueue {
  private final SiteMonitor.Output output;
  private final Progress progress;
  private final Recorder recorder;

  /** They wait for their assessment, as a peak from before them may have to go first. */
  private final List<Alert> alerts = new ArrayList<>();

  OutputQueue(SiteMonitor.Output output, Progress progress, Recorder recorder) {
    this.output = output;
    this.progress = progress;
    this.recorder = recorder;
  }

  void add(Alert alert) {
    alerts.add(alert);
  }

  boolean hasAlerts() {
    return !alerts.isEmpty();
  }

  /** {@code mayPass} is true for the assessment of a live clock's tick. */
  void send(Assessment computed, boolean mayPass) {
    Assessment assessment = output.worded(computed);
    if (!progress.rules.old().keepEveryTick()) {
      if (mayPass && alerts.isEmpty() && recorder.letsPass(assessment)) {
        output.passing(assessment);
        return;
      }
      recorder.keep(assessment).forEach(output::peak);
    }
    alerts.forEach(output::alert);
    alerts.clear();
    output.assessment(assessment);
  }
}
