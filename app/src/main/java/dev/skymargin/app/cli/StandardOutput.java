package dev.skymargin.app.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** Standard output that remembers why a write failed, which a {@link PrintWriter} does not. */
final class StandardOutput extends FilterOutputStream {
  private volatile @Nullable String problem;

  StandardOutput() {
    super(new FileOutputStream(FileDescriptor.out));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      // A reader such as head may stop when it has enough.
      problem = "Broken pipe".equals(e.getMessage()) ? problem : String.valueOf(e.getMessage());
      throw e;
    }
  }

  @Nullable String problem() {
    return problem;
  }
}
