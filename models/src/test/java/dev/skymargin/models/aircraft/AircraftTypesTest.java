package dev.skymargin.models.aircraft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;

class AircraftTypesTest {
  private static final Path FAA_TABLE =
      Path.of(
          System.getProperty("skymargin.root"),
          "../shared/data/aircraft_types/FAA-Aircraft-Char-DB-2023-09-07.xlsx");

  @Test
  void theTableCoversEveryKindOfTraffic() {
    List<AircraftType> types =
        AircraftTypes.BUILT_IN.designators().stream().map(AircraftTypes.BUILT_IN::get).toList();

    assertThat(types).hasSizeGreaterThanOrEqualTo(150);
    assertThat(types)
        .extracting(AircraftType::aircraftClass)
        .contains(
            AircraftClass.JET_1,
            AircraftClass.JET_2_4,
            AircraftClass.TURBOPROP_T1,
            AircraftClass.TURBOPROP_T2,
            AircraftClass.EASTERN_JET,
            AircraftClass.EXECUTIVE_JET,
            AircraftClass.LIGHT,
            AircraftClass.HELICOPTER);
    assertThat(types)
        .filteredOn(type -> type.aircraftClass().isModelled())
        .allSatisfy(
            type ->
                assertThat(type.aircraftClass() == AircraftClass.LIGHT)
                    .isEqualTo(type.mtowKg() < 4000));
  }

  @Test
  void aMassGivenAloneDecidesWhetherAnAeroplaneIsLight() {
    assertThat(AircraftType.UNKNOWN.with(null, 1200.0).aircraftClass())
        .isEqualTo(AircraftClass.LIGHT);
    assertThat(AircraftTypes.BUILT_IN.get("EC35").with(null, 1200.0).aircraftClass())
        .isEqualTo(AircraftClass.HELICOPTER);
    assertThat(AircraftTypes.BUILT_IN.get("A380")).isEqualTo(AircraftTypes.BUILT_IN.get("A388"));
  }

  /**
   * The two tables often pick different variants of a designator, so a few rows may differ widely.
   */
  @Test
  void massesAndSizesAgreeWithTheFaaTable() throws IOException {
    assumeTrue(
        Files.exists(FAA_TABLE) || System.getenv("SKYMARGIN_CI") != null,
        "the FAA's table is not beside the project");
    Map<String, SortedMap<String, Double>> ratios = new TreeMap<>();
    try (ReadableWorkbook workbook = new ReadableWorkbook(FAA_TABLE.toFile())) {
      List<Row> rows = workbook.findSheet("ACD_Data").orElseThrow().read();
      List<String> header =
          rows.get(0).stream().map(cell -> cell == null ? "" : cell.getText()).toList();
      for (Row row : rows) {
        String designator = row.getCellText(header.indexOf("ICAO_Code")).strip();
        AircraftType ours = AircraftTypes.BUILT_IN.get(designator);
        if (!AircraftTypes.BUILT_IN.designators().contains(designator)
            || !ours.aircraftClass().isModelled()) {
          continue;
        }
        boolean winglets =
            row.getCellText(header.indexOf("Wingspan_ft_with_winglets_sharklets"))
                .matches("[\\d.]+");
        Map.of(
                "MTOW_lb",
                ours.mtowKg() / 0.45359237,
                "Length_ft",
                ours.size().lengthFt(),
                "Tail_Height_at_OEW_ft",
                ours.size().heightFt(),
                winglets
                    ? "Wingspan_ft_with_winglets_sharklets"
                    : "Wingspan_ft_without_winglets_sharklets",
                ours.size().spanFt())
            .forEach(
                (column, value) -> {
                  String theirs = row.getCellText(header.indexOf(column));
                  if (theirs.matches("[\\d.]+")) {
                    ratios
                        .computeIfAbsent(column.substring(0, 4), name -> new TreeMap<>())
                        .put(designator, value / Double.parseDouble(theirs));
                  }
                });
      }
    }

    assertThat(ratios)
        .hasSize(4)
        .allSatisfy(
            (column, byType) -> {
              assertThat(byType).hasSizeGreaterThan(150);
              assertThat(
                      byType.values().stream().filter(ratio -> Math.abs(ratio - 1) < 0.1).count())
                  .as(column)
                  .isGreaterThan(byType.size() * 9 / 10);
              // No figure uses a light aeroplane's mass, and the FAA's for the SR20 and SR22 are a
              // third below ours.
              byType
                  .keySet()
                  .removeIf(
                      designator ->
                          column.equals("MTOW")
                              && AircraftTypes.BUILT_IN.get(designator).aircraftClass()
                                  == AircraftClass.LIGHT);
              assertThat(byType)
                  .allSatisfy(
                      (designator, ratio) ->
                          assertThat(ratio)
                              .as(designator + " " + column)
                              .isCloseTo(1, withinPercentage(30)));
            });
  }
}
