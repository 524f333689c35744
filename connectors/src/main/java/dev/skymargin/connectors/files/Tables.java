package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables in a file. Its container is told from its bytes, not its name. What an archive
 * holds lies in temporary files until this is closed.
 */
public final class Tables implements AutoCloseable {
  private static final int MOST_MEMBERS = 100_000;
  private static final long MOST_UNPACKED_BYTES = 8L << 30;

  /** A workbook or a Parquet file is packed in itself, so one that is gzipped too is small. */
  private static final long MOST_REPACKED_BYTES = 256 << 20;

  private static final Pattern NO_DATA =
      Pattern.compile(
          "(?i)(.*/)?(\\.|read.?me|lisez|licen[cs]e|terms|documentation)[^/]*|.*\\.(html?|pdf|md|xml|docx?|rtf|png|jpe?g)");

  /** {@code label} is its name in the archive, or empty for the file itself. */
  private record Member(Path path, String label) {}

  /** {@code member} is the file of an archive that the table is in, or nothing. */
  record Found(Table table, String member) {
    String part() {
      return (member + " " + table.part()).strip();
    }
  }

  private final String name;
  private final List<Member> members = new ArrayList<>();
  private final List<String> papers = new ArrayList<>();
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
      tables.add(path, "");
      if (tables.members.isEmpty()) {
        throw new FileException(name, "the archive holds no table");
      }
      return tables;
    } catch (IOException e) {
      tables.close();
      throw FileException.unreadable(name, e);
    } catch (RuntimeException e) {
      tables.close();
      throw e;
    }
  }

  /** Each sheet of a workbook, each list in JSON, or a text. */
  public List<Table> all() {
    return all("").stream().map(Found::table).toList();
  }

  /** {@code separator} is empty unless the site states it. */
  List<Found> all(String separator) {
    List<Found> all = new ArrayList<>();
    for (Member member : members) {
      try {
        tablesOf(member, separator).forEach(table -> all.add(new Found(table, member.label)));
      } catch (IOException e) {
        throw FileException.unreadable(name, e);
      }
    }
    return all;
  }

  /** The file itself, or the only one in its archive. Null if there are several. */
  @Nullable Path soleFile() {
    return members.size() == 1 ? members.get(0).path : null;
  }

  /** What the archive holds beside its data, such as a readme. */
  List<String> papers() {
    return papers;
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }

  private List<Table> tablesOf(Member member, String separator) throws IOException {
    Path path = member.path;
    byte[] head = FileBytes.head(path);
    if (FileBytes.isZip(head)) {
      return Worksheet.allIn(path, name);
    }
    if (ParquetTable.isParquet(head)) {
      return List.of(new ParquetTable(path, name, member.label.isEmpty() ? name : member.label));
    }
    TextFile file = TextFile.of(path);
    String text = file.head();
    if (TraceTable.isTrace(text)) {
      return List.of(new TraceTable(file, name));
    }
    if (JsonTable.isJson(text)) {
      Table frame = JsonFrame.read(file, name);
      return frame != null ? List.of(frame) : JsonTable.allIn(file, name);
    }
    char stated = separator.equals("tab") ? '\t' : (separator + " ").charAt(0);
    return List.of(
        new DelimitedText(file, name, separator.isEmpty() ? Text.separator(text) : stated));
  }

  private void add(Path given, String label) throws IOException {
    byte[] head = FileBytes.head(given);
    Unread.refuseByBytes(head, label.isEmpty() ? name : name + ", " + label);
    Path path = given;
    if ((FileBytes.isZip(head) || ParquetTable.isParquet(head)) && FileBytes.isPacked(given)) {
      try (InputStream in = FileBytes.open(given)) {
        path = copy(in, MOST_REPACKED_BYTES);
      }
    }
    boolean zip = FileBytes.isZip(head) && !Worksheet.isWorkbook(path);
    boolean tar = TarArchiveInputStream.matches(head, head.length);
    if (!zip && !tar) {
      members.add(new Member(path, label));
    } else if (!label.isEmpty()) {
      throw new FileException(name, label + " is an archive inside an archive; unpack it");
    } else if (zip) {
      unzip(path);
    } else {
      untar(path);
    }
  }

  private void unzip(Path path) throws IOException {
    // Every byte is a Latin-1 letter, so no name is malformed. Names marked as UTF-8 are read so.
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      zip.stream().forEach(entry -> Unread.refuseByEntry(entry.getName(), name));
      for (ZipEntry entry : zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
        if (!entry.isDirectory()) {
          try (InputStream in = zip.getInputStream(entry)) {
            take(entry.getName(), in);
          }
        }
      }
    } catch (IllegalArgumentException e) {
      throw new ZipException(e.getMessage());
    }
  }

  private void untar(Path path) throws IOException {
    try (TarArchiveInputStream tar = new TarArchiveInputStream(FileBytes.open(path))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile()) {
          take(entry.getName(), tar);
        }
      }
    }
  }

  private void take(String entry, InputStream content) throws IOException {
    if (members.size() + papers.size() == MOST_MEMBERS) {
      throw new Limited.Exceeded("it holds over 100,000 files, which is the limit");
    }
    if (entry.isEmpty() || NO_DATA.matcher(entry).matches()) {
      papers.add(entry);
    } else {
      add(copy(content, MOST_UNPACKED_BYTES), entry);
    }
  }

  /** Under a name of our own, so that no archive can write elsewhere. */
  private Path copy(InputStream in, long mostBytes) throws IOException {
    Path copy = Files.createTempFile("skymargin-", ".input");
    copies.add(copy);
    byte[] buffer = new byte[1 << 16];
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        unpackedBytes += count;
        Limited.requireUsualRatio(unpackedBytes, packedBytes);
        if (unpackedBytes > mostBytes) {
          throw new Limited.Exceeded(
              "it unpacks to over "
                  + (mostBytes >> 20)
                  + " MB, which is the limit; unpack it, and load that");
        }
        out.write(buffer, 0, count);
      }
    }
    return copy;
  }
}
