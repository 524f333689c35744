package dev.skymargin.connectors.surveillance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.connectors.Captures;
import dev.skymargin.connectors.Heard;
import dev.skymargin.schemas.SurveillancePosition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real captures. The counts are those that their sources state, or that other tools gave. */
class RecordingsTest {
  @TempDir Path folder;

  @Test
  void sbsWithTimesOfArrivalNeedsNoZone() {
    Heard heard = Heard.of(Captures.path("sbs_adelaide_lots-o-messages-log.txt"), "[]");
    assertThat(heard.positions).hasSize(78);
    assertThat(heard.positions.get(0).getTime()).isEqualTo("2018-02-18T06:00:51.597Z");
    assertThat(heard.skipped).isEqualTo(364 - 78);
  }

  @Test
  void sbsWithADecodersSummaryLosesThoseLines() {
    Heard heard = Heard.of(Captures.path("sbs_st_petersburg.txt.gz"), "[]");
    assertThat(heard.positions).hasSize(1456).anyMatch(position -> position.getCallsign() != null);
    assertThat(heard.lost).hasSize(2);
  }

  @Test
  void sbsWithNoTimesCannotBeReadFromAFile() {
    Heard heard = Heard.of(Captures.path("sbs_paris_no_timestamps.csv.gz"), "[]");
    assertThat(heard.positions).isEmpty();
    assertThat(heard.lost.get(0)).contains("has no time");
  }

  @Test
  void snapshotsWithOldAndNewNames() throws IOException {
    byte[] old = Captures.bytes("dump1090_aircraft_2019.json");
    Files.write(folder.resolve("all"), Arrays.copyOf(old, 500));
    Files.writeString(
        folder.resolve("all"),
        "\n"
            + new String(old, UTF_8)
            + new String(Captures.bytes("readsb_aircraft_2022.json"), UTF_8),
        StandardOpenOption.APPEND);
    Heard heard = Heard.of(folder.resolve("all"), "[]");
    assertThat(heard.positions)
        .contains(
            new SurveillancePosition(
                Instant.ofEpochMilli(1_570_083_880_500L),
                "a4cf26",
                51.137558,
                -1.164031,
                35_000.0,
                null,
                514.0,
                59.0,
                0.0,
                false,
                "GTI5219",
                null,
                "fixed-wing"),
            new SurveillancePosition(
                Instant.ofEpochMilli(1_643_337_805_500L),
                "ab012b",
                34.157844,
                -120.145168,
                29_175.0,
                29_925.0,
                433.5,
                254.62,
                1600.0,
                false,
                "N808SF",
                null,
                "fixed-wing"));
    assertThat(heard.lost).hasSize(1);
  }

  @Test
  void openSkyIsInMetresWithTheLongitudeFirst() {
    SurveillancePosition first =
        Heard.of(Captures.path("opensky_states_all_2021.json.gz"), "[]").positions.get(0);
    assertThat(first.getLatitude()).isEqualTo(36.016);
    assertThat(first.getAltitude()).isCloseTo(34_600, withinPercentage(1e-6));
    assertThat(first.getGroundspeed()).isCloseTo(396.19, withinPercentage(0.01));
  }

  @Test
  void cat021AgreesWithItself() {
    Heard heard =
        Heard.of(Captures.path("cat021_alicante.ast.gz"), "[{'values': {'date': '2019-06-01'}}]");
    assertThat(heard.lost).isEmpty();
    assertThat(heard.positions.size() + heard.skipped).isEqualTo(20_090);
    // The speed and track that an aircraft reports, against those between its positions a minute
    // apart.
    SurveillancePosition first =
        heard.positions.stream()
            .filter(each -> each.getGroundspeed() != null && each.getAltitude() > 30_000)
            .findFirst()
            .orElseThrow();
    SurveillancePosition later =
        heard.positions.stream()
            .filter(
                each ->
                    each.getIcao24().equals(first.getIcao24())
                        && each.getTime().isAfter(first.getTime().plusSeconds(60)))
            .findFirst()
            .orElseThrow();
    GeodesicData way =
        Geodesic.WGS84.Inverse(
            first.getLatitude(), first.getLongitude(), later.getLatitude(), later.getLongitude());
    assertThat(
            way.s12 / 1852 * 3.6e6 / Duration.between(first.getTime(), later.getTime()).toMillis())
        .isCloseTo(first.getGroundspeed(), withinPercentage(3));
    assertThat((way.azi1 + 360) % 360).isCloseTo(first.getTrack(), withinPercentage(3));
    assertThat(later.getCallsign()).matches("[A-Z]{3}\\w+");
  }

