package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.CausesText;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.past.NoSuchMoment;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "causes",
    description = "Say why a figure changed between two times, from files or from a running site.")
final class CausesCommand extends Subcommand {
  @Mixin SiteOrId start = new SiteOrId();

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "The earlier time, in the site's own time.")
  String from = "";

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The later time. Default: that of the latest figures.")
  @Nullable String to;

  @Option(
      names = "--figure",
      split = ",",
      paramLabel = "NAME",
      description = "Figures with a limit, such as individual-risk/school. Default: the tightest.")
  List<String> figures = List.of();

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Override
  public Integer call() throws IOException {
    if (!start.files.isEmpty()) {
      requireNoPipe(start.files, "the traffic is read for each of the two times");
      Site site = readSite(Path.of(start.site));
      Instant first = time("--from", from, site.timeZone().inJava());
      if (to != null) {
        time("--to", to, site.timeZone().inJava());
      }
      Causes.Moment later = new Causes.Moment(site, assess(site, start.files, to));
      requireBefore(first, later);
      try (SiteFiles opened = new SiteFiles(site, start.files)) {
        return print(
            new Causes.Moment(
                site,
                LoadResult.of(opened, offline(site, from), new ProgressLine(err())).assessment()),
            later);
      }
    }
    if (!start.site.matches("[a-z0-9-]+")) {
      throw wrongCall(
          "give the traffic's FILE after a site file, or the id of a running site alone");
    }
    RecordOptions journal = new RecordOptions();
    journal.siteId = start.site;
    journal.clusterOptions = start.clusterOptions;
    return journal.use(this, record -> inPast(new Past(record)));
  }

  private int inPast(Past past) {
    Instant first = RecordOptions.time(this, "--from", from, past);
    Instant last = to == null ? null : RecordOptions.time(this, "--to", to, past);
    if (last != null && last.isAfter(Instant.now())) {
      throw wrongCall("--to " + to + " is in the future; `skymargin project` looks ahead");
    }
    try {
      Causes.Moment later = Causes.Moment.of(last == null ? past.latest() : past.inHistory(last));
      if (later == null) {
        throw new Failure(start.site + " had been removed by then", "Give an earlier --to.");
      }
      requireBefore(first, later);
      return print(Causes.Moment.of(past.inHistory(first)), later);
    } catch (NoSuchMoment none) {
      throw new Failure(String.valueOf(none.getMessage()), "Choose other times.", none);
    }
  }

  private void requireBefore(Instant first, Causes.Moment later) {
    Instant last = later.assessment().getAsOf();
    if (last != null && !first.isBefore(last)) {
      throw wrongCall("--from must be before the later figures, which are of " + last);
    }
  }

  private int print(Causes.@Nullable Moment earlier, Causes.Moment later) {
    List<Figure> judged =
        Verdicts.judged(later.assessment()).filter(figure -> figure.getValue() != null).toList();
    List<String> labels =
        judged.stream()
            .map(figure -> FigureValues.key(figure.getName(), figure.getSubject()))
            .toList();
    if (judged.isEmpty()) {
      throw new Failure(
          "no figure with a limit has a value then",
          "Give the site a limit, or give a later --to.");
    }
    List<Explanation> explanations = new ArrayList<>();
    for (String label : figures.isEmpty() ? labels.subList(0, 1) : figures) {
      if (!labels.contains(label)) {
        throw wrongCall(
            "this site judges no figure '" + label + "'; " + Spelling.hint(label, labels));
      }
      explanations.add(
          Causes.between(earlier, later, label, judged.get(labels.indexOf(label)).getWindow()));
    }
    CausesText.print(explanations, format, out());
    return 0;
  }
}
