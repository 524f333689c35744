package dev.skymargin.app.server.http;

import io.javalin.http.Context;
import java.io.EOFException;
import java.io.IOException;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;

/**
 * Notices that the caller of a long request has gone. A server learns that only by using the
 * connection, and a file's reply has nothing to send until its status and length are known.
 */
final class Departure {
  private final EndPoint connection;

  Departure(Context http) {
    connection =
        ServletContextRequest.getServletContextRequest(http.req())
            .getConnectionMetaData()
            .getConnection()
            .getEndPoint();
    // Looking would take the start of a next request.
    http.header("Connection", "close");
  }

  /** It does not wait. */
  void check() throws IOException {
    if (connection.fill(BufferUtil.allocate(1)) < 0) {
      throw new EOFException("the caller has gone");
    }
  }
}
