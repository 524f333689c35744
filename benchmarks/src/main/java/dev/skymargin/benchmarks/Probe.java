package dev.skymargin.benchmarks;

import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Flips a site's status, and times each alert from its record. For the baseline it times the record
 * itself.
 */
final class Probe implements AutoCloseable {
  private final Rig rig;
  private final boolean baseline;
  private final Consumer<String, byte[]> alerts;
  private final Map<String, Long> waitingSinceNs = new HashMap<>();
  private final Set<String> inBreach = new HashSet<>();
  private final List<Double> delaysMs = new ArrayList<>();

  Probe(Rig rig, boolean baseline) {
    this.rig = rig;
    this.baseline = baseline;
    alerts = rig.cluster.consumer(new StringDeserializer(), Map.of());
    List<TopicPartition> partitions =
        IntStream.range(0, Rig.PARTITIONS)
            .mapToObj(
                partition ->
                    new TopicPartition(
                        baseline ? PassThrough.TOPICS.get(2) : Topics.ALERTS, partition))
            .toList();
    alerts.assign(partitions);
    alerts.seekToEnd(partitions);
    partitions.forEach(alerts::position);
  }

  /** Flips ten sites a second, in turn, and gives what {@link #finish} does. */
  static double[] delaysMsWhile(Rig rig, IntFunction<String> site, BooleanSupplier goesOn) {
    try (Probe probe = new Probe(rig, false)) {
      for (int turn = 0; goesOn.getAsBoolean(); turn++) {
        probe.flip(site.apply(turn));
        long dueNs = System.nanoTime() + 100_000_000;
        while (System.nanoTime() < dueNs) {
          probe.listen(Duration.ofMillis(10));
        }
      }
      return probe.finish();
    }
  }

  /** A site that is in breach for as long as it has a landing of light aircraft. */
  static String limits() {
    return "warmUp: 0\nlimits: {annual-movements/light: 1e-3, individual-risk: 1}\n";
  }

  /** Does nothing while the site's last flip has not been answered. */
  @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a wait that never ends.
  void flip(String site) {
    if (waitingSinceNs.putIfAbsent(site, System.nanoTime()) == null) {
      boolean cancels = !inBreach.add(site) && inBreach.remove(site);
      Movement light =
          new Movement(
              Instant.now(),
              Operation.landing,
              site,
              "02L",
              null,
              "probe",
              "C172",
              null,
              null,
              false,
              null,
              cancels);
      rig.producer.send(
          new ProducerRecord<>(
              baseline ? PassThrough.TOPICS.get(0) : Topics.MOVEMENTS,
              baseline ? site : site.toUpperCase(Locale.ROOT),
              rig.cluster.codec().write(Topics.MOVEMENTS, light)));
    }
  }

  void listen(Duration time) {
    for (ConsumerRecord<String, byte[]> record : alerts.poll(time)) {
      Long sinceNs = waitingSinceNs.remove(record.key());
      if (sinceNs != null) {
        delaysMs.add((System.nanoTime() - sinceNs) / 1e6);
      }
    }
  }

  /**
   * Waits for the rest, and leaves every site as it found it. Gives the median, the 99th percentile
   * and the longest.
   */
  double[] finish() {
    while (!waitingSinceNs.isEmpty() || !inBreach.isEmpty()) {
      List.copyOf(inBreach).forEach(this::flip);
      listen(Duration.ofMillis(20));
    }
    Collections.sort(delaysMs);
    return new double[] {
      delaysMs.get(delaysMs.size() / 2),
      delaysMs.get((int) Math.ceil(0.99 * delaysMs.size()) - 1),
      delaysMs.get(delaysMs.size() - 1)
    };
  }

  @Override
  public void close() {
    alerts.close();
  }
}
