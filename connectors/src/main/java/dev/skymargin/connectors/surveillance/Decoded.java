package dev.skymargin.connectors.surveillance;

import dev.skymargin.schemas.SurveillancePosition;
import java.util.function.Consumer;

/** Takes what a decoder makes of each message. */
public interface Decoded {
  void position(SurveillancePosition position);

  /** A sound message with no new position of an aircraft. */
  void skipped();

  /** A message that is lost. {@code why} is for a person. */
  void undecodable(String why);

  static Decoded to(
      Consumer<SurveillancePosition> position, Runnable skipped, Consumer<String> undecodable) {
    return new Decoded() {
      @Override
      public void position(SurveillancePosition heard) {
        position.accept(heard);
      }

      @Override
      public void skipped() {
        skipped.run();
      }

      @Override
      public void undecodable(String why) {
        undecodable.accept(why);
      }
    };
  }
}
