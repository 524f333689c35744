package dev.skymargin.connectors.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Finds the tables in a file. Its container is told from its bytes, not its name. */
public final class Tables {
  private Tables() {}

  /** Each sheet of a workbook, each list in JSON, or a text under each separator. */
  public static List<Table> in(Path path, String name) {
    try {
      byte[] head = FileBytes.head(path);
      if (FileBytes.startsWith(head, 'P', 'K', 3, 4)) {
        return Worksheet.allIn(path, name);
      }
      if (FileBytes.startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
        throw new FileException(
            name, "this is an .xls workbook, or one with a password; save it as .xlsx with none");
      }
      if (JsonTable.isJson(FileBytes.headText(path))) {
        return JsonTable.allIn(path, name);
      }
      return DelimitedText.SEPARATORS.stream()
          .<Table>map(separator -> new DelimitedText(path, name, separator))
          .toList();
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }
}
