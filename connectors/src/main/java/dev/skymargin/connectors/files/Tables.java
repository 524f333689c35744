package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Comparator.comparing;
import static java.util.function.Predicate.not;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.skymargin.connectors.files.FileException.Refusal;
import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Finds the tables in a file. Its container is told from its bytes, not its name. What an archive
 * holds lies in temporary files until this is closed.
 */
public final class Tables implements AutoCloseable {
  static final String ZIP = "PK(\\x03\\x04|\\x05\\x06)";
  static final String PARQUET = "PAR1";
  private static final int MOST_MEMBERS = 100_000;
  private static final int LONGEST_ROW_CHARS = 1 << 20;
  private static final long MOST_UNPACKED_BYTES = 8L << 30;

  /** A workbook or a Parquet file is packed in itself, so one that is gzipped too is small. */
  private static final long MOST_REPACKED_BYTES = 256 << 20;

  /** The formats that are known and not read: where the sign is, the sign, the name, the remedy. */
  private static final List<List<String>> UNREAD = Words.table("unread.tsv", "\t", 4);

  /** {@code label} is its name in the archive, or empty for the file itself. */
  record Member(FileBytes file, String label) {}

  final String name;
  final List<Member> members = new ArrayList<>();

  /** What the archive holds beside its data, such as a readme. */
  final List<String> papers = new ArrayList<>();

  private final List<Path> copies = new ArrayList<>();
  private long packedBytes;
  private long unpackedBytes;

  private Tables(String name) {
    this.name = name;
  }

  public static Tables in(Path path, String name) {
    Tables tables = new Tables(name);
    try {
      tables.packedBytes = Files.size(path);
      tables.add(new FileBytes(path), "");
      require(!tables.members.isEmpty(), "the archive holds no table");
      return tables;
    } catch (IOException | RuntimeException e) {
      tables.close();
      throw e instanceof FileException named ? named : FileException.unreadable(name, e, null);
    }
  }

  /** Each sheet, each list in JSON, or a text. {@code separator} is empty unless it is stated. */
  public List<Table> all(String separator) {
    List<Table> all = new ArrayList<>();
    try {
      for (Member member : members) {
        addTables(member, separator.equals("tab") ? "\t" : separator, all);
      }
      return all;
    } catch (IOException e) {
      throw FileException.unreadable(name, e, null);
    }
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }

  private void addTables(Member member, String stated, List<Table> all) throws IOException {
    FileBytes file = member.file;
    String label = member.label;
    if (FileBytes.startsWith(file.head(), ZIP)) {
      Workbook.sheets(file.path)
          .forEach(
              (sheet, rows) -> all.add(new Table(name, label, sheet, '\0', Workbook.DAMAGE, rows)));
    } else if (FileBytes.startsWith(file.head(), PARQUET)) {
      ParquetRows rows = new ParquetRows(file.path, label.isEmpty() ? name : label);
      all.add(new Table(name, label, "", '\0', ParquetRows.DAMAGE, rows));
    } else if (JsonRecords.isJson(file.textHead())) {
      JsonRecords.lists(file)
          .forEach((list, rows) -> all.add(new Table(name, label, list, '\0', null, rows)));
    } else {
      char separator = stated.isEmpty() ? Text.separator(file.textHead()) : stated.charAt(0);
      all.add(new Table(name, label, "", separator, null, out -> delimited(file, separator, out)));
    }
  }

  private static void delimited(FileBytes file, char separator, Consumer<Row> out)
      throws IOException {
    long line = 0;
    CsvRecordHandler limits =
        CsvRecordHandler.of(
            its -> its.maxFieldSize(LONGEST_ROW_CHARS).maxRecordSize(LONGEST_ROW_CHARS));
    try (CsvReader<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .maxBufferSize(LONGEST_ROW_CHARS)
            .build(limits, file.text())) {
      for (CsvRecord record : records) {
        line = record.getStartingLineNumber();
        out.accept(new Row(line, record.getFields()));
      }
    } catch (CsvParseException e) {
      String fault = " is over 1 MB, or has a quote that does not close at the end of its cell";
      throw new Refusal("the row after line " + line + fault);
    }
  }

  private void add(FileBytes given, String label) throws IOException {
    byte[] head = given.head();
    refuseUnread(
        "start",
        sign -> FileBytes.startsWith(head, sign),
        label.isEmpty() ? name : name + ", " + label);
    FileBytes file = given;
    if (FileBytes.startsWith(head, ZIP + "|" + PARQUET) && !given.packing().isEmpty()) {
      try (InputStream in = given.open()) {
        file = copy(in, MOST_REPACKED_BYTES);
      }
    }
    boolean zip = FileBytes.startsWith(head, ZIP) && !Workbook.isOne(file.path);
    if (!zip && !TarArchiveInputStream.matches(head, head.length)) {
      members.add(new Member(file, label));
      return;
    }
    require(label.isEmpty(), label + " is an archive inside an archive; unpack it");
    if (zip) {
      unzip(file.path);
      return;
    }
    try (TarArchiveInputStream tar = new TarArchiveInputStream(file.open())) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile()) {
          take(entry.getName(), tar);
        }
      }
    }
  }

  private void unzip(Path path) throws IOException {
    // Every byte is a Latin-1 letter, so no name is malformed. Names marked as UTF-8 are read so.
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      refuseUnread(
          "entry", sign -> zip.stream().anyMatch(its -> its.getName().matches(sign)), name);
      for (ZipEntry entry :
          zip.stream()
              .filter(not(ZipEntry::isDirectory))
              .sorted(comparing(ZipEntry::getName))
              .toList()) {
        try (InputStream in = zip.getInputStream(entry)) {
          take(entry.getName(), in);
        }
      }
    }
  }

  private static void refuseUnread(String where, Predicate<String> hasSign, String file) {
    for (List<String> format : UNREAD) {
      if (format.get(0).equals(where) && hasSign.test(format.get(1))) {
        throw new FileException(
            file, "this is " + format.get(2) + ", which is not read; " + format.get(3));
      }
    }
  }

  private void take(String entry, InputStream content) throws IOException {
    require(
        members.size() + papers.size() < MOST_MEMBERS,
        "it holds over 100,000 files, which is the limit");
    if (entry.isEmpty() || Shapes.of("paper").test(entry)) {
      papers.add(entry);
    } else {
      add(copy(content, MOST_UNPACKED_BYTES), entry);
    }
  }

  /** Under a name of our own, so that no archive can write elsewhere. */
  private FileBytes copy(InputStream in, long mostBytes) throws IOException {
    Path copy = Files.createTempFile("skymargin-", ".input");
    copies.add(copy);
    String limit =
        "it unpacks to over "
            + (mostBytes >> 20)
            + " MB, which is the limit; unpack it, and load that";
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (byte[] part = in.readNBytes(1 << 16); part.length > 0; part = in.readNBytes(1 << 16)) {
        unpackedBytes += part.length;
        Limited.requireUsualRatio(unpackedBytes, packedBytes);
        require(unpackedBytes <= mostBytes, limit);
        out.write(part);
      }
    }
    return new FileBytes(copy);
  }
}
