package dev.skymargin.connectors.surveillance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.schemas.SurveillancePosition;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Cat021Test {
  /** Items 010, 130, 080, 073 and 271, and then 132. */
  private static final String RECORD =
      "85" + "19" + "01" + "01" + "01" + "60" + "14ce" + "200000" + "088889" + "abc123" + "540000"
          + "%s" + "b5";

  /**
   * Edition 2.1 has the length and width in the last four bits, and later ones in the first four.
   */
  @ParameterizedTest
  @ValueSource(strings = {"00", "0104", "0105", "010f", "0150"})
  void everyFormOfTheSurfaceCapabilitiesLeavesTheBlockWhole(String item271) {
    byte[] records = HexFormat.of().parseHex(RECORD.formatted(item271).repeat(2));
    byte[] block =
        ByteBuffer.allocate(3 + records.length)
            .put((byte) 21)
            .putShort((short) (3 + records.length))
            .put(records)
            .array();
    List<String> heard = new ArrayList<>();
    new Asterix(List.of())
        .decode(
            block,
            0,
            block.length,
            Days.from(LocalDate.of(2026, 3, 1)),
            new Decoded() {
              @Override
              public void position(SurveillancePosition position) {
                heard.add(
                    position.getIcao24() + " " + position.getLatitude() + " " + position.getTime());
              }

              @Override
              public void skipped() {
                heard.add("skipped");
              }

              @Override
              public void undecodable(String why) {
                heard.add(why);
              }
            });
    assertThat(heard).hasSize(2).containsOnly("abc123 45.0 2026-03-01T11:56:48Z");
  }
}
