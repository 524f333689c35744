package dev.skymargin.app.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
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

/** The report's account of what is in doubt, and of who vouched for the traffic. */
final class DoubtSection {
  private static final double LEFT = 58;
  private static final double WIDTH = 400;
  private static final double TOP = 12;
  private static final double HEIGHT = 110;

  private final Assessment closing;
  private final List<List<Object>> confirmations = new ArrayList<>();
  private long otherCounts;

  /** Earlier confirmations are listed too, as the windows of the period rest on them. */
  DoubtSection(RecordFile record, Assessment closing) {
    this.closing = closing;
    record.forEach(
        JournalLine.class,
        line -> {
          JournalEntry entry = line.getEntry();
          ExpectedCount count = entry == null ? null : entry.getExpected();
          if (entry != null && count != null && line.getOffset() <= closing.getJournalOffset()) {
            Authorship by = entry.getConfirmedBy();
            if (by == null) {
              otherCounts++;
            } else {
              confirmations.add(
                  List.of(
                      time(entry.getWrittenAt()),
                      AlertText.name(by),
                      Html.of("%s to %s", time(count.getFrom()), time(count.getTo())),
                      count.getRoute() == null
                          ? Numbers.counted(count.getExpected(), "movement")
                          : Numbers.counted(count.getExpected(), "flight")
                              + " on "
                              + count.getRoute(),
                      by.getReason(),
                      line.getOffset()));
            }
          }
        });
  }

  void addTo(Html page) {
    page.add("<section class=\"doubts\"><h2>What is in doubt</h2>");
    if (closing.getDoubts() == null) {
      page.add(
          "<p>Model version %s did not test for missing traffic, so these figures have no"
              + " bounds.</p></section>",
          closing.getModelVersion());
      return;
    }
    Glossary glossary = new Glossary(closing.getKind());
    page.add("<p class=\"note\">Bound: %s</p>", requireNonNull(glossary.term("bound")).meaning());
    List<Doubt> doubts = Doubts.alerting(closing);
    if (doubts.isEmpty()) {
      page.add("<p>Nothing was in doubt as of %s.</p>", Numbers.time(closing.getAsOf()));
    } else {
      page.table(
          List.of("Doubt", "Window", "Period", ">Amount", "What may be wrong, and what settles it"),
          doubts.stream()
              .<List<Object>>map(
                  doubt ->
                      List.of(
                          doubt.getKind(),
                          doubt.getWindow(),
                          period(doubt),
                          amount(doubt),
                          explanation(doubt)))
              .toList());
    }
    addDays(page);
    addConfirmations(page);
    page.add("</section>");
  }

  /** One in the site file is of no time. */
  private static Html.Safe period(Doubt doubt) {
    return doubt.getFrom().equals(doubt.getTo()) && doubt.getFigures() != null
        ? Html.of("")
        : Html.of("%s to %s", time(doubt.getFrom()), time(doubt.getTo()));
  }

  /** An oddity may have a worse reading, and so a bound, without being a count of anything. */
  private static String amount(Doubt doubt) {
    Double amount = doubt.getAmount();
    if (amount != null) {
      return Numbers.whole(Math.round(amount));
    }
    return doubt.getKey() != null && doubt.getFigures() == null ? "" : "no size";
  }

  private static String explanation(Doubt doubt) {
    List<String> figures = doubt.getFigures();
    return figures == null || figures.isEmpty()
        ? doubt.getReason()
        : doubt.getReason() + ". It leaves no bound on " + String.join(", ", figures);
  }

  private void addDays(Html page) {
    List<DailyTraffic> days = requireNonNullElse(closing.getDays(), List.of());
    if (!days.isEmpty()) {
      page.add(
          "<h3>Traffic by day</h3><p class=\"note\">Solid bars are what was seen, and open bars on"
              + " grey what may be missing. The line is what such a day usually has. Days are those"
              + " of the site's time zone, and the last may be under way.</p><div"
              + " class=\"charts\">");
      days.forEach(each -> draw(page, each));
      page.add("</div>");
    }
  }

  private void addConfirmations(Html page) {
    if (!confirmations.isEmpty()) {
      page.add(
              "<h3>Falls that operators confirmed</h3><p class=\"note\">Each vouched that the"
                  + " traffic which was seen in a period is all there was.</p>")
          .table(
              List.of("Time", "Operator", "Period", "Traffic", "Reason", ">Offset"), confirmations);
    }
    if (otherCounts > 0) {
      page.add(
          "<p>Feeds and files sent %s, which can also settle a doubt. Whatever source they name, no"
              + " operator stands behind them.</p>",
          Numbers.counted(otherCounts, "expected count"));
    }
  }

  private static void draw(Html page, DailyTraffic days) {
    int count = days.getSeen().size();
    int most = 1;
    for (int day = 0; day < count; day++) {
      most =
          Math.max(
              most,
              Math.max(
                  days.getSeen().get(day) + days.getDoubted().get(day),
                  requireNonNullElse(days.getUsual().get(day), 0)));
    }
    String title = days.getSubject() == null ? "Movements" : "Flights on " + days.getSubject();
    page.add(
        "<figure><figcaption><b>%s</b></figcaption><svg viewBox=\"0 0 470 142\" role=\"img\""
            + " aria-label=\"%s by day, seen against usual\">",
        title, title);
    double width = WIDTH / count;
    double scale = HEIGHT / most;
    for (int day = 0; day < count; day++) {
      double x = LEFT + day * width;
      double seen = scale * days.getSeen().get(day);
      double doubted = scale * days.getDoubted().get(day);
      Integer usual = days.getUsual().get(day);
      if (doubted > 0) {
        rectangle(page, "unknown", x, width, 0, HEIGHT);
        rectangle(page, "doubted", x + 0.1 * width, 0.8 * width, seen, doubted);
      }
      rectangle(page, "hour", x + 0.1 * width, 0.8 * width, 0, seen);
      if (usual != null) {
        page.add(
            "<path class=\"usual\" d=\"M%.1f %.1fh%.1f\"/>",
            x, TOP + HEIGHT - scale * usual, width);
      }
    }
    LocalDate first = LocalDate.parse(days.getFirstDay());
    String label = "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\">%s</text>";
    page.add(label, LEFT - 5, TOP + 3, "end", Numbers.whole(most))
        .add(label, LEFT - 5, TOP + HEIGHT + 3, "end", 0)
        .add(label, LEFT, TOP + HEIGHT + 14, "start", first)
        .add(label, LEFT + WIDTH, TOP + HEIGHT + 14, "end", first.plusDays(count - 1))
        .add("</svg></figure>");
  }

  private static void rectangle(
      Html page, String style, double x, double width, double base, double height) {
    page.add(
        "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
        style, x, TOP + HEIGHT - base - height, width, height);
  }

  private static Html.Safe time(Instant time) {
    return Html.of("<time>%s</time>", Numbers.time(time));
  }
}
