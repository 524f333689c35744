package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.balloons.BalloonFlights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A kind of site that is only its own package and one line in the list of kinds. */
class NewKindTest extends TopologyRig {
  private static final String MEADOW =
      "{id: fiesta, kind: meadow, meadow: GREEN, clock: events, windows: [1d], warmUp: 0, limits:"
          + " {launches: 10}}";

  /** Of all sites. The driver gives back only the entries that the topology wrote. */
  private final List<JournalEntry> journal = new ArrayList<>();

  @Override
  void append(JournalEntry entry) {
    journal.addAll(read(Topics.JOURNAL, JournalEntry.class));
    journal.add(entry);
    super.append(entry);
  }

  @BeforeEach
  void applyTheSite() {
    apply(MEADOW);
  }

  @Test
  void itsRecordsAreScreenedAndReachTheSiteThatClaimsThem() {
    fly(1, " green ", 3, Operation.takeoff);
    fly(2, "GREEN", 2, Operation.landing);
    fly(3, "BROWN", 20, Operation.takeoff);
    fly(4, "GREEN", 51, Operation.takeoff);
    fly(5, "GREEN", 4, Operation.takeoff);

    Assessment latest = assessed().get("fiesta");

    assertThat(launches(latest)).isEqualTo(3 + 4);
    assertThat(latest.getAsOf()).isEqualTo(minute(5));
    assertThat(topology.passedOver()).isOne();
    assertThat(read(Topics.REJECTS, Reject.class))
        .singleElement()
        .returns("fiesta", Reject::getSite)
        .returns("balloons 51 is not between 1 and 50 balloons", Reject::getReason);
  }

  @Test
  void whatItsLookoutFindsIsTrafficToo() {
    for (int second = 0; second < 50; second += 5) {
      send(
          SurveillancePosition.newBuilder()
              .setTime(minute(1).plusSeconds(second))
              .setIcao24("3c4b26")
              .setLatitude(50 + second * 1e-5)
              .setLongitude(10)
              .build());
    }

    assertThat(launches(assessed().get("fiesta"))).isOne();
  }

  @Test
  void itsBreachRaisesAnAlertAndItsRecordVerifies(@TempDir Path folder) throws IOException {
    fly(1, "GREEN", 6, Operation.takeoff);
    assessed();
    fly(2, "GREEN", 6, Operation.takeoff);
    assessed();
    List<Alert> alerts = read(Topics.ALERTS, Alert.class);
    List<Assessment> kept = read(Topics.ASSESSMENTS, Assessment.class);
    kept = kept.stream().filter(each -> each.getSite().equals("fiesta")).toList();

    journal.addAll(read(Topics.JOURNAL, JournalEntry.class));

    Path file = folder.resolve("fiesta.avro");
    try (RecordWriter writer =
        new RecordWriter(Files.newOutputStream(file), "fiesta", hour(2), 1)) {
      kept.forEach(writer::add);
      alerts.forEach(writer::add);
      for (int offset = 0; offset < journal.size(); offset++) {
        if (journal.get(offset).getSite().equals("fiesta")) {
          writer.add(offset, journal.get(offset));
        }
      }
      writer.seal();
    }
    Verification replay = Verification.of(new RecordFile(file, "fiesta"), null);

    assertThat(alerts).extracting(Alert::getStatus).containsExactly(Status.OK, Status.BREACH);
    assertThat(replay.differences()).isEmpty();
    assertThat(replay.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(replay.assessments()).isEqualTo(kept.size());
  }

  private void fly(long minute, String meadow, long balloons, Operation operation) {
    BalloonFlights flights = new BalloonFlights(minute(minute), meadow, balloons, operation);
    send(flights);
  }

  private static double launches(Assessment assessment) {
    return Driver.figure(assessment, "launches", "1d").getValue();
  }
}
