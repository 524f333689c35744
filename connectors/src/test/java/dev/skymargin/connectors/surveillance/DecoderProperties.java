package dev.skymargin.connectors.surveillance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.connectors.Heard;
import dev.skymargin.connectors.files.Times;
import dev.skymargin.schemas.SurveillancePosition;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Messages are made here from the specifications, then decoded whole, cut short and garbled. */
class DecoderProperties {
  private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");
  private static final Days DAY = Days.nearestTo(NOON);

  record Target(int address, double lat, double lon, int quarterLevels) {
    String hex() {
      return "%06x".formatted(address);
    }
  }

  @Provide
  Arbitrary<Target> targets() {
    return Combinators.combine(
            Arbitraries.integers().between(1, 0xffffff),
            Arbitraries.doubles().between(-89, 89).ofScale(5).filter(lat -> lat != 0),
            Arbitraries.doubles().between(-179.9, 179.9).ofScale(5),
            Arbitraries.integers().between(-40, 2000))
        .as(Target::new);
  }

  @Property(seed = "1")
  void everyFormatGivesBackWhatWasSent(@ForAll("targets") Target target) {
    Heard heard = new Heard();
    decode(cat021(target), heard);
    decode(cat062(target), heard);
    new Sbs(null, Times::parse).decode(sbs(target, "12:00:00.000"), NOON, heard);
    new Snapshots().decode(readsb(target), heard);
    assertThat(heard.positions)
        .hasSize(4)
        .allSatisfy(
            position -> {
              assertThat(position.getIcao24()).isEqualTo(target.hex());
              assertThat(position.getTime()).isEqualTo(NOON);
              assertThat(position.getAltitude()).isEqualTo(25.0 * target.quarterLevels);
              // One step of the coarsest format.
              assertThat(position.getLatitude()).isCloseTo(target.lat, within(180.0 / (1 << 23)));
              assertThat(position.getLongitude()).isCloseTo(target.lon, within(180.0 / (1 << 23)));
            });
  }

  @Property(seed = "2")
  void aRecordingLosesOnlyTheBlockThatIsCutShort(
      @ForAll("targets") Target target,
      @ForAll @IntRange(min = 1, max = 18) int kept,
      @ForAll @IntRange(max = 8) int before)
      throws IOException {
    ByteArrayOutputStream recording = new ByteArrayOutputStream();
    for (int i = 0; i < 12; i++) {
      recording.write(cat021(target), 0, i == before ? kept : cat021(target).length);
      recording.writeBytes(i == 10 ? new byte[] {34, 0, 5, 1, 2} : new byte[0]);
    }
    Heard heard = new Heard();
    AsterixStream blocks = new AsterixStream(new ByteArrayInputStream(recording.toByteArray()));
    Asterix asterix = new Asterix(List.of());
    boolean more = true;
    while (more) {
      more = blocks.decodeNext(asterix, DAY, heard);
    }
    assertThat(heard.positions)
        .hasSize(11)
        .allMatch(position -> position.getIcao24().equals(target.hex()));
    assertThat(heard.lost).hasSize(1);
    assertThat(heard.skipped).isOne();
  }

  @Property(seed = "3")
  void aLineOrASnapshotThatIsCutShortGivesNoPosition(
      @ForAll("targets") Target target, @ForAll @IntRange(min = 7, max = 200) int cut) {
    String line = sbs(target, "12:00:00.000");
    Heard heard = new Heard();
    new Sbs(null, Times::parse)
        .decode(line.substring(0, Math.min(cut, line.length() - 2)), NOON, heard);
    new Snapshots()
        .decode(readsb(target).substring(0, Math.min(cut, readsb(target).length() - 1)), heard);
    assertThat(heard.positions).isEmpty();
    new Sbs(null, Times::parse)
        .decode(line.substring(0, Math.min(cut, line.length() - 2)) + line, NOON, heard);
    assertThat(heard.positions)
        .singleElement()
        .extracting(SurveillancePosition::getLongitude)
        .isEqualTo(target.lon);
    assertThat(heard.lost).hasSize(3);
  }

  @Property(seed = "4", tries = 5000)
  void aGarbledMessageIsAccountedForAndSpoilsNoOther(
      @ForAll("targets") Target target, @ForAll long seed) {
    Random random = new Random(seed);
    Asterix asterix = new Asterix(List.of(new Radar(45, 12, 0, null)));
    Sbs sbs = new Sbs(null, Times::parse);
    Snapshots snapshots = new Snapshots();
    Map<byte[], BiConsumer<byte[], Heard>> decoders = new LinkedHashMap<>();
    Stream.of(cat021(target), cat062(target), cat048(129, 10, 90, 400))
        .forEach(
            block ->
                decoders.put(
                    block, (bytes, heard) -> asterix.decode(bytes, 0, bytes.length, DAY, heard)));
    decoders.put(
        sbs(target, "12:00:00.000").getBytes(UTF_8),
        (bytes, heard) -> sbs.decode(new String(bytes, UTF_8), NOON, heard));
    decoders.put(
        readsb(target).getBytes(UTF_8),
        (bytes, heard) -> snapshots.decode(new String(bytes, UTF_8), heard));
    decoders.forEach(
        (message, decoder) -> {
          byte[] garbled = message.clone();
          random
              .ints(1 + random.nextInt(3), 0, garbled.length)
              .forEach(at -> garbled[at] = (byte) random.nextInt());
          Heard heard = new Heard();
          decoder.accept(garbled, heard);
          assertThat(heard.positions.size() + heard.lost.size() + heard.skipped).isPositive();
          decoder.accept(message, heard);
          assertThat(heard.positions)
              .isNotEmpty()
              .allMatch(position -> Math.abs(position.getLatitude()) <= 90);
        });
  }

