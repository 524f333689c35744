package dev.skymargin.app.server.http;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.server.accounts.Accounts;
import dev.skymargin.app.server.board.Board;
import java.net.InetAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The HTTP server with no sites and no broker. */
final class BareServer implements AutoCloseable {
  final int port = Addresses.freePort();
  private final HttpApi server;

  BareServer(@Nullable Path accounts, @Nullable Tls tls) {
    server =
        new HttpApi(
            new HttpSettings(
                InetAddress.getLoopbackAddress(),
                port,
                null,
                false,
                null,
                accounts == null ? null : Accounts.follow(accounts),
                tls),
            HttpApiTest.backend(new Board(null), () -> true));
  }

  @Override
  public void close() {
    server.close();
  }
}
