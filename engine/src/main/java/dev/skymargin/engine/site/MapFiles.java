package dev.skymargin.engine.site;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/** The text of a map that a site names. What is no text is first turned into some, or refused. */
final class MapFiles {
  private static final int MOST_UNZIPPED_BYTES = 100 << 20;
  private static final String TO_GEOJSON =
      ", which is not read; convert it with ogr2ogr -t_srs EPSG:4326 map.geojson FILE";

  private MapFiles() {}

  /** {@code around} is what a large raster is cut to, or null. */
  static String text(Setting file, SiteSource source, @Nullable Box around) {
    Path path = source.pathNamedBy(file);
    try (ImageInputStream in =
        path != null && Files.isRegularFile(path) && Files.isReadable(path)
            ? new FileImageInputStream(path.toFile())
            : new ByteArrayImageInputStream(source.fileNamedBy(file))) {
      byte[] head = new byte[16];
      in.read(head);
      in.seek(0);
      String start = new String(head, ISO_8859_1);
      if (Tiff.isTiff(head)) {
        source.keepInstead(file, GeoTiff.asText(file, in, around).getBytes(UTF_8));
      } else if (start.startsWith("PK\3\4")) {
        source.keepInstead(
            file,
            unzipped(
                file,
                path != null
                    ? Files.newInputStream(path)
                    : new ByteArrayInputStream(source.fileNamedBy(file)),
                around));
      } else if (start.startsWith("\0\0'\n")) {
        throw file.error(file.text() + " is a shapefile" + TO_GEOJSON);
      } else if (start.startsWith("SQLite format 3")) {
        throw file.error(file.text() + " is a GeoPackage" + TO_GEOJSON);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw file.error(file.text() + " is cut short or damaged");
    }
    return source.textNamedBy(file).stripLeading();
  }

  /** The one map in a KMZ, or in a download with its papers. */
  private static byte[] unzipped(Setting file, InputStream archive, @Nullable Box around)
      throws IOException {
    List<byte[]> maps = new ArrayList<>();
    int left = MOST_UNZIPPED_BYTES;
    try (ZipInputStream zip = new ZipInputStream(archive, ISO_8859_1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        String name = entry.getName().toLowerCase(Locale.ROOT);
        if (name.endsWith(".shp")) {
          throw file.error(file.text() + " holds a shapefile" + TO_GEOJSON);
        }
        byte[] content = zip.readNBytes(left + 1);
        left -= content.length;
        if (left < 0) {
          throw file.error(
              file.text() + " unzips to over 100 MB; unpack it, and name the map itself");
        }
        if (name.matches("(?!__macosx).*\\.(kml|geojson|tiff?|asc|csv)")) {
          maps.add(content);
        }
      }
    }
    if (maps.size() != 1) {
      throw file.error(
          file.text()
              + " holds "
              + maps.size()
              + " maps; unpack it, and name one as GeoTIFF, KML, GeoJSON or a grid");
    }
    byte[] map = maps.get(0);
    return Tiff.isTiff(map)
        ? GeoTiff.asText(file, new ByteArrayImageInputStream(map), around).getBytes(UTF_8)
        : map;
  }
}
