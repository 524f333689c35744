package dev.skymargin.engine.maps;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a map that a site names. What is no text is first turned into some, or refused. Only
 * that text goes into the journal.
 */
final class MapFiles {
  private static final int MOST_UNZIPPED_BYTES = 100 << 20;
  private static final String TO_GEOJSON =
      ", which is not read; convert it with ogr2ogr -t_srs EPSG:4326 map.geojson FILE";

  /** Starts a converted text, on a line with the names that the original had inside. */
  private static final String CONVERTED = "#converted ";

  /** Where GDAL keeps what it could not write into a raster. */
  private static final String SIDECAR = ".aux.xml";

  /** How releases up to 0.2 began what they made of a GeoTIFF. */
  private static final Pattern LOSSY =
      Pattern.compile(
          "lat,lon,people,cell_m\n|ncols \\d+\nnrows \\d+\nxllcorner \\S+\nyllcorner \\S+\ndx ");

  /**
   * @param names the file's own, and any inside it that may tell what its numbers are
   * @param isLossy whether an earlier release converted it
   */
  record MapText(String text, String names, boolean isLossy) {}

  private MapFiles() {}

  /** A stored map that the newest rules refuse is read as it was, so that its site still opens. */
  static <T> T openingIfStored(
      Setting map, SiteSource source, Oddities oddities, Function<SiteSource, T> reader) {
    try {
      return reader.apply(source);
    } catch (SiteException e) {
      if (!source.isStored() || source.rules().old().readMapsPlainly()) {
        throw e;
      }
      T asBefore = reader.apply(source.under(Rules.FIRST));
      oddities.refuse(map, String.valueOf(e.getMessage()).replaceFirst("^[^:]*:\\d+: \\S+: ", ""));
      return asBefore;
    }
  }

  /** {@code around} is what a large raster is cut to, or null. */
  static MapText read(Setting file, SiteSource source, @Nullable Box around) {
    convert(file, source, around);
    String text = source.textNamedBy(file);
    String name = file.text().replaceFirst(".*[/\\\\]", "");
    if (text.startsWith(CONVERTED) && text.contains("\n")) {
      int end = text.indexOf('\n');
      return new MapText(
          text.substring(end + 1), name + " " + text.substring(CONVERTED.length(), end), false);
    }
    return new MapText(
        text, name, name.matches("(?i).*\\.(tiff?|zip)") && LOSSY.matcher(text).lookingAt());
  }

  private static void convert(Setting file, SiteSource source, @Nullable Box around) {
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

        keep(file, source, "", GeoTiff.convert(file, in, sidecar(path), around));
      } else if (start.startsWith("PK\3\4")) {
        unzip(
            file,
            source,
            path != null
                ? Files.newInputStream(path)
                : new ByteArrayInputStream(source.fileNamedBy(file)),
            around);
      } else if (start.startsWith("\0\0'\n")) {
        throw file.error(file.text() + " is a shapefile" + TO_GEOJSON);
      } else if (start.startsWith("SQLite format 3")) {
        throw file.error(
            file.text() + " is a GeoPackage" + TO_GEOJSON + ", or a raster with gdal_translate");
      } else if (start.startsWith("CDF\1")
          || start.startsWith("CDF\2")
          || start.startsWith("\u0089HDF")) {
        throw file.error(
            file.text()
                + " is NetCDF, which is not read; convert it with gdal_translate -b 1 FILE"
                + " map.tif");
      } else if (file.text().matches("(?i).*\\.(tiff?\\.gz|img|vrt|bil|flt|adf)")
          && !source.isStored()) {
        throw file.error(
            file.text()
                + " is a raster in a form that is not read; unpack it, or convert it with"
                + " gdal_translate FILE map.tif");
      }
    } catch (IOException | IllegalArgumentException e) {
      throw file.error(file.text() + " is cut short or damaged");
    }
  }

  /** The text of the file that GDAL left beside a raster, which is empty if there is none. */
  static String sidecar(@Nullable Path raster) throws IOException {
    Path sidecar = raster == null ? null : Path.of(raster + SIDECAR);
    return sidecar != null && Files.isRegularFile(sidecar)
        ? Text.of(Files.readAllBytes(sidecar))
        : "";
  }

  /** Keeps the one map in a download with its papers, or a KMZ's document with its layers. */
  private static void unzip(
      Setting file, SiteSource source, InputStream archive, @Nullable Box around)
      throws IOException {
    Map<String, byte[]> members = members(file, archive);
    Map<String, byte[]> maps = new LinkedHashMap<>(members);
    maps.keySet()
        .removeIf(name -> !name.matches("(?i)(?!__macosx).*\\.(kml|geojson|tiff?|asc|csv|xyz)"));
    List<String> documents =
        maps.keySet().stream().filter(name -> name.matches("(?i).*\\.kml")).toList();
    if (!documents.isEmpty()) {
      // Its other files are pictures to lay under it.
      maps.keySet().retainAll(documents);
      String root = documents.contains("doc.kml") ? "doc.kml" : documents.get(0);
      maps.put(root, Kmz.joined(file, root, maps));
    }
    if (maps.size() != 1) {
      throw file.error(
          file.text()
              + " holds "
              + maps.size()
              + " maps; unpack it, and name the GeoTIFF, KML, GeoJSON or grid itself");
    }
    String name = maps.keySet().iterator().next();
    byte[] map = maps.values().iterator().next();
    keep(
        file,
        source,
        name.replaceFirst(".*/", ""),
        Tiff.isTiff(map)
            ? GeoTiff.convert(
                file,
                new ByteArrayImageInputStream(map),
                Text.of(members.getOrDefault(name + SIDECAR, new byte[0])),
                around)
            : new MapText(Text.of(map), "", false));
  }

  private static Map<String, byte[]> members(Setting file, InputStream archive) throws IOException {
    Map<String, byte[]> members = new LinkedHashMap<>();
    int left = MOST_UNZIPPED_BYTES;
    try (ZipInputStream zip = new ZipInputStream(archive, ISO_8859_1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().toLowerCase(Locale.ROOT).endsWith(".shp")) {
          throw file.error(file.text() + " holds a shapefile" + TO_GEOJSON);
        }
        byte[] content = zip.readNBytes(left + 1);
        left -= content.length;
        if (left < 0) {
          throw file.error(
              file.text() + " unzips to over 100 MB; unpack it, and name the map itself");
        }
        members.put(entry.getName(), content);
      }
    }
    return members;
  }

  private static void keep(Setting file, SiteSource source, String member, MapText map)
      throws IOException {
    String names = (member + " " + map.names).replaceAll("\\s+", " ").strip();
    source.keepInstead(file, (CONVERTED + names + "\n" + map.text).getBytes(UTF_8));
  }
}
