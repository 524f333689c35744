package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.airspace.figures.AirspaceFigures;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.site.JournalText;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FlatRecords;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.airspace.Geometry;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterFlight;
import dev.skymargin.schemas.EncounterKind;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An encounter as the site holds it, with its name and the latest decision on it. It is found by
 * its pair.
 */
record Filed(String id, int revision, TrackedEncounter found, @Nullable EncounterReview review)
    implements FactLog.Fact {
  static Filed unpack(Unpacker in) {
    return new Filed(
        in.text(),
        (int) in.whole(),
        FlatRecords.unpack(new TrackedEncounter(), in.nested()),
        in.hasMore() ? FlatRecords.unpack(new EncounterReview(), in.nested()) : null);
  }

  static String pair(String first, String second) {
    return first + "\n" + second;
  }

  @Override
  public Packer pack() {
    Packer out = Packer.of(id).whole(revision).nested(FlatRecords.pack(found));
    return review == null ? out : out.nested(FlatRecords.pack(review));
  }

  @Override
  public List<String> names() {
    return List.of(pair(found.getFirst(), found.getSecond()));
  }

  EncounterStanding standing() {
    return found.getStanding() == EncounterStanding.COUNTED
            && review != null
            && review.getSetAside()
        ? EncounterStanding.SET_ASIDE
        : found.getStanding();
  }

  /** Passings are a thousand times as many as losses, and the topic has their tracks. */
  Filed toKeep() {
    return found.getLoss()
        ? this
        : new Filed(
            id,
            revision,
            TrackedEncounter.newBuilder(found).setFirstTrack("").setSecondTrack("").build(),
            review);
  }

  Filed withdrawn() {
    return new Filed(
        id,
        revision + 1,
        TrackedEncounter.newBuilder(found).setStanding(EncounterStanding.WITHDRAWN).build(),
        review);
  }

  void tally(long timeMs, Tally tally) {
    boolean counts = standing() == EncounterStanding.COUNTED;
    if (found.getLoss()) {
      tally.add(
          timeMs,
          counts
              ? AirspaceTotals.LOSSES + Airspace.severity(found.getKept())
              : AirspaceTotals.ASIDE
                  + FigureValues.key(
                      AirspaceFigures.ENCOUNTERS_ASIDE,
                      standing().name().toLowerCase(Locale.ROOT).replace('_', '-')),
          1);
    } else if (counts) {
      tally.add(
          timeMs,
          AirspaceTotals.PASSINGS + Geometry.of(found.getAngleDeg()).label(),
          1,
          found.getCloseMs(),
          found.getOverlapMs() > 0 ? 1 : 0,
          found.getOverlapMs());
    }
  }

  Encounter published(String site) {
    return Encounter.newBuilder()
        .setSite(site)
        .setId(id)
        .setRevision(revision)
        .setKind(found.getLoss() ? EncounterKind.LOSS_OF_SEPARATION : EncounterKind.PASSING)
        .setStanding(standing())
        .setFrom(found.getFrom())
        .setTo(found.getTo())
        .setTime(found.getClosestAt())
        .setLatitude(found.getLat())
        .setLongitude(found.getLon())
        .setGeometry(Geometry.of(found.getAngleDeg()).label())
        .setKept(found.getLoss() ? found.getKept() : null)
        .setSeverity(found.getLoss() ? Airspace.severity(found.getKept()) : null)
        .setHorizontalNm(found.getApartNm())
        .setVerticalFt(Math.abs(found.getFirstFt() - found.getSecondFt()))
        .setLeastHorizontalNm(found.getLeastNm())
        .setLeastVerticalFt(found.getLeastFt())
        .setOverlap(found.getOverlapMs() > 0)
        .setMinimumNm(found.getMinimumNm())
        .setMinimumFt(found.getMinimumFt())
        .setFirst(
            new EncounterFlight(
                found.getFirst(),
                found.getFirstCallsign(),
                found.getFirstType(),
                found.getFirstFt(),
                JournalText.track(found.getFirstTrack(), found)))
        .setSecond(
            new EncounterFlight(
                found.getSecond(),
                found.getSecondCallsign(),
                found.getSecondType(),
                found.getSecondFt(),
                JournalText.track(found.getSecondTrack(), found)))
        .setReview(review)
        .build();
  }
}
