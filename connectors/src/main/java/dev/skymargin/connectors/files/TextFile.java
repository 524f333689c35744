package dev.skymargin.connectors.files;

import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;

/** A file of text, which may be packed. */
record TextFile(Path path, Charset charset) {
  static TextFile of(Path path) throws IOException {
    try (InputStream in = FileBytes.open(path)) {
      return new TextFile(path, Text.charset(in));
    }
  }

  Reader open() throws IOException {
    return Text.reader(FileBytes.open(path), charset);
  }

  /** Enough of its start to tell its form. */
  String head() throws IOException {
    return new String(FileBytes.head(path), charset).replace("\ufeff", "");
  }
}
