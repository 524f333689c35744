package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A format that is known and not read, with the way to convert it, by unread.tsv. */
record Unread(boolean inZip, Pattern sign, String name, String remedy) {
  private static final List<Unread> ALL =
      Words.lines("unread.tsv").stream().map(line -> line.split("\t", -1)).map(Unread::of).toList();

  static void refuseByBytes(byte[] head, String file) {
    String start = new String(head, 0, Math.min(head.length, 200), ISO_8859_1);
    refuse(file, format -> !format.inZip && format.sign.matcher(start).lookingAt());
  }

  static void refuseByEntry(String entry, String file) {
    refuse(file, format -> format.inZip && format.sign.matcher(entry).matches());
  }

  private static void refuse(String file, Predicate<Unread> fits) {
    for (Unread format : ALL) {
      if (fits.test(format)) {
        throw new FileException(
            file, "this is " + format.name + ", which is not read; " + format.remedy);
      }
    }
  }

  private static Unread of(String[] cells) {
    return new Unread(
        cells[0].equals("entry"), Pattern.compile(cells[1], Pattern.DOTALL), cells[2], cells[3]);
  }
}
