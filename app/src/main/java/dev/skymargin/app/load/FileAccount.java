package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.connectors.files.TrafficFile.Understanding;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.FileSummary;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Inputs;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** A few lines on how a file was understood. Files of one form share them. */
final class FileAccount implements FileSummary {
  private static final int MOST_TITLES = 12;

  private final TrafficFile file;
  private final Map<String, Long> asides = new LinkedHashMap<>();
  private final Map<String, Long> amounts = new LinkedHashMap<>();
  private int files = 1;
  private long rows;
  private long firstMs = Long.MAX_VALUE;
  private long lastMs = Long.MIN_VALUE;

  FileAccount(TrafficFile file) {
    this.file = file;
  }

  void row() {
    rows++;
  }

  @Override
  public void aside(String why) {
    asides.merge(why, 1L, Long::sum);
  }

  void used(SpecificRecord record) {
    Inputs.of(record).summarise(record, this);
  }

  @Override
  public void spans(EventTime time) {
    firstMs = Math.min(firstMs, time.fromMs());
    lastMs = Math.max(lastMs, time.toMs());
  }

  @Override
  public void counts(String noun, long amount) {
    amounts.merge(noun, amount, Long::sum);
  }

  /** Takes in another file's account, if that file was understood in the same way. */
  boolean absorb(FileAccount other) {
    Understanding ours = file.understanding();
    Understanding theirs = other.file.understanding();
    Input input = Inputs.on(file.kind().topic());
    // A later file of counts may give an earlier one's sums again.
    if (file.kind() != other.file.kind()
        || (input.isTraffic() && input.isOfPeriods())
        || !List.of(ours.form(), ours.columns(), ours.unread())
            .equals(List.of(theirs.form(), theirs.columns(), theirs.unread()))) {
      return false;
    }
    files += other.files;
    rows += other.rows;
    firstMs = Math.min(firstMs, other.firstMs);
    lastMs = Math.max(lastMs, other.lastMs);
    other.amounts.forEach(this::counts);
    other.asides.forEach((why, count) -> asides.merge(why, count, Long::sum));
    return true;
  }

  Trial.Count count() {
    boolean dated = firstMs <= lastMs;
    return new Trial.Count(
        TrafficFile.words(file.kind()),
        Stream.concat(
                Stream.of(file.understanding().form()), file.understanding().remarks().stream())
            .filter(text -> !text.isEmpty())
            .toList(),
        rows,
        amounts,
        dated ? Instant.ofEpochMilli(firstMs) : null,
        dated ? Instant.ofEpochMilli(lastMs) : null,
        asides);
  }

  List<String> lines() {
    Understanding account = file.understanding();
    List<String> lines = new ArrayList<>();
    lines.add(
        file.name()
            + (files > 1 ? " and " + (files - 1) + " more" : "")
            + ": "
            + TrafficFile.words(file.kind())
            + count().remarks().stream().map(text -> "; " + text).collect(Collectors.joining()));
    add(lines, "columns", account.columns());
    add(
        lines,
        "period",
        firstMs > lastMs
            ? List.of()
            : List.of(
                Numbers.time(Instant.ofEpochMilli(firstMs))
                    + " to "
                    + Numbers.time(Instant.ofEpochMilli(lastMs))
                    + inAll()));
    List<String> unread = account.unread();
    add(
        lines,
        "not read",
        unread.size() <= MOST_TITLES
            ? unread
            : List.of(
                String.join(", ", unread.subList(0, MOST_TITLES))
                    + " and "
                    + (unread.size() - MOST_TITLES)
                    + " more"));
    add(
        lines,
        "left aside",
        asides.entrySet().stream()
            .map(
                each ->
                    Numbers.whole(each.getValue())
                        + " of "
                        + Numbers.counted(rows, "row")
                        + " "
                        + each.getKey())
            .toList());
    return lines;
  }

  private String inAll() {
    return amounts.values().stream().allMatch(amount -> amount == 0)
        ? ""
        : amounts.entrySet().stream()
            .map(each -> Numbers.counted(each.getValue(), each.getKey()))
            .collect(Collectors.joining(" and ", ", with ", ""));
  }

  private static void add(List<String> lines, String label, List<String> items) {
    if (!items.isEmpty()) {
      lines.add(String.format(Locale.ROOT, "  %-11s %s", label + ":", String.join(", ", items)));
    }
  }
}
