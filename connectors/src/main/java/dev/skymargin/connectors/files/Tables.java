package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Finds the tables in a file. Its container is told from its bytes, not its name. What an archive
 * holds lies in temporary files until this is closed.
 */
public final class Tables implements AutoCloseable {
  private static final int ROW_CHARS = 1 << 20;

  /** The formats that are known and not read: where the sign is, the sign, the name, the remedy. */
  private static final List<List<String>> UNREAD = DataFile.table("unread.tsv", "\t");

  final String name;
  final List<FileBytes> members = new ArrayList<>();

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
      tables.add(new FileBytes(path, ""));
      if (tables.members.isEmpty()) {
        throw new Refusal("the archive holds no table");
      }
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
      for (FileBytes member : members) {
        addTables(member, separator.equals("tab") ? "\t" : separator, all);
      }
      return all;
    } catch (IOException | Refusal e) {
      throw FileException.unreadable(name, e, null);
    }
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }

  private void addTables(FileBytes file, String stated, List<Table> all) throws IOException {
    String form = FileBytes.formOf(file.head(), "zip", "parquet");
    String text = form.isEmpty() ? file.textHead() : "";
    boolean json = Shapes.start("json", text) != null;
    char separator =
        json || !form.isEmpty() ? 0 : stated.isEmpty() ? Text.separator(text) : stated.charAt(0);
    Map<String, Table.Source> sheets =
        switch (form) {
          case "zip" -> Workbook.sheets(file.path);
          case "parquet" ->
              Map.of("", new ParquetRows(file.path, file.member.isEmpty() ? name : file.member));
          default ->
              json ? JsonRecords.lists(file) : Map.of("", out -> delimited(file, separator, out));
        };
    String damage = Map.of("zip", Workbook.DAMAGE, "parquet", ParquetRows.DAMAGE).get(form);
    sheets.forEach(
        (sheet, rows) -> all.add(new Table(name, file.member, sheet, separator, damage, rows)));
  }

  private static void delimited(FileBytes file, char separator, Consumer<Row> out)
      throws IOException {
    long line = 0;
    // A row of too many cells is refused by its size, and a header by its own limit.
    var limits =
        CsvRecordHandler.builder()
            .maxFields(ROW_CHARS)
            .maxFieldSize(ROW_CHARS)
            .maxRecordSize(ROW_CHARS);
    try (CsvReader<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .maxBufferSize(ROW_CHARS)
            .build(limits.build(), file.text())) {
      for (CsvRecord record : records) {
        line = record.getStartingLineNumber();
        out.accept(new Row(line, record.getFields()));
      }
    } catch (CsvParseException e) {
      throw e.getCause() instanceof Refusal limit ? limit : Refusal.of("long-row", line);
    }
  }

  private void add(FileBytes given) throws IOException {
    String label = given.member;
    byte[] head = given.head();
    String start = new String(head, 0, Math.min(head.length, 200), ISO_8859_1);
    refuseUnread("start", List.of(start), label);
    String form = FileBytes.formOf(head, "zip", "parquet");
    FileBytes file = given;
    if (!form.isEmpty() && !given.packing().isEmpty()) {
      try (InputStream in = given.open()) {
        file = copy(in, label, "repacked");
      }
    }
    if (TarArchiveInputStream.matches(head, head.length)) {
      try (TarArchiveInputStream tar = new TarArchiveInputStream(file.open())) {
        for (var entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
          if (entry.isFile()) {
            take(entry.getName(), tar, label);
          }
        }
      }
    } else if (!form.equals("zip") || !unzip(file.path, label)) {
      members.add(file);
    }
  }

  /** False for a workbook, which stays as it is. */
  private boolean unzip(Path path, String label) throws IOException {
    // Every byte is a Latin-1 letter, so no name is malformed. Names marked as UTF-8 are read so.
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      List<String> names = zip.stream().map(ZipEntry::getName).sorted().toList();
      if (names.stream().anyMatch(entry -> entry.matches("(?i)xl/workbook\\d*\\.xml"))) {
        return false;
      }
      refuseUnread("entry", names, label);
      for (String entry : names.stream().filter(its -> !its.endsWith("/")).toList()) {
        try (InputStream in = zip.getInputStream(zip.getEntry(entry))) {
          take(entry, in, label);
        }
      }
      return true;
    }
  }

  private void refuseUnread(String where, List<String> signs, String label) {
    for (List<String> format : UNREAD) {
      Pattern sign =
          Pattern.compile(format.get(1) + (where.equals("start") ? "" : "$"), Pattern.DOTALL);
      if (format.get(0).equals(where)
          && signs.stream().anyMatch(its -> sign.matcher(its).lookingAt())) {
        String file = label.isEmpty() ? name : name + ", " + label;
        throw FileException.unreadable(
            file, Refusal.of("unread-format", format.get(2), format.get(3)), null);
      }
    }
  }

  /** {@code outer} is the archive's own name in another, or nothing. */
  private void take(String entry, InputStream content, String outer) throws IOException {
    within("members", members.size() + papers.size() + 1L);
    if (!outer.isEmpty()) {
      throw new Refusal(outer + " is an archive inside an archive; unpack it");
    } else if (entry.isEmpty() || Shapes.is("paper", entry)) {
      papers.add(entry);
    } else {
      add(copy(content, entry, "archive"));
    }
  }

  /** Under a name of our own, so that no archive can write elsewhere. */
  private FileBytes copy(InputStream in, String member, String limit) throws IOException {
    Path copy = Files.createTempFile("skymargin-", ".input");
    copies.add(copy);
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (byte[] part = in.readNBytes(1 << 16); part.length > 0; part = in.readNBytes(1 << 16)) {
        unpackedBytes += part.length;
        Refusal.withinRatio(unpackedBytes, packedBytes);
        within(limit, unpackedBytes);
        out.write(part);
      }
    }
    return new FileBytes(copy, member);
  }
}
