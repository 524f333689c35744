package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.site.AddressSample;
import dev.skymargin.engine.airspace.site.JournalText;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.schemas.FlightTime;
import java.time.Instant;
import java.util.SortedMap;
import java.util.TreeMap;

/** What was flown in the volume during a minute or a period, and what could not be used. */
final class FlownTime {
  /** Types are a sender's text, of which there is no end. The rest count as unknown. */
  private static final int MOST_TYPES = 400;

  private final SortedMap<String, Long> msByType = new TreeMap<>();
  private final AddressSample sample = new AddressSample();
  private long fromMs = Long.MAX_VALUE;
  private long toMs = Long.MIN_VALUE;
  private long missingMs;
  private long crowdedMs;
  long onGround;
  long noAltitude;
  long wildAltitude;

  void fly(Sighting.Who who, Span when) {
    if (!when.isEmpty()) {
      cover(when);
      fly(requireNonNullElse(who.type(), ""), Math.round(when.lengthMs()));
      sample.add(who.icao24());
    }
  }

  void crowd(Span when) {
    cover(when);
    crowdedMs += Math.round(when.lengthMs());
  }

  void miss(Span when, double durationMs) {
    if (durationMs > 0) {
      cover(when);
      missingMs += Math.round(durationMs);
    }
  }

  /** For a position that is then counted in one of the fields. */
  FlownTime leaveAside(Span when) {
    cover(when);
    return this;
  }

  boolean isEmpty() {
    return fromMs > toMs;
  }

  void add(FlightTime part) {
    cover(new Span((double) part.getFrom().toEpochMilli(), (double) part.getTo().toEpochMilli()));
    JournalText.flown(part.getFlown()).forEach(this::fly);
    sample.addAll(AddressSample.parse(part.getSample()));
    missingMs += part.getMissingMs();
    crowdedMs += part.getCrowdedMs();
    onGround += part.getOnGround();
    noAltitude += part.getNoAltitude();
    wildAltitude += part.getWildAltitude();
  }

  /** One that is empty is dated at {@code startMs}. */
  FlightTime toRecord(long startMs, String airspace, String settings, long edition) {
    return new FlightTime(
        Instant.ofEpochMilli(isEmpty() ? startMs : fromMs),
        Instant.ofEpochMilli(isEmpty() ? startMs : toMs),
        airspace,
        settings,
        edition,
        JournalText.ofFlown(msByType),
        sample.text(),
        missingMs,
        crowdedMs,
        onGround,
        noAltitude,
        wildAltitude);
  }

  private void fly(String type, long durationMs) {
    msByType.merge(
        msByType.size() < MOST_TYPES || msByType.containsKey(type) ? type : "",
        durationMs,
        Long::sum);
  }

  private void cover(Span when) {
    fromMs = Math.min(fromMs, (long) Math.floor(when.fromMs()));
    toMs = Math.max(toMs, (long) Math.ceil(when.toMs()));
  }
}
