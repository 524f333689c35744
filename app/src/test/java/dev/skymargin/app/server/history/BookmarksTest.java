package dev.skymargin.app.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.monitor.Assessments;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BookmarksTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private final MemoryStore store = new MemoryStore();

  @Test
  void everyAssessmentIsWithinReachOfItsMarkAlsoAfterARestart() {
    SplittableRandom random = new SplittableRandom(1);
    long[] offsets = new long[2000];
    Arrays.setAll(
        offsets,
        i -> i == 0 ? 5 : offsets[i - 1] + (random.nextInt(50) == 0 ? 5000 : random.nextInt(1, 9)));
    Bookmarks first = new Bookmarks(store);
    IntStream.range(0, 1200).forEach(i -> first.add(assessment(i, i), offsets[i]));
    Bookmarks marks = new Bookmarks(store);
    IntStream.range(1000, 2000).forEach(i -> marks.add(assessment(i, i), offsets[i]));

    for (int i = 0; i < offsets.length; i++) {
      assertThat(offsets[i] - marks.before("site", START.plusSeconds(i)).orElseThrow())
          .isBetween(0L, Bookmarks.REACH - 1L);
      assertThat(marks.before("site", 10L * i))
          .isEqualTo(marks.before("site", START.plusSeconds(i)));
    }
    assertThat(marks.before("site", START.minusMillis(1))).isEmpty();
  }

  @Test
  void whenASitesTimeGoesBackItsEarlierLifeIsFoundByJournalOffsetAlone() {
    Bookmarks marks = new Bookmarks(store);
    marks.add(assessment(1, 100), 1);
    marks.add(assessment(2, 50), 2);

    assertThat(marks.before("site", START.plusSeconds(100))).hasValue(2);
    assertThat(marks.before("site", 10)).hasValue(1);
  }

  @Test
  void aGapBeginsThreeMinutesAfterTheSiteWasLastWatchedAndEndsWithItsAssessment() {
    Bookmarks marks = new Bookmarks(store);
    Assessment after = assessment(2, 2000);
    after.setUnwatchedFrom(START.plusSeconds(1000));
    marks.add(assessment(1, 0), 1);
    marks.add(after, 2);

    assertThat(
            IntStream.of(900, 1179, 1181, 1999, 2000)
                .mapToObj(second -> marks.isInGap("site", START.plusSeconds(second))))
        .containsExactly(false, false, true, true, false);
  }

  private static Assessment assessment(int number, int second) {
    Assessment assessment = Assessments.blank("site", null);
    assessment.setAsOf(START.plusSeconds(second));
    assessment.setJournalOffset(10L * number);
    return assessment;
  }
}
