package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.surveillance.Asterix;
import dev.skymargin.connectors.surveillance.Days;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Radar;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Receives ASTERIX over UDP, unicast or multicast. */
public final class AsterixConnector extends FeedConnector {
  private static final int SOCKET_BUFFER_BYTES = 8 << 20;

  @Override
  public ConfigDef config() {
    return new ConfigDef()
        .define(
            "port",
            ConfigDef.Type.INT,
            ConfigDef.NO_DEFAULT_VALUE,
            Range.between(1, 65_535),
            Importance.HIGH,
            "The UDP port.")
        .define(
            "host",
            ConfigDef.Type.STRING,
            "127.0.0.1",
            Importance.HIGH,
            "The address to listen on, or the multicast group to join.")
        .define(
            "interface",
            ConfigDef.Type.STRING,
            null,
            Importance.MEDIUM,
            "The network interface on which to join a group, such as eth0.")
        .define(
            "radar",
            ConfigDef.Type.STRING,
            null,
            Importance.MEDIUM,
            "For CAT048, as JSON: lat, lon and elevationFt; or a list of those, each with its"
                + " source.")
        .define(
            "date",
            ConfigDef.Type.STRING,
            null,
            Importance.LOW,
            "For a recording that is played back: the date of its start, in UTC.");
  }

  @Override
  Source source(AbstractConfig config) {
    Asterix asterix =
        new Asterix(
            requireNonNullElse(
                parsed(config, "radar", Radar::parseAll, "JSON with lat and lon"), List.of()));
    LocalDate date = parsed(config, "date", LocalDate::parse, "a date like 2026-03-01");
    Days days = date == null ? Days.upTo(Instant::now) : Days.from(date);
    InetSocketAddress address =
        new InetSocketAddress(config.getString("host"), config.getInt("port"));
    String network = config.getString("interface");
    if (address.isUnresolved()) {
      throw new ConfigException("host must be an address of this machine, or a multicast group");
    }
    if (address.getAddress().isMulticastAddress() != (network != null)) {
      throw new ConfigException(
          "a multicast group as host needs an interface, such as eth0, and no other host takes"
              + " one");
    }
    return out -> {
      try (DatagramChannel channel =
          DatagramChannel.open(
              address.getAddress() instanceof Inet4Address
                  ? StandardProtocolFamily.INET
                  : StandardProtocolFamily.INET6)) {
        listen(channel, address, network);
        out.working();
        Decoded positions = out.positions(false);
        ByteBuffer datagram = ByteBuffer.allocate(1 << 16);
        while (true) {
          channel.receive(datagram.clear());
          asterix.decode(datagram.array(), 0, datagram.position(), days, positions);
        }
      } catch (IOException e) {
        throw new IOException(
            address.getHostString() + ":" + address.getPort() + ": " + e.getMessage(), e);
      }
    };
  }

  private static void listen(
      DatagramChannel channel, InetSocketAddress address, @Nullable String network)
      throws IOException {
    channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BUFFER_BYTES);
    // Others may listen to the same group. Bound to it, this one hears no other group on the port.
    channel.setOption(StandardSocketOptions.SO_REUSEADDR, network != null).bind(address);
    if (network != null) {
      NetworkInterface joined = NetworkInterface.getByName(network);
      if (joined == null) {
        throw new IOException("there is no interface " + network);
      }
      channel.join(address.getAddress(), joined);
    }
  }
}
