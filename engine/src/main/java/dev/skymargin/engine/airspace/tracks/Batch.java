package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Stage;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.LongStream;

/** The minutes that some positions have touched, and that must be surveyed again. */
final class Batch {
  final Stage.Source source;
  final NavigableSet<Long> minutes = new TreeSet<>();
  long positions;

  /** On the stage's clock. */
  long heardMs;

  Batch(Stage.Source source) {
    this.source = source;
  }

  static Batch unpack(Unpacker in) {
    Batch batch = new Batch(new Stage.Source(in.optionalText(), (int) in.whole()));
    batch.positions = in.whole();
    batch.heardMs = in.whole();
    while (in.hasMore()) {
      LongStream.rangeClosed(in.whole(), in.whole()).forEach(batch.minutes::add);
    }
    return batch;
  }

  /** The minutes are packed as runs, as a load may touch a month of them. */
  Packer pack() {
    Packer out = Packer.of(source.load()).whole(source.partition()).whole(positions).whole(heardMs);
    Long last = null;
    for (long minute : minutes) {
      if (last == null) {
        out.whole(minute);
      } else if (minute > last + 1) {
        out.whole(last).whole(minute);
      }
      last = minute;
    }
    return last == null ? out : out.whole(last);
  }

  boolean isLoaded() {
    return source.load() != null;
  }

  /** Adds the minutes within a reach of those that it has. */
  void widen(long reach) {
    for (long minute : List.copyOf(minutes)) {
      LongStream.rangeClosed(minute - reach, minute + reach).forEach(minutes::add);
    }
  }
}
