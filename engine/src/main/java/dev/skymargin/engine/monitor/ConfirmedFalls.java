package dev.skymargin.engine.monitor;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.ConfirmedFall;
import dev.skymargin.schemas.JournalEntry;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Who stands behind each fall that an operator confirmed. Its count is kept with the traffic. */
final class ConfirmedFalls {
  private final Table table;
  private final NavigableSet<ConfirmedFall> falls =
      new TreeSet<>(
          Comparator.comparing(ConfirmedFall::getFrom)
              .thenComparing(ConfirmedFall::getTo)
              .thenComparing(
                  ConfirmedFall::getSubject, Comparator.nullsFirst(Comparator.naturalOrder())));

  ConfirmedFalls(Table table) {
    this.table = table;
    table.forEach(
        (key, value) ->
            falls.add(
                new ConfirmedFall(
                    key.optionalText(),
                    Instant.ofEpochMilli(key.whole()),
                    Instant.ofEpochMilli(key.whole()),
                    value.whole(),
                    value.text(),
                    value.flag(),
                    value.text(),
                    Instant.ofEpochMilli(value.whole()))));
  }

  /** A count of the same period takes the place of a confirmed one, whoever sends it. */
  void take(ConfirmedFall fall, JournalEntry entry) {
    Authorship by = entry.getConfirmedBy();
    Packer key =
        new Packer()
            .text(fall.getSubject())
            .whole(fall.getFrom().toEpochMilli())
            .whole(fall.getTo().toEpochMilli());
    if (falls.remove(fall)) {
      table.delete(key);
    }
    if (by != null) {
      fall.setAt(entry.getWrittenAt());
      fall.setAuthor(by.getAuthor());
      fall.setVerified(by.getVerified());
      fall.setReason(by.getReason());
      falls.add(fall);
      table.put(
          key,
          Packer.of(fall.getSeen())
              .text(fall.getAuthor())
              .flag(fall.getVerified())
              .text(fall.getReason())
              .whole(fall.getAt().toEpochMilli()));
    }
  }

  /** Those that reach into the longest window, or null for none. */
  @Nullable List<ConfirmedFall> within(Timing timing, long asOfMs) {
    if (falls.isEmpty()) {
      return null;
    }
    long edgeMs = timing.edgeMs(timing.longest(), asOfMs);
    List<ConfirmedFall> inside =
        falls.stream().filter(fall -> fall.getTo().toEpochMilli() > edgeMs).toList();
    return inside.isEmpty() ? null : inside;
  }

  void clear() {
    falls.clear();
    table.clear();
  }
}
