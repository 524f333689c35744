package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.DailyTraffic;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** The report's account of what is in doubt, and of who vouched for the traffic. */
final class DoubtSection {
  private static final double LEFT = 60;
  private static final double WIDTH = Drawing.COLUMN - LEFT - 6;
  private static final double TOP = 12;
  private static final double HEIGHT = 90;

  /** {@code unbounded} names the figures on which it leaves no bound. */
  record Row(Doubt doubt, boolean hasPeriod, String amount, String unbounded) {}

  record Fall(
      Instant at,
      String operator,
      ExpectedCount count,
      String traffic,
      String reason,
      long offset) {}

  record Days(String title, Drawing drawing) {}

  final List<Fall> falls = new ArrayList<>();
  private final Assessment site;
  private final String noun;
  private long counts;

  /** For figures from files, which have no operators. */
  DoubtSection(Assessment closing) {
    site = closing;
    noun = Sites.pages(closing.getKind()).trafficNoun();
  }

  /** Earlier confirmations are listed too, as the windows of the period rest on them. */
  DoubtSection(RecordFile record, Assessment closing) {
    this(closing);
    record.forEach(
        JournalLine.class,
        line -> {
          JournalEntry entry = line.getEntry();
          ExpectedCount count = entry == null ? null : entry.getExpected();
          if (entry != null && count != null && line.getOffset() <= closing.getJournalOffset()) {
            counts++;
            Authorship by = entry.getConfirmedBy();
            if (by != null) {
              falls.add(
                  new Fall(
                      entry.getWrittenAt(),
                      AlertText.name(by),
                      count,
                      Numbers.counted(count.getExpected(), noun),
                      by.getReason(),
                      line.getOffset()));
            }
          }
        });
  }

  boolean tested() {
    return site.getDoubts() != null;
  }

  String meaningOfBound() {
    return requireNonNull(new Glossary(site.getKind()).term("bound")).meaning();
  }

  /** Those that no operator stands behind. */
  String otherCounts() {
    return counts == falls.size() ? "" : Numbers.counted(counts - falls.size(), "expected count");
  }

  List<Row> doubts() {
    return Doubts.alerting(site).stream().map(DoubtSection::row).toList();
  }

  List<Days> days() {
    return requireNonNullElse(site.getDays(), List.<DailyTraffic>of()).stream()
        .map(this::draw)
        .toList();
  }

  private static Row row(Doubt doubt) {
    List<String> figures = doubt.getFigures();
    Double amount = doubt.getAmount();
    // An oddity may have a worse reading, and so a bound, without being a count of anything.
    String noAmount = doubt.getKey() != null && figures == null ? "" : "no size";
    return new Row(
        doubt,
        // One in the site file is of no time.
        figures == null || !doubt.getFrom().equals(doubt.getTo()),
        amount == null ? noAmount : Numbers.whole(Math.round(amount)),
        figures == null ? "" : String.join(", ", figures));
  }

  private Days draw(DailyTraffic days) {
    int count = days.getSeen().size();
    int most = 1;
    for (int day = 0; day < count; day++) {
      most = Math.max(most, days.getSeen().get(day) + days.getDoubted().get(day));
      most = Math.max(most, requireNonNullElse(days.getUsual().get(day), 0));
    }
    String title =
        StringUtils.capitalize(noun)
            + "s"
            + (days.getSubject() == null ? "" : " on " + days.getSubject());
    Drawing svg =
        new Drawing(Drawing.COLUMN, TOP + HEIGHT + 20, title + " by day, seen against usual");
    double width = WIDTH / count;
    double scale = HEIGHT / most;
    double bottom = TOP + HEIGHT;
    for (int day = 0; day < count; day++) {
      double x = LEFT + day * width;
      double seen = scale * days.getSeen().get(day);
      double doubted = scale * days.getDoubted().get(day);
      Integer usual = days.getUsual().get(day);
      if (doubted > 0) {
        svg.rectangle("unknown", x, TOP, width, HEIGHT);
        svg.rectangle("doubted", x + 0.1 * width, bottom - seen - doubted, 0.8 * width, doubted);
      }
      svg.rectangle("column", x + 0.1 * width, bottom - seen, 0.8 * width, seen);
      if (usual != null) {
        svg.line("usual", x, bottom - scale * usual, x + width, bottom - scale * usual);
      }
    }
    LocalDate first = LocalDate.parse(days.getFirstDay());
    svg.text(LEFT - 5, TOP + 3, "end", Numbers.whole(most));
    svg.text(LEFT - 5, bottom + 3, "end", "0");
    svg.text(LEFT, bottom + 16, "start", first.toString());
    svg.text(LEFT + WIDTH, bottom + 16, "end", first.plusDays(count - 1).toString());
    return new Days(title, svg);
  }
}
