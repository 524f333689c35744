package dev.skymargin.app;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Assessments with one figure, for tests of what reads them. */
public final class Assessments {
  public static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  static {
    AvroBytes.trustRecords();
  }

  private Assessments() {}

  public static Figure.Builder term(String name, double value) {
    return Figure.newBuilder().setName(name).setWindow("1d").setValue(value);
  }

  /** Individual risk against a limit of 100, after some terms. Its journal offset is its time. */
  public static Assessment of(String site, Instant asOf, double risk, Figure... terms) {
    Status status = risk > 100 ? Status.BREACH : Status.OK;
    Figure figure = term("individual-risk", risk).setLimit(100.0).setStatus(status).build();
    return Assessment.newBuilder()
        .setSite(site)
        .setKind("airport")
        .setClock("live")
        .setAsOf(asOf)
        .setStatus(status)
        .setRejected(0)
        .setTooOld(0)
        .setStale(false)
        .setAlertOn(List.of("1d"))
        .setFigures(Stream.concat(Stream.of(terms), Stream.of(figure)).toList())
        .setMix(List.of())
        .setWarnings(List.of())
        .setSiteVersion("v")
        .setModelVersion(0)
        .setJournalOffset(asOf.toEpochMilli())
        .setJournalHash("")
        .build();
  }
}
