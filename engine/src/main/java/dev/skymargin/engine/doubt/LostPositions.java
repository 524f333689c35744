package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.site.Timing.HOUR_MS;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Suspected;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns lost positions into lost flights. Where a share of the messages was lost, that share of the
 * flights may be: so a trickle weighs next to nothing, and a site that the tracker does not feed
 * loses nothing. Flights and the news of a loss come in either order, so both are kept by the hour.
 */
public final class LostPositions {
  /** Beyond this, what is left says nothing of the rest, and the test for a fall must. */
  private static final double MOST_SHARE = 0.9;

  /** Where flights cannot be put back, a loss up to this is taken for a receiver's usual one. */
  private static final double USUAL_SHARE = 0.05;

  private static final Packer OWED = Packer.of("owed");

  /** The heaviest loss that is known of an hour, with the part of the hour that it is about. */
  private record Loss(double share, long fromMs, long toMs, Origin origin) {
    double perFlightFound() {
      return share / (1 - share);
    }
  }

  private record Hour(long startMs, long found, @Nullable Loss loss) {
    static Hour unpack(long startMs, Unpacker in) {
      return new Hour(
          startMs,
          in.whole(),
          in.hasMore()
              ? new Loss(
                  in.real(),
                  in.whole(),
                  in.whole(),
                  new Origin(in.optionalText(), in.optionalText(), null))
              : null);
    }

    Packer pack() {
      Packer out = Packer.of(found);
      return loss == null
          ? out
          : out.real(loss.share)
              .whole(loss.fromMs)
              .whole(loss.toMs)
              .text(loss.origin.load())
              .text(loss.origin.file());
    }

    double lostFlights() {
      return loss == null ? 0 : (double) found * loss.perFlightFound();
    }
  }

  private final Table table;
  private final TimedTable hours;
  private final Site site;
  private final BiConsumer<Rejection, Origin> losses;

  /** {@code losses} takes whole flights, as if they had been rejected. */
  public LostPositions(Table table, Site site, BiConsumer<Rejection, Origin> losses) {
    this.table = table;
    this.site = site;
    this.losses = losses;
    hours = new TimedTable(table.part("hours"), 7 * Timing.DAY_MS);
  }

  /** Takes flights that the tracker found, or whatever else the site counts its traffic in. */
  public void found(long timeMs, long flights, long siteTimeMs) {
    Hour before = hourAt(timeMs);
    if (before.found == 0) {
      hours.forget(Timing.EARLIEST_MS, edgeMs(siteTimeMs));
    }
    change(before, new Hour(before.startMs, before.found + flights, before.loss));
  }

  /** Takes a note about positions. One from a load replaces what its file lost before. */
  public void lose(Rejection note, Origin origin) {
    Instant to = note.getTo();
    if (to == null) {
      return;
    }
    long toMs = to.toEpochMilli();
    long fromMs = Math.max(edgeMs(toMs), requireNonNullElse(note.getFrom(), to).toEpochMilli());
    if (origin.file() != null) {
      forgetEarlierLoads(origin, fromMs, toMs);
    }
    double share = Math.min(MOST_SHARE, requireNonNullElse(note.getLostShare(), 0.0));
    for (long startMs = startOf(fromMs); share > 0 && startMs <= toMs; startMs += HOUR_MS) {
      Hour before = hourAt(startMs);
      if (before.loss == null || before.loss.share < share) {
        Loss loss =
            new Loss(
                share, Math.max(fromMs, startMs), Math.min(toMs, startMs + HOUR_MS - 1), origin);
        change(before, new Hour(startMs, before.found, loss));
      }
    }
  }

  private void forgetEarlierLoads(Origin origin, long fromMs, long toMs) {
    List<Hour> known = new ArrayList<>();
    hours.forEach(
        startOf(fromMs), toMs + 1, (key, value) -> known.add(Hour.unpack(key.whole(), value)));
    for (Hour hour : known) {
      if (hour.loss != null
          && Objects.equals(hour.loss.origin.file(), origin.file())
          && !Objects.equals(hour.loss.origin.load(), origin.load())) {
        hours.put(Packer.of(hour.startMs), new Hour(hour.startMs, hour.found, null).pack());
      }
    }
  }

  private void change(Hour before, Hour after) {
    hours.put(Packer.of(after.startMs), after.pack());
    Loss loss = after.loss;
    if (loss == null || after.found == 0) {
      return;
    }
    Rejection note =
        Rejection.newBuilder()
            .setCount(0L)
            .setTopic(Topics.SURVEILLANCE)
            .setAmount(0L)
            .setFrom(Instant.ofEpochMilli(loss.fromMs))
            .setTo(Instant.ofEpochMilli(loss.toMs))
            .build();
    if (site.kind().windowed()) {
      note.setAmount(wholeOf(after.lostFlights() - before.lostFlights()));
    } else if (loss.share > USUAL_SHARE) {
      note.setSuspected(suspicionOf(loss));
    }
    if (note.getSuspected() != null || !Objects.equals(note.getAmount(), 0L)) {
      losses.accept(note, loss.origin);
    }
  }

  /** What is left of a flight is carried on, so that many small losses add up. */
  private long wholeOf(double flights) {
    Unpacker stored = table.get(OWED);
    double owed = flights + (stored == null ? 0 : stored.real());
    long whole = StrictMath.round(owed);
    table.put(OWED, new Packer().real(owed - (double) whole));
    return whole;
  }

  private Suspected suspicionOf(Loss loss) {
    String date =
        LocalDate.ofEpochDay(new LocalDays(site.timeZone()).dayOf(loss.fromMs)).toString();
    String file = loss.origin.file();
    return new Suspected(
        "lost-positions/" + date,
        StrictMath.round(100 * loss.share)
            + "% of the surveillance messages "
            + (file == null ? "in a part of " + date : "in " + file)
            + " could not be used, so flights may be missing. Mend their source");
  }

  private Hour hourAt(long timeMs) {
    Unpacker stored = hours.get(Packer.of(startOf(timeMs)));
    return stored == null
        ? new Hour(startOf(timeMs), 0, null)
        : Hour.unpack(startOf(timeMs), stored);
  }

  private long edgeMs(long timeMs) {
    return timeMs - site.timing().longest().lengthMs() - HOUR_MS;
  }

  private static long startOf(long timeMs) {
    return timeMs - Math.floorMod(timeMs, HOUR_MS);
  }
}
