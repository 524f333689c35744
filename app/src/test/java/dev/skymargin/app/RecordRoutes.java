package dev.skymargin.app;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.RegisterCount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The part of {@link ApiIT} that posts records and reads their rejects. */
interface RecordRoutes extends AtAMonitor {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"runway\":\"27\"|\"runway\":\"18\"|runway '18' is not known",
        "\"runway\"|\"runwya\"|runway",
        "\"27\"|27|must be text",
        "landing|unknown|takeoff or landing",
        "00Z|00|not a time with an offset",
        "\"2026-03-01T06:00:00Z\"|1772344800|not a time with an offset",
        "2026|2999|in the future",
        "\"operation\":\"landing\",||operation is missing"
      })
  default void oneBadRecordIsNamedAndNoneOfItsRequestIsTaken(
      String right, String wrong, String reason) {
    String good =
        "{\"time\":\"2026-03-01T06:00:00Z\",\"operation\":\"landing\",\"airport\":\"hostile\",\"runway\":\"27\"}";

    Api.Reply reply =
        api()
            .post(
                "/api/records/movements",
                "[" + good + "," + good.replace(right, requireNonNullElse(wrong, "")) + "]",
                Room.AUTHORISED);

    assertThat(reply.status()).isEqualTo(422);
    assertThat(reply.json().path("problems"))
        .singleElement()
        .asString()
        .contains("\"index\":1", reason);
  }

  @Test
  default void everyKindOfRecordCanBePostedAndThoseOfNoSiteAreCounted() {
    Instant time = Instant.EPOCH;
    Map.of(
            "movement-counts",
            new MovementCount(
                time,
                time.plusSeconds(1),
                Operation.takeoff,
                3L,
                "NONE",
                null,
                "light",
                null,
                900.0),
            "position-reports",
            new PositionReport(time, "A", "NONE", 350, null, null, 450.0, null),
            "deviations",
            new Deviation(time, "A", "NONE", 16.0, null),
            "height-deviations",
            new HeightDeviation(time, "A", "NONE", 30.0, 1, "E", "ABCDE"),
            "registrations",
            Map.of(
                "time",
                time,
                "registration",
                "A",
                "category",
                "uas",
                "region",
                "NONE",
                "expires",
                time),
            "register-counts",
            new RegisterCount(time, "uas", 5L, "NONE"))
        .forEach(
            (kind, record) ->
                assertThat(
                        api().post("/api/records/" + kind, List.of(record), Room.AUTHORISED).text())
                    .isEqualTo("{\"accepted\":1,\"unclaimed\":1}"));

    room().monitor().until(() -> api().json("/api/status").path("passedOver").asInt() == 6);
    assertThat(api().post("/api/records/movements", "[{", Room.AUTHORISED).status()).isEqualTo(400);
  }

  @Test
  default void aRejectIsListedWithItsReasonAndItsLine() throws IOException {
    room().addAirport("rejecting", "Rejecting", "school");
    Path file =
        Files.writeString(
            folder().resolve("bad.csv"),
            "time,operation,runway\n"
                + Instant.now()
                + ",landing,27\n"
                + Instant.now()
                + ",landing,36\n");

    Call.of("ingest", folder().resolve("rejecting.yaml"), file, room().addresses.asClient());

    room().monitor().until(() -> !api().json("/api/rejects?site=rejecting").isEmpty());
    assertThat(api().json("/api/rejects/causes?site=rejecting").at("/causes/0/count").asInt())
        .isEqualTo(1);
    assertThat(api().json("/api/rejects?site=rejecting"))
        .singleElement()
        .asString()
        .contains("runway '36' is not known", "bad.csv\",\"line\":3");
  }
}
