package dev.skymargin.app.server.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FeedAssignorTest {
  private static final List<String> FEEDS = List.of("a", "b", "c", "d", "e");

  @Test
  void aFeedStopsOnOneCopyBeforeItStartsOnAnother() {
    Map<String, List<String>> first =
        FeedAssignor.deal(FEEDS, Map.of("old", FEEDS, "new", List.of()));

    assertThat(first).isEqualTo(Map.of("old", List.of("a", "b", "c"), "new", List.of()));
    assertThat(FeedAssignor.deal(FEEDS, first))
        .isEqualTo(Map.of("old", List.of("a", "b", "c"), "new", List.of("d", "e")));
  }

  /** As after copies have died, joined, or been cut off while others took their feeds. */
  @Test
  void fromAnyStateTwoRoundsGiveEachFeedToOneCopyInEvenSharesThatStay() {
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      Map<String, List<String>> running = new HashMap<>();
      for (int copy = random.nextInt(7); copy >= 0; copy--) {
        double share = random.nextDouble();
        running.put(
            "copy" + copy, FEEDS.stream().filter(feed -> random.nextDouble() < share).toList());
      }

      Map<String, List<String>> first = FeedAssignor.deal(FEEDS, running);
      boolean oneStopsAFeed =
          running.keySet().stream()
              .anyMatch(copy -> !first.get(copy).containsAll(running.get(copy)));
      Map<String, List<String>> last = oneStopsAFeed ? FeedAssignor.deal(FEEDS, first) : first;

      assertThat(last.values().stream().flatMap(List::stream))
          .containsExactlyInAnyOrderElementsOf(FEEDS);
      IntSummaryStatistics sizes = last.values().stream().mapToInt(List::size).summaryStatistics();
      assertThat(sizes.getMax() - sizes.getMin()).isLessThanOrEqualTo(1);
      FeedAssignor.deal(FEEDS, last)
          .forEach((copy, share) -> assertThat(share).hasSameElementsAs(last.get(copy)));
    }
  }
}
