package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Serves one client at a time 50 SBS-1 positions a second, each of a new aircraft, so a gap shows.
 */
public final class SimulatedReceiver implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  private final AtomicInteger sent = new AtomicInteger();
  private final AtomicInteger connections = new AtomicInteger();

  public SimulatedReceiver() throws IOException {
    Thread thread = new Thread(this::serve, "receiver");
    thread.setDaemon(true);
    thread.start();
  }

  /** Those of its first aircraft. */
  public static List<String> addresses(int count) {
    return IntStream.range(0, count).mapToObj(SimulatedReceiver::address).toList();
  }

  public int port() {
    return server.getLocalPort();
  }

  public int sent() {
    return sent.get();
  }

  public int connections() {
    return connections.get();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        connections.incrementAndGet();
        while (!server.isClosed()) {
          String line =
              "MSG,3,1,1," + address(sent.get()) + ",1,,,,,,35000,,,10.5,20.5,,,0,0,0,0\r\n";
          client.getOutputStream().write(line.getBytes(US_ASCII));
          sent.incrementAndGet();
          Thread.sleep(20);
        }
      } catch (IOException gone) {
        // The next client takes its place.
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private static String address(int index) {
    return "%06x".formatted(0x400000 + index);
  }
}