  @Example
  void aPlotIsBroughtFromSlantRangeToTheGround() {
    Heard heard = new Heard();
    Asterix asterix = new Asterix(List.of(new Radar(0, 12, 0, null)));
    for (int sic : new int[] {129, 129, 130}) {
      byte[] block = cat048(sic, 5, 90, 729);
      asterix.decode(block, 0, block.length, DAY, heard);
    }
    // 5 NM away and 3 NM up is 4 NM along, less 0.04% for the Earth's curve. A degree is 60.108 NM.
    assertThat(heard.positions.get(0).getLongitude() - 12)
        .isCloseTo(4 * 0.99957 / 60.108, withinPercentage(0.02));
    assertThat(heard.lost).singleElement().asString().contains("radar 20/130 has no position");
  }

  @Example
  void timesOfDayRollOverAtMidnightWhateverIsGarbled() {
    Days days = Days.from(LocalDate.parse("2026-03-01"));
    List<Instant> times =
        LongStream.of(86_390, 86_398, 30_000, 70_000, 2, 86_399, 6)
            .mapToObj(seconds -> days.at(1000 * seconds))
            .toList();
    assertThat(times.subList(4, 7))
        .map(Instant::toString)
        .containsExactly("2026-03-02T00:00:02Z", "2026-03-01T23:59:59Z", "2026-03-02T00:00:06Z");
    assertThat(Days.upTo(() -> Instant.parse("2026-03-02T00:00:01Z")).at(86_399_000))
        .isEqualTo("2026-03-01T23:59:59Z");
  }

  @Example
  void sbsTimesMayBeLocalWrongOrAbsent() {
    Target target = new Target(1, 45, 12, 100);
    Heard heard = new Heard();
    Stream.of("13:59:58.500", "17:44:59.000", "09:07:00.000", "")
        .forEach(clock -> new Sbs(null, Times::parse).decode(sbs(target, clock), NOON, heard));
    new Sbs(ZoneId.of("Europe/Athens"), Times::parse)
        .decode(sbs(target, "14:00:00.000"), null, heard);
    assertThat(heard.positions)
        .map(SurveillancePosition::getTime)
        .containsExactly(NOON.minusMillis(1500), NOON.minusSeconds(1), NOON, NOON, NOON);
  }

  @Example
  void aPositionThatStandsStillIsPassedOnOnce() {
    Heard heard = new Heard();
    Snapshots snapshots = new Snapshots();
    String first = readsb(new Target(1, 45, 12, 100));
    snapshots.decode(first, heard);
    snapshots.decode(first.replace("402.5", "412.5").replace(":2.5", ":12.4"), heard);
    assertThat(heard.positions).hasSize(1);
    assertThat(heard.skipped).isOne();
  }

  private static void decode(byte[] block, Heard heard) {
    new Asterix(List.of()).decode(block, 0, block.length, DAY, heard);
  }

  private static String sbs(Target target, String clock) {
    return String.format(
        Locale.ROOT,
        "MSG,3,1,1,%S,1,2026/03/01,%s,,,,%d,,,%.5f,%.5f,,,0,0,0,0",
        target.hex(),
        clock,
        25 * target.quarterLevels,
        target.lat,
        target.lon);
  }

  private static String readsb(Target target) {
    return "{\"now\":1772366402.5,\"aircraft\":[{\"hex\":\"%s\",\"lat\":%s,\"lon\":%s,\"alt_baro\":%s,\"seen_pos\":2.5}]}"
        .formatted(target.hex(), target.lat, target.lon, 25 * target.quarterLevels);
  }

  /** Items 010, 071, 130, 080 and 145. */
  private static byte[] cat021(Target target) {
    double unit = 180.0 / (1 << 23);
    return block(
        21,
        "8d1102"
            + "14ce"
            + hex(43_200 * 128, 3)
            + hex(target.lat / unit, 3)
            + hex(target.lon / unit, 3)
            + target.hex()
            + hex(target.quarterLevels, 2));
  }

  /** Items 010, 070, 105, 380 with its address, and 136. */
  private static byte[] cat062(Target target) {
    double unit = 180.0 / (1 << 25);
    return block(
        62,
        "991120"
            + "1964"
            + hex(43_200 * 128, 3)
            + hex(target.lat / unit, 4)
            + hex(target.lon / unit, 4)
            + "80"
            + target.hex()
            + hex(target.quarterLevels, 2));
  }

  /** Items 010, 140, 020, 040, 090 and 220. */
  private static byte[] cat048(int sic, double rangeNm, double azimuthDeg, int quarterLevels) {
    return block(
        48,
        "f580"
            + "14"
            + hex(sic, 1)
            + hex(43_200 * 128, 3)
            + "a0"
            + hex(256 * rangeNm, 2)
            + hex(azimuthDeg / 360 * 65_536, 2)
            + hex(quarterLevels, 2)
            + "4b18b8");
  }

  private static byte[] block(int category, String record) {
    return HexFormat.of().parseHex(hex(category, 1) + hex(3 + record.length() / 2, 2) + record);
  }

  private static String hex(double value, int bytes) {
    return HexFormat.of().toHexDigits(Math.round(value), 2 * bytes);
  }
}
