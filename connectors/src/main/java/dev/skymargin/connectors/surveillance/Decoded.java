package dev.skymargin.connectors.surveillance;

import dev.skymargin.schemas.SurveillancePosition;

/** Takes what a decoder makes of each message. */
public interface Decoded {
  void position(SurveillancePosition position);

  /** A sound message with no new position of an aircraft. */
  void skipped();

  /** A message that is lost. {@code why} is for a person. */
  void undecodable(String why);
}
