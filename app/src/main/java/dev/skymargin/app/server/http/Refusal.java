package dev.skymargin.app.server.http;

/** Ends a request with a status, and a reason that the caller can act on. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  Refusal(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }
}
