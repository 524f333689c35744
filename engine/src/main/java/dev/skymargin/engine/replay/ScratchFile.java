package dev.skymargin.engine.replay;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.avro.file.SeekableInput;

/**
 * Room in the temporary folder that nothing is left of, however the process ends. On Unix the file
 * loses its name before it is written, and Windows deletes it with its last handle.
 */
public final class ScratchFile implements AutoCloseable {
  private final FileChannel channel;

  public ScratchFile() throws IOException {
    channel =
        FileChannel.open(Files.createTempFile("skymargin-", ""), READ, WRITE, DELETE_ON_CLOSE);
  }

  public long size() throws IOException {
    return channel.size();
  }

  /** Adds to the end. Closing it leaves the file open. */
  public OutputStream output() {
    return new OutputStream() {
      @Override
      public void write(int octet) throws IOException {
        write(new byte[] {(byte) octet}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(bytes, from, length);
        while (rest.hasRemaining()) {
          channel.write(rest);
        }
      }
    };
  }

  /** One of any number of readers, each with its own place. */
  public Reader input(long from) {
    return new Reader(from);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /** Closing it leaves the file open. */
  public final class Reader extends InputStream implements SeekableInput {
    private long place;

    private Reader(long place) {
      this.place = place;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int count = channel.read(ByteBuffer.wrap(bytes, from, length), place);
      place += Math.max(0, count);
      return count;
    }

    @Override
    public void seek(long to) {
      place = to;
    }

    @Override
    public long tell() {
      return place;
    }

    @Override
    public long length() throws IOException {
      return size();
    }
  }
}
