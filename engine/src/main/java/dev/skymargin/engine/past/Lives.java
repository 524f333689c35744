package dev.skymargin.engine.past;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site begins again when it is removed and added, or changes its kind, with no traffic kept. */
final class Lives {
  private final String siteId;
  private final Contents contents;

  Lives(String siteId, Contents contents) {
    this.siteId = siteId;
    this.contents = contents;
  }

  /** The sections of the site's latest life that had begun by a time, or has traffic by then. */
  List<Section> at(long timeMs) {
    long firstMs = Long.MAX_VALUE;
    for (int number = contents.all().size() - 1; number >= 0; number--) {
      if (contents.get(number).life != number) {
        continue;
      }
      List<Section> life = contents.life(number);
      firstMs = Math.min(firstMs, life.get(0).openedAtMs);
      for (Section section : life) {
        firstMs = Math.min(firstMs, section.firstTrafficMs);
      }
      if (firstMs <= timeMs) {
        int next = number + life.size();
        if (next < contents.all().size() && contents.get(next).openedAtMs <= timeMs) {
          throw new NoSuchMoment(siteId + " had been removed by then", false);
        }
        return life;
      }
    }
    throw new NoSuchMoment(
        firstMs == Long.MAX_VALUE
            ? siteId + " has no record yet"
            : "%s is before the record of %s, which begins at %s"
                .formatted(Instant.ofEpochMilli(timeMs), siteId, Instant.ofEpochMilli(firstMs)),
        false);
  }

  List<Section> last() {
    int first = contents.all().stream().mapToInt(section -> section.life).max().orElse(-1);
    return first < 0 ? List.of() : contents.life(first);
  }

  @Nullable Late late() {
    Late late = null;
    long revision = -1;
    for (Section section : last()) {
      late = section.late == null ? late : section.late.and(late);
      // A confirmation changes the span too, and so does a loss that is told at its file's end.
      if (late != null && section.aboutFromMs <= late.untilMs()) {
        revision = Math.max(revision, section.lastBackOffset);
      }
      if (late != null && section.edited && section.startMs <= late.untilMs()) {
        revision = Math.max(revision, section.firstOffset);
      }
    }
    return late == null ? null : late.and(new Late(late.fromMs(), late.untilMs(), revision));
  }
}
