package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.ComparisonText;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.ReadingText;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.NoSuchMoment;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.replay.Comparison;
import dev.skymargin.engine.replay.Integrity;
import dev.skymargin.engine.replay.Published;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.site.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Recompute a site's figures from its journal. Writes to no topic.")
final class ReplayCommand extends Subcommand {
  @Mixin RecordOptions source = new RecordOptions();

  @Option(
      names = "--verify",
      description =
          "Compare every assessment and alert with what was published. Exit with 1 unless all"
              + " match.")
  boolean verify;

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "The figures that stood then, from what was known then.")
  @Nullable String asOf;

  @Option(
      names = "--hindsight",
      description = "With --as-of: from all that is known now, late records included.")
  boolean hindsight;

  @Option(
      names = "--with",
      paramLabel = "SITE",
      description = "Rerun the traffic under another site file, and show the differences.")
  @Nullable Path otherSite;

  @Mixin FigureOptions figures = new FigureOptions();

  @Override
  public Integer call() throws IOException {
    if (hindsight && asOf == null) {
      throw wrongCall("--hindsight needs --as-of");
    }
    if (asOf != null) {
      time("--as-of", asOf, ZoneOffset.UTC);
    }
    Site other = otherSite == null ? null : readSite(otherSite);
    return source.use(this, record -> replay(record, other));
  }

  private int replay(RecordFile record, @Nullable Site other) {
    if (verify || source.evidence.namesKeys()) {
      Verification result = source.evidence.verify(record);
      boolean alone = asOf == null && other == null;
      VerificationText.print(
          record.siteId(), result, alone ? figures.format : Format.TABLE, alone ? out() : err());
      if (alone || result.outcome() != Verification.Outcome.VERIFIED) {
        return result.outcome() == Verification.Outcome.VERIFIED ? 0 : 1;
      }
    } else {
      Integrity.of(record, source.evidence.keptHash).require(record);
    }
    Past past = new Past(record);
    Instant time = asOf == null ? null : RecordOptions.time(this, "--as-of", asOf, past);
    if (time != null && time.isAfter(Instant.now())) {
      throw wrongCall("--as-of " + asOf + " is in the future; `skymargin project` looks ahead");
    }
    if (other == null) {
      Reading reading = Freshness.shown(Published.inItsWords(record, read(past, time)), time);
      ReadingText.print(
          reading, Published.openAlerts(record, reading, time), figures.format, figures.all, out());
      if (figures.format == Format.CSV) {
        ReadingText.basis(reading).forEach(this::note);
      }
      return figures.exitCode(List.of(reading.assessment()));
    }
    Reading recorded = Freshness.shown(read(past.rerun(null), time), time);
    checkSameTraffic(recorded.site(), other);
    Reading changed = Freshness.shown(read(past.rerun(other), time), time);
    ComparisonText.print(Comparison.of(recorded, changed), figures.format, figures.all, out());
    return figures.exitCode(List.of(changed.assessment()));
  }

  private Reading read(Past past, @Nullable Instant time) {
    try {
      return time == null ? past.latest() : hindsight ? past.knownNow(time) : past.asKnown(time);
    } catch (NoSuchMoment none) {
      throw new Failure(
          String.valueOf(none.getMessage()),
          none.isKnownNow()
              ? "--hindsight uses the history that was loaded since."
              : "Choose another --as-of.",
          none);
    }
  }

  private void checkSameTraffic(@Nullable Site recorded, Site other) {
    if (recorded == null) {
      return;
    }
    List<String> dropped = claimsBeyond(recorded, other);
    if (dropped.size() == recorded.claims().size()) {
      throw new Failure(
          otherSite + " takes none of this record's traffic",
          "The record is that of a site of kind "
              + recorded.kind().name()
              + ", for "
              + Spelling.list(dropped)
              + ".");
    }
    List<String> unheard = claimsBeyond(other, recorded);
    if (!unheard.isEmpty()) {
      throw new Failure(
          otherSite
              + " also takes the records of "
              + Spelling.list(unheard)
              + ", which this journal never got",
          "Its figures would be too low. Give `skymargin assess` that site and the files of its"
              + " traffic.");
    }
    if (!dropped.isEmpty()) {
      note(
          "Note: the records of "
              + Spelling.list(dropped)
              + " are not those of "
              + otherSite
              + ", and are left out.");
    }
    if (!recorded.scope().accepts().equals(other.scope().accepts())) {
      note(
          "Note: a record that was rejected when it came stays rejected, even if "
              + otherSite
              + " would take it.");
    }
  }

  private static List<String> claimsBeyond(Site one, Site other) {
    return one.scope().claims().stream()
        .filter(claim -> !other.claims().contains(claim))
        .map(claim -> claim.replaceFirst(":", " "))
        .toList();
  }
}
