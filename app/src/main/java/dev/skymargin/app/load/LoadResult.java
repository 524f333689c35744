package dev.skymargin.app.load;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Receipt;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A finished load: the figures, with this load's own counts in them, how its files were understood,
 * and the lines that sum it up.
 */
public record LoadResult(Assessment assessment, List<String> account, List<String> summary) {
  /** Reads the files into a destination, and waits for the figures. */
  public static LoadResult of(SiteFiles files, Destination destination, ProgressLine progress) {
    try (progress) {
      LoadReport report = new LoadReport();
      try {
        files.readInto(destination, report, progress);
      } catch (FileException e) {
        destination.abandon();
        throw e;
      }
      Receipt receipt = destination.finish();
      Assessment assessment = receipt.getAssessment();
      if (assessment == null) {
        throw new Failure("the site was removed during the load", "Load it again.");
      }
      assessment.setRejected(receipt.getRejected());
      Set<String> confirmed =
          Stream.ofNullable(assessment.getConfirmations())
              .flatMap(List::stream)
              .map(Confirmation::getKey)
              .collect(Collectors.toSet());
      assessment.setWarnings(
          Stream.concat(
                  assessment.getWarnings().stream(), report.warnings(receipt, confirmed).stream())
              .toList());
      assessment.setTooOld(receipt.getTooOld());
      return new LoadResult(
          assessment,
          report.account(),
          report.lines(receipt, assessment.getClock().equals("live")));
    }
  }
}
