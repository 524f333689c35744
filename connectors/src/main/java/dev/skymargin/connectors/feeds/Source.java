package dev.skymargin.connectors.feeds;

import java.io.IOException;

/** Where a feed's records come from. */
interface Source {
  /**
   * Reads until it fails or its thread is interrupted. After a failure it is called again.
   *
   * @throws IOException with a message for an operator, which holds no secret
   */
  void read(Outlet out) throws IOException, InterruptedException;
}
