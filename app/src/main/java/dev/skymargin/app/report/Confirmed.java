package dev.skymargin.app.report;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.util.ArrayList;
import java.util.List;

/** The report's account of who vouched that an oddity is true, and who took that back. */
final class Confirmed {
  private final List<List<Object>> rows = new ArrayList<>();

  /** Those before the period are listed too, as a confirmation holds until it is taken back. */
  Confirmed(RecordFile record, Assessment closing) {
    record.forEach(
        JournalLine.class,
        line -> {
          JournalEntry entry = line.getEntry();
          Confirmation given = entry == null ? null : entry.getConfirmation();
          if (entry != null && given != null && line.getOffset() <= closing.getJournalOffset()) {
            rows.add(
                List.of(
                    Html.of("<time>%s</time>", Numbers.time(entry.getWrittenAt())),
                    VerdictText.author(given),
                    given.getWithdrawn() ? "took back" : "confirmed",
                    given.getKey(),
                    given.getReason(),
                    line.getOffset()));
          }
        });
  }

  /** Those that one verdict rests on. */
  static void addStanding(Html page, Assessment site) {
    List<Confirmation> standing = VerdictText.confirmations(site);
    if (!standing.isEmpty()) {
      page.add("<h3>Confirmations that this verdict rests on</h3>")
          .table(
              List.of("Oddity", "Confirmed by", "Why it is true"),
              standing.stream()
                  .map(
                      given ->
                          List.<Object>of(
                              given.getKey(), VerdictText.author(given), given.getReason()))
                  .toList());
    }
  }

  void addTo(Html page) {
    if (!rows.isEmpty()) {
      page.add(
              "<section><h2>Oddities that operators confirmed</h2><p class=\"note\">All up to the"
                  + " end of the period, by the wall clock.</p>")
          .table(List.of("Time", "Operator", "Action", "Oddity", "Reason", ">Offset"), rows)
          .add("</section>");
    }
  }
}
