package dev.skymargin.connectors.alerts;

import java.io.IOException;
import java.util.Set;

/** The receiver has read a request, and will not have what it holds. It may well take another. */
final class Refused extends IOException {
  private static final long serialVersionUID = 1;

  /** These speak of the address, the credentials or the moment, and would meet any alert. */
  private static final Set<Integer> NOT_ABOUT_THE_CONTENT =
      Set.of(401, 402, 403, 404, 405, 407, 408, 410, 421, 423, 425, 426, 429);

  private Refused(String message) {
    super(message);
  }

  /** The failure that an HTTP status other than 2xx stands for. */
  static IOException orOtherFailure(int status) {
    String message = "it answers HTTP " + status;
    return status / 100 == 4 && !NOT_ABOUT_THE_CONTENT.contains(status)
        ? new Refused(message)
        : new IOException(message);
  }
}
