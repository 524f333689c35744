package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalLine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays an intact journal, and holds all but the prose against what was published. */
final class Verifier implements SiteMonitor.Output, AutoCloseable {
  private static final int MOST_DIFFERENCES = 20;

  private final RecordFile record;
  private final RecordFile.Rows<Assessment> publishedAssessments;
  private final Deque<Alert> publishedAlerts = new ArrayDeque<>();
  private final List<Alert> replayedAlerts = new ArrayList<>();
  private final Set<Long> passedInRecord = new HashSet<>();
  private final List<String> differences = new ArrayList<>();

  private Prose prose = Prose.NONE;
  private long assessments;
  private long alerts;

  private boolean mismatch;

  Verifier(RecordFile record, List<Alert> alerts) {
    this.record = record;
    publishedAlerts.addAll(alerts);
    publishedAssessments = record.rows(Assessment.class);
  }

  Verification run(
      Integrity journal, Supplier<Signatures> signatureCheck, DoubleConsumer progress) {
    CompletableFuture<Signatures> checking = null;
    long replayed = 0;
    Stretch later = journal.fromLaterRelease();
    long endOffset = later == null ? Long.MAX_VALUE : later.firstOffset();
    SiteMonitor monitor =
        new SiteMonitor(record.siteId(), WriteBehind.inMemory(), Sites::parse, this);
    try (RecordFile.Rows<JournalLine> lines = record.rows(JournalLine.class)) {
      for (JournalLine line = lines.take();
          line != null && line.getOffset() < endOffset && !mismatch;
          line = lines.take()) {
        RecordFile.apply(line, monitor);
        progress.accept((double) ++replayed / journal.entries());
        if (replayed == journal.entries() / 2) {
          // A year's signatures take seconds of the second core, which the compiler has had so far.
          checking = CompletableFuture.supplyAsync(signatureCheck);
        }
      }
    }
    passUnreplayed(endOffset);
    compareAlerts(endOffset - 1);
    Signatures signatures = checking == null ? signatureCheck.get() : checking.join();
    Verification.Outcome outcome = outcome(later, signatures);
    Stream.of(signatures.problem(), later == null ? signatures.distrust() : null)
        .filter(Objects::nonNull)
        .forEach(differences::add);
    return new Verification(
        outcome, journal, assessments, alerts, List.copyOf(differences), signatures);
  }

  @Override
  public boolean looksAt(long offset) {
    passUnreplayed(offset);
    Assessment published = publishedAssessments.peek();
    return published != null && published.getJournalOffset() == offset;
  }

  @Override
  public Assessment worded(Assessment replayed) {
    // Words decide what is kept only under older rules.
    if (!OldRules.of(replayed.getModelVersion()).countWarnings()) {
      return replayed;
    }
    if (looksAt(replayed.getJournalOffset())) {
      prose = Prose.of(requireNonNull(publishedAssessments.peek()), List.of());
    }
    return prose.restore(replayed);
  }

  @Override
  public void alert(Alert alert) {
    replayedAlerts.add(alert);
  }

  @Override
  public void assessment(Assessment replayed) {
    long offset = replayed.getJournalOffset();
    passUnreplayed(offset);
    Assessment published = publishedAssessments.peek();
    if (published == null || published.getJournalOffset() != offset) {
      differ(describe(replayed), List.of("the journal gives it, but it was not published"));
    } else {
      publishedAssessments.take();

      assessments += differ(describe(published), Differences.between(published, replayed)) ? 0 : 1;
    }
    compareAlerts(offset);
  }

  /** It may be in the record: as a peak, or as its end. */
  @Override
  public void passing(Assessment replayed) {
    if (looksAt(replayed.getJournalOffset())) {
      passedInRecord.add(replayed.getJournalOffset());
      assessment(replayed);
    }
  }

  @Override
  public void peak(Assessment replayed) {
    if (!passedInRecord.remove(replayed.getJournalOffset())) {
      differ(describe(replayed), List.of("the journal gives it, but it was not published"));
    }
  }

  @Override
  public void close() {
    publishedAssessments.close();
  }

  private Verification.Outcome outcome(@Nullable Stretch later, Signatures signatures) {
    if (mismatch) {
      return Verification.Outcome.MISMATCH;
    }
    if (signatures.problem() != null) {
      return Verification.Outcome.ALTERED;
    }
    if (later != null) {
      return Verification.Outcome.OTHER_MODEL;
    }
    return signatures.distrust() != null
        ? Verification.Outcome.UNTRUSTED
        : Verification.Outcome.VERIFIED;
  }

  private void passUnreplayed(long beforeOffset) {
    for (Assessment next = publishedAssessments.peek();
        next != null && next.getJournalOffset() < beforeOffset && !mismatch;
        next = publishedAssessments.peek()) {
      differ(describe(next), List.of("it was published, but the journal does not give it"));
      publishedAssessments.take();
    }
  }

  private void compareAlerts(long upToOffset) {
    for (Alert replayed : replayedAlerts) {
      Alert published = publishedAlerts.peek();
      if (published == null || published.getJournalOffset() > upToOffset) {
        differ(describe(replayed), List.of("the journal gives it, but it was not published"));
      } else {
        publishedAlerts.pop();
        alerts += differ(describe(published), Differences.between(published, replayed)) ? 0 : 1;
      }
    }
    replayedAlerts.clear();
    while (!publishedAlerts.isEmpty() && publishedAlerts.peek().getJournalOffset() <= upToOffset) {
      differ(
          describe(publishedAlerts.pop()),
          List.of("it was published, but the journal does not give it"));
    }
  }

  /** False for a match. After a mismatch nothing counts. */
  private boolean differ(String what, List<String> how) {
    if (!how.isEmpty() && !mismatch) {

      how.stream().limit(MOST_DIFFERENCES).forEach(each -> differences.add(what + ": " + each));
      mismatch = true;
    }
    return mismatch;
  }

  private static String describe(Assessment assessment) {
    return "assessment at offset "
        + assessment.getJournalOffset()
        + (assessment.getAsOf() == null ? "" : ", as of " + assessment.getAsOf());
  }

  private static String describe(Alert alert) {
    return alert.getStatus()
        + " alert on "
        + FigureValues.key(alert.getName(), alert.getSubject())
        + " at offset "
        + alert.getJournalOffset();
  }
}
