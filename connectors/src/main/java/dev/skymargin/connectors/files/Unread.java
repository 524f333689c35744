package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;

/** The formats that are known and not read, each with the way to convert it. */
final class Unread {
  private static final String UNPACK = "unpack it, and load what it holds";
  private static final String AS_CSV = "save the table as CSV";
  private static final String MAP =
      "a map is named in the site, as population or boundary; a table of traffic converts with"
          + " ogr2ogr -f CSV";

  private record Format(String name, String remedy, Pattern sign) {
    Format(String name, String remedy, String sign) {
      this(name, remedy, Pattern.compile(sign, Pattern.DOTALL));
    }

    FileException refusal(String file) {
      return new FileException(file, "this is " + name + ", which is not read; " + remedy);
    }
  }

  private static final List<Format> BY_FIRST_BYTES =
      List.of(
          new Format(
              "an .xls workbook, or one with a password",
              "save it as .xlsx with none",
              "\\xd0\\xcf\\x11\\xe0"),
          new Format("a shapefile", MAP, "\0\0'\n"),
          new Format("a TIFF raster", "name it in the site, as population", "II[*+]\0|MM\0[*+]"),
          new Format("an SQLite database or a GeoPackage", AS_CSV, "SQLite format 3"),
          new Format("a PDF", "ask its publisher for the table as CSV or XLSX", "%PDF-"),
          new Format("a 7z archive", UNPACK, "7z\\xbc\\xaf"),
          new Format("a RAR archive", UNPACK, "Rar!\\x1a"),
          new Format("an xz archive", UNPACK, "\\xfd7zXZ"),
          new Format("a Zstandard archive", UNPACK, "\\x28\\xb5\\x2f\\xfd"),
          new Format("an Arrow or Feather file", "save it as Parquet", "ARROW1|FEA1"),
          new Format("an Avro file", "convert it with avro-tools tojson", "Obj\1"),
          new Format("R's own data", "save it with write.csv", "RD[XA]\\d\n|X\n\0\0\0"),
          new Format("a Python pickle", "save it with to_csv or to_parquet", "\\x80[\4\5]\\x95"),
          new Format(
              "a Beast recording",
              "play it through readsb, and record its SBS-1 output",
              "\\x1a[123].{9,42}\\x1a[123]"),
          new Format(
              "a flight recorder's IGC file",
              "convert it to a CSV of positions, as with gpsbabel -t -i igc -o unicsv",
              "A[A-Z\\d]{3}[^\\n]*\\n(H[FOP][A-Z]{3}[^\\n]*\\n)*H[FOP]DTE"),
          new Format("UTF-16 with no byte order mark", "save it as UTF-8", "\0?([ -~]\0){8}"),
          new Format(
              "a web page",
              "download the table itself, or " + AS_CSV,
              "(?i)(\\xef\\xbb\\xbf)?\\s*<(!doctype html|html|table)"),
          new Format(
              "XML or KML",
              "a boundary is named in the site; else " + AS_CSV,
              "(\\xef\\xbb\\xbf)?\\s*<(\\?xml|kml)"));

  private static final List<Format> BY_ZIP_ENTRY =
      List.of(
          new Format("a shapefile", MAP, "(?i).*\\.shp"),
          new Format(
              "an OpenDocument spreadsheet (.ods)", "save it as .xlsx or CSV", "content\\.xml"),
          new Format("an .xlsb workbook", "save it as .xlsx or CSV", "xl/workbook\\.bin"),
          new Format("a Word document", AS_CSV, "word/document\\.xml"));

  private Unread() {}

  static void refuseByBytes(byte[] head, String file) {
    String start = new String(head, 0, Math.min(head.length, 200), ISO_8859_1);
    for (Format format : BY_FIRST_BYTES) {
      if (format.sign.matcher(start).lookingAt()) {
        throw format.refusal(file);
      }
    }
  }

  static void refuseByEntry(String entry, String file) {
    for (Format format : BY_ZIP_ENTRY) {
      if (format.sign.matcher(entry).matches()) {
        throw format.refusal(file);
      }
    }
  }
}
