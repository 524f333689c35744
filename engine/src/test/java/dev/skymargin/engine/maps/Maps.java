package dev.skymargin.engine.maps;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.people.Settlement;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Simulated maps, and ways to look at what is read of them. */
final class Maps {
  private Maps() {}

  /** {@code files} are names and their contents in turn, as text or bytes. */
  static SiteSource source(String yaml, Object... files) {
    Map<String, byte[]> all = new HashMap<>(Map.of(SiteSource.SITE_FILE, yaml.getBytes(UTF_8)));
    for (int i = 0; i < files.length; i += 2) {
      all.put(
          (String) files[i],
          files[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) files[i + 1]);
    }
    return SiteSource.of("site.yaml", all);
  }

  static byte[] zip(String... files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < files.length; i += 2) {
        zip.putNextEntry(new ZipEntry(files[i]));
        zip.write(files[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Of cells of 0.01°, from a corner, with a value for each column and row. */
  static String grid(
      double westDeg,
      double southDeg,
      int columns,
      int rows,
      BiFunction<Integer, Integer, Integer> value) {
    StringBuilder text =
        new StringBuilder(
            "ncols %d\nnrows %d\nxllcorner %s\nyllcorner %s\ncellsize 0.01\n"
                .formatted(columns, rows, westDeg, southDeg));
    for (int i = 0; i < columns * rows; i++) {
      text.append(value.apply(i % columns, i / columns)).append(' ');
    }
    return text.toString();
  }

  static double total(List<Settlement> people) {
    return people.stream().mapToDouble(Settlement::people).sum();
  }

  static double perKm2(List<Settlement> people, double lat, double lon) {
    return people.stream()
        .filter(
            each ->
                Math.abs(lat - each.centre().lat()) * Graticule.metresPerDegreeNorth(lat)
                        < each.heightM() / 2
                    && Math.abs(lon - each.centre().lon())
                            * Graticule.metresPerDegreeEast(each.centre().lat())
                        < each.widthM() / 2)
        .mapToDouble(each -> 1e6 * each.perM2())
        .sum();
  }

  static List<String> doubts(Oddities oddities) {
    return oddities.doubted().stream().map(each -> each.suspicion().key()).toList();
  }
}
