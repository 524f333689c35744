package dev.skymargin.connectors.surveillance;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The UDP datagrams of a pcap or pcapng file. */
public final class Capture {
  private static final int MICROS_MAGIC = 0xa1b2c3d4;
  private static final int NANOS_MAGIC = 0xa1b23c4d;
  private static final int SECTION = 0x0a0d0d0a;
  private static final int SECTION_ORDER = 0x1a2b3c4d;
  private static final int INTERFACE = 1;
  private static final int PACKET = 6;
  private static final int MOST_BYTES = 1 << 20;
  private static final int UDP = 17;

  /** Takes a datagram's payload, which is cut where the capture cut it. */
  @FunctionalInterface
  public interface Datagrams {
    void take(Instant time, byte[] frame, int from, int end);
  }

  private record Link(int type, long ticksPerSecond) {}

  private final InputStream in;
  private final Datagrams datagrams;
  private ByteOrder order = ByteOrder.BIG_ENDIAN;

  private Capture(InputStream in, Datagrams datagrams) {
    this.in = in;
    this.datagrams = datagrams;
  }

  public static boolean isCapture(byte[] head) {
    int magic = head.length < 4 ? 0 : ByteBuffer.wrap(head).getInt();
    return magic == SECTION || isClassic(magic) || isClassic(Integer.reverseBytes(magic));
  }

  /**
   * Reads to the end. A capture that was stopped within its last packet loses that one.
   *
   * @throws IOException if the rest cannot be found
   */
  public static void read(InputStream in, Datagrams datagrams, Decoded out) throws IOException {
    Capture capture = new Capture(in, datagrams);
    try {
      int magic = capture.take(4).getInt();
      if (magic == SECTION) {
        capture.readBlocks(out);
      } else {
        capture.readClassic(magic, out);
      }
    } catch (BufferUnderflowException e) {
      out.undecodable("the capture's last packet is cut short");
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("the capture is damaged", e);
    }
  }

  private static boolean isClassic(int magic) {
    return magic == MICROS_MAGIC || magic == NANOS_MAGIC;
  }

  private void readClassic(int magic, Decoded out) throws IOException {
    order = isClassic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    boolean nanos = magic == NANOS_MAGIC || Integer.reverseBytes(magic) == NANOS_MAGIC;
    int link = take(20).getInt(16) & 0xffff;
    while (hasMore()) {
      ByteBuffer header = take(16);
      Instant time =
          Instant.ofEpochSecond(Integer.toUnsignedLong(header.getInt(0)))
              .plusMillis(header.getInt(4) / (nanos ? 1_000_000 : 1000));
      frame(time, link, take(header.getInt(8)).array(), out);
    }
  }

  private void readBlocks(Decoded out) throws IOException {
    List<Link> links = new ArrayList<>();
    for (int type = SECTION; ; type = take(4).getInt()) {
      ByteBuffer length = take(4);
      if (type == SECTION) {
        order =
            take(4).order(ByteOrder.BIG_ENDIAN).getInt() == SECTION_ORDER
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN;
        links.clear();
      }
      ByteBuffer body = take(length.order(order).getInt() - (type == SECTION ? 12 : 8));
      if (type == INTERFACE) {
        links.add(new Link(body.getChar(0), ticksPerSecond(body)));
      } else if (type == PACKET) {
        Link link = links.get(body.getInt(0));
        long ticks = (long) body.getInt(4) << 32 | Integer.toUnsignedLong(body.getInt(8));
        byte[] frame = new byte[Objects.checkIndex(body.getInt(12), body.limit())];
        body.get(20, frame);
        frame(
            Instant.ofEpochMilli((long) (1000.0 * (double) ticks / (double) link.ticksPerSecond)),
            link.type,
            frame,
            out);
      }
      if (!hasMore()) {
        return;
      }
    }
  }

  /** From the option if_tsresol: a power of ten, or with its top bit set, of two. */
  private static long ticksPerSecond(ByteBuffer body) {
    for (int at = 8; at + 8 <= body.limit(); at += 4 + (body.getChar(at + 2) + 3) / 4 * 4) {
      if (body.getChar(at) == 9) {
        byte power = body.get(at + 4);
        return (long) Math.pow(power < 0 ? 2 : 10, power & 0x7f);
      }
    }
    return 1_000_000;
  }

  private void frame(Instant time, int link, byte[] frame, Decoded out) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(frame);
    int udp;
    int end;
    try {
      int ip = startOfIp(link, bytes);
      int version = ip < 0 ? 0 : (frame[ip] & 0xff) >> 4;
      boolean laterFragment = version == 4 && (bytes.getChar(ip + 6) & 0x1fff) != 0;
      if (laterFragment
          || !((version == 4 && frame[ip + 9] == UDP) || (version == 6 && frame[ip + 6] == UDP))) {
        out.skipped();
        return;
      }
      udp = ip + (version == 4 ? 4 * (frame[ip] & 0x0f) : 40);
      end = Math.min(frame.length, udp + bytes.getChar(udp + 4));
    } catch (IndexOutOfBoundsException e) {
      out.undecodable("a packet is cut short");
      return;
    }
    datagrams.take(time, frame, udp + 8, end);
  }

  /**
   * Negative if the frame carries something else. The numbers are those of tcpdump's list of link
   * types.
   */
  private static int startOfIp(int link, ByteBuffer frame) throws IOException {
    return switch (link) {
      case 0, 108 -> 4;
      case 12, 101, 228, 229 -> 0;
      case 1, 113 -> {
        int type = link == 1 ? 12 : 14;
        while (frame.getChar(type) == 0x8100 || frame.getChar(type) == 0x88a8) {
          type += 4;
        }
        yield isIp(frame.getChar(type)) ? type + 2 : -1;
      }
      case 276 -> isIp(frame.getChar(0)) ? 20 : -1;
      default ->
          throw new IOException(
              "the capture has link type " + link + "; capture on an Ethernet interface");
    };
  }

  private static boolean isIp(int etherType) {
    return etherType == 0x0800 || etherType == 0x86dd;
  }

  private boolean hasMore() throws IOException {
    in.mark(1);
    boolean more = in.read() >= 0;
    in.reset();
    return more;
  }

  private ByteBuffer take(int length) throws IOException {
    byte[] bytes = in.readNBytes(Objects.checkIndex(length, MOST_BYTES));
    if (bytes.length < length) {
      throw new BufferUnderflowException();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }
}
