package dev.skymargin.app.server.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;
import org.jspecify.annotations.Nullable;

/**
 * Deals out feeds in place of partitions. Kafka's consumer makes one for each {@link FeedGroup}.
 */
public final class FeedAssignor implements ConsumerPartitionAssignor, Configurable {
  static final String GROUP_CONFIG = "skymargin.feed.group";

  private @Nullable FeedGroup group;

  /**
   * Gives each copy an even share, and moves as few feeds as that allows. A feed that moves is
   * first given to nobody. Its copy stops it and calls another round, so that two never read it at
   * once.
   *
   * @param running the feeds that each copy reads now
   */
  static Map<String, List<String>> deal(List<String> feeds, Map<String, List<String>> running) {
    Map<String, List<String>> shares = new TreeMap<>();
    running.keySet().forEach(copy -> shares.put(copy, new ArrayList<>()));
    Comparator<List<String>> bySize = Comparator.comparingInt(List::size);
    List<String> unread = new ArrayList<>();
    for (String feed : feeds) {
      shares.entrySet().stream()
          .filter(share -> requireNonNull(running.get(share.getKey())).contains(feed))
          .map(Map.Entry::getValue)
          .min(bySize)
          .orElse(unread)
          .add(feed);
    }
    unread.forEach(feed -> Collections.min(shares.values(), bySize).add(feed));
    List<String> moving = new ArrayList<>();
    while (true) {
      List<String> most = Collections.max(shares.values(), bySize);
      List<String> fewest = Collections.min(shares.values(), bySize);
      if (most.size() - fewest.size() <= 1) {
        shares.values().forEach(share -> share.removeAll(moving));
        return shares;
      }
      String feed = most.remove(most.size() - 1);
      fewest.add(feed);
      moving.add(feed);
    }
  }

  @Override
  public void configure(Map<String, ?> settings) {
    group = (FeedGroup) settings.get(GROUP_CONFIG);
  }

  @Override
  public String name() {
    return "skymargin-feeds";
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return encode(requireNonNull(group).running());
  }

  @Override
  public GroupAssignment assign(Cluster metadata, GroupSubscription copies) {
    Map<String, List<String>> running = new HashMap<>();
    copies.groupSubscription().forEach((copy, says) -> running.put(copy, decode(says.userData())));
    Map<String, Assignment> shares = new HashMap<>();
    deal(requireNonNull(group).feeds(), running)
        .forEach((copy, share) -> shares.put(copy, new Assignment(List.of(), encode(share))));
    return new GroupAssignment(shares);
  }

  @Override
  public void onAssignment(Assignment assignment, ConsumerGroupMetadata metadata) {
    requireNonNull(group).assigned(decode(assignment.userData()));
  }

  private static ByteBuffer encode(Collection<String> names) {
    return UTF_8.encode(String.join("\n", names));
  }

  private static List<String> decode(ByteBuffer names) {
    return UTF_8.decode(names.duplicate()).toString().lines().toList();
  }
}
