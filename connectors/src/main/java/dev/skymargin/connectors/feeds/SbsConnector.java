package dev.skymargin.connectors.feeds;

import dev.skymargin.connectors.files.Times;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Lines;
import dev.skymargin.connectors.surveillance.Sbs;
import dev.skymargin.connectors.surveillance.Snapshots;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;

/** Reads lines from a receiver's TCP port: SBS-1 (BaseStation), or the JSON of readsb. */
public final class SbsConnector extends FeedConnector {
  private static final int CONNECT_MS = 10_000;
  private static final int LONGEST_JSON_LINE = 20_000;

  @Override
  public ConfigDef config() {
    return new ConfigDef()
        .define("host", ConfigDef.Type.STRING, Importance.HIGH, "The receiver.")
        .define(
            "port",
            ConfigDef.Type.INT,
            30_003,
            Range.between(1, 65_535),
            Importance.HIGH,
            "Its port.")
        .define(
            "format",
            ConfigDef.Type.STRING,
            "sbs",
            ConfigDef.ValidString.in("sbs", "json"),
            Importance.MEDIUM,
            "What the port writes: SBS-1, or the JSON lines of readsb's --net-json-port.")
        .define(
            "timeZone",
            ConfigDef.Type.STRING,
            null,
            Importance.LOW,
            "Trust the messages' times, in this zone. Otherwise their arrival dates them.")
        .define(
            "reconnectAfterSeconds",
            ConfigDef.Type.INT,
            120,
            Range.between(1, 86_400),
            Importance.LOW,
            "A connection that is silent this long may be dead, and is made anew.");
  }

  @Override
  Source source(AbstractConfig config) {
    Sbs sbs =
        new Sbs(parsed(config, "timeZone", ZoneId::of, "a zone like Europe/Paris"), Times::parse);
    boolean json = config.getString("format").equals("json");
    Snapshots snapshots = new Snapshots();
    String host = config.getString("host");
    int port = config.getInt("port");
    int silentMs = 1000 * config.getInt("reconnectAfterSeconds");
    return out -> {
      // A channel's socket, as an interrupt closes that.
      try (Socket socket = SocketChannel.open().socket()) {
        socket.connect(new InetSocketAddress(host, port), CONNECT_MS);
        socket.setSoTimeout(silentMs);
        Lines lines =
            new Lines(
                new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1),
                json ? LONGEST_JSON_LINE : Sbs.LONGEST_LINE);
        Decoded positions = out.positions(true);
        for (String line = lines.next(); line != null; line = lines.next()) {
          out.working();
          if (!json) {
            sbs.decode(line, Instant.ofEpochMilli(System.currentTimeMillis()), positions);
          } else if (!line.isBlank()) {
            snapshots.decode(line, positions);
          }
        }
        throw new IOException("the receiver closed the connection");
      } catch (UnknownHostException e) {
        throw new IOException(host + " is not a known host", e);
      } catch (IOException e) {
        throw new IOException(host + ":" + port + ": " + e.getMessage(), e);
      }
    };
  }
}