  @Test
  void cat062BesideAnotherCategory() {
    Heard heard =
        Heard.of(Captures.path("cat062cat065.raw"), "[{'values': {'date': '2019-06-01'}}]");
    assertThat(heard.lost).isEmpty();
    assertThat(heard.skipped).isOne();
    // From the bytes 3c5fd5, 007f3e9b and 0025188d.
    assertThat(heard.positions.get(0).getTime()).isEqualTo("2019-06-01T08:35:11.664Z");
    assertThat(heard.positions.get(0).getLatitude()).isCloseTo(44.7344, withinPercentage(0.001));
    assertThat(heard.positions.get(0).getLongitude()).isCloseTo(13.0415, withinPercentage(0.001));
  }

  @Test
  void rawAsterixNeedsItsDateAndItsRadar() {
    Path hour = Captures.path("cat048_barcelona_230502_08_09.ast.gz");
    assertThatThrownBy(() -> Heard.of(hour, "[]")).hasMessageContaining("values: {date:");
    assertThat(Heard.of(hour, "[{'values': {'date': '2023-05-02'}}]").lost.get(0))
        .contains("radar 20/129 has no position");
  }

  @Test
  void aCaptureDatesItsOwnPacketsInEitherFormat() throws IOException {
    String radars =
        IntStream.rangeClosed(1, 255)
            .mapToObj(sic -> "{'lat': 45, 'lon': 16, 'source': '25/" + sic + "'}")
            .collect(Collectors.joining(",", "[{'radar': [", "]}]"));
    Heard classic = Heard.of(Captures.path("cat_034_048.pcap"), radars);
    assertThat(classic.lost).isEmpty();
    assertThat(classic.skipped).isGreaterThanOrEqualTo(34);
    assertThat(classic.positions)
        .hasSizeGreaterThan(80)
        .allSatisfy(
            each ->
                assertThat(each.getTime())
                    .isCloseTo("2016-05-05T07:35:56Z", within(5, ChronoUnit.SECONDS)));
    byte[] next = asPcapng(Captures.bytes("cat_034_048.pcap"));
    assertThat(Heard.of(Files.write(folder.resolve("next"), next), radars).positions)
        .isEqualTo(classic.positions);
    assertThat(
            Heard.of(
                    Files.write(folder.resolve("cut"), Arrays.copyOf(next, next.length - 9)),
                    radars)
                .lost)
        .singleElement()
        .asString()
        .contains("cut short");
  }

  @Test
  void anOldEditionIsCountedAndInventsNothing() {
    Heard heard = Heard.of(Captures.path("asterix.pcap"), "[]");
    assertThat(heard.positions).isEmpty();
    assertThat(heard.lost).as("most of its 100 blocks").hasSizeGreaterThan(50);
  }

  private static byte[] asPcapng(byte[] pcap) {
    ByteBuffer in = ByteBuffer.wrap(pcap).order(ByteOrder.LITTLE_ENDIAN).position(24);
    ByteBuffer out = ByteBuffer.allocate(2 * pcap.length);
    IntStream.of(0x0a0d0d0a, 28, 0x1a2b3c4d, 0x10000, -1, -1, 28, 1, 20, 0x10000, 0, 20)
        .forEach(out::putInt);
    while (in.hasRemaining()) {
      long micros = 1_000_000L * in.getInt() + in.getInt();
      int length = in.getInt();
      byte[] padded = new byte[(length + 3) / 4 * 4];
      in.position(in.position() + 4).get(padded, 0, length);
      out.putInt(6)
          .putInt(32 + padded.length)
          .putInt(0)
          .putLong(micros)
          .putInt(length)
          .putInt(length)
          .put(padded)
          .putInt(32 + padded.length);
    }
    return Arrays.copyOf(out.array(), out.position());
  }
}
