package dev.skymargin.app.server.board;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.CurrentFigures;
import dev.skymargin.app.kafka.Follower;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.kind.Desk;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.streams.topology.Hold;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The present state of every site in the cluster, whichever copy of the monitor assesses it. */
public final class Board implements Follower.View {
  private static final Logger LOG = LoggerFactory.getLogger(Board.class);

  /** How far back a start reads each partition of a kind's topic that is not kept for ever. */
  private static final long RECENT_EVENTS = 100_000;

  private final RecordCodec codec;
  private final Map<String, Desk> desks = new LinkedHashMap<>();
  private final Map<String, Following> byEventTopic = new TreeMap<>();
  private final NavigableMap<String, SiteListing> listings = new ConcurrentSkipListMap<>();
  private final Map<String, Assessment> latest = new ConcurrentHashMap<>();
  private final Map<String, Assessment> holds = new ConcurrentHashMap<>();
  private final Map<String, Pace> paces = new ConcurrentHashMap<>();
  private final Map<String, byte @Nullable []> undecoded = new HashMap<>();
  private final AlertLog alerts = new AlertLog();
  private final RejectLog rejects;
  private final List<Consumer<Alert>> listeners = new CopyOnWriteArrayList<>();
  private boolean hasSettled;

  private record Following(EventTopic topic, Desk desk) {}

  public Board(RecordCodec codec) {
    this.codec = codec;
    rejects = new RejectLog(codec);
    for (SiteKind kind : SiteKind.all()) {
      Desk desk = kind.pages().desk();
      if (desk != null) {
        desks.put(kind.name(), desk);
        kind.eventTopics()
            .forEach(topic -> byEventTopic.put(topic.name(), new Following(topic, desk)));
      }
    }
  }

  /** By the name of their kind. */
  public Map<String, Desk> desks() {
    return desks;
  }

  public Follower follow(Cluster cluster) {
    return new Follower(
        "board",
        cluster,
        this,
        Stream.concat(
                byEventTopic.keySet().stream(),
                Stream.of(
                    Topics.SITES,
                    Topics.LATEST,
                    Topics.ALERTS,
                    Topics.IMPORTED_ALERTS,
                    Topics.ACTIONS))
            .toArray(String[]::new));
  }

  public Optional<SiteListing> listing(String siteId) {
    return Optional.ofNullable(listings.get(siteId));
  }

  public Collection<SiteListing> listings() {
    return List.copyOf(listings.values());
  }

  /** Never one that looks better than it is for being old. */
  public Assessment assessment(SiteListing site, Instant now) {
    return CurrentFigures.of(
        site, latest.get(site.getSite()), holds.get(Hold.keyOf(site.getSite())), now);
  }

  /** The latest as it was published, however old. */
  public @Nullable Assessment published(String siteId) {
    return latest.get(siteId);
  }

  public List<Assessment> published() {
    return List.copyOf(latest.values());
  }

  /** By id. */
  public List<Assessment> assessments(Instant now) {
    return listings.values().stream().map(site -> assessment(site, now)).toList();
  }

  /** Whether the latest assessment of a site is of a version. */
  public boolean hasAssessed(String siteId, String version) {
    Assessment assessment = latest.get(siteId);
    return listings.containsKey(siteId)
        && assessment != null
        && version.equals(assessment.getSiteVersion());
  }

  public AlertLog alerts() {
    return alerts;
  }

  public RejectLog rejects() {
    return rejects;
  }

  /** The listener gets each new alert on the board's thread, and must not block it. */
  public void onAlert(Consumer<Alert> listener) {
    listeners.add(listener);
  }

  public boolean isCatchingUp(String siteId, Instant now) {
    Pace pace = paces.get(siteId);
    return pace != null && pace.isRacing(now);
  }

  /** The {@link Hold} of each site that is held. */
  public List<Assessment> holds() {
    return holds.values().stream().filter(hold -> listings.containsKey(hold.getSite())).toList();
  }

  /** Whether the monitor has stopped assessing a site, or is far behind. */
  public boolean hasOutdatedSite(Instant now) {
    return !holds().isEmpty()
        || latest.values().stream().anyMatch(assessment -> Freshness.isOutdated(assessment, now));
  }

  @Override
  public @Nullable Long start(TopicPartition partition, long endOffset) {
    Following events = byEventTopic.get(partition.topic());
    return events != null && !events.topic.keptForEver() && endOffset > RECENT_EVENTS
        ? endOffset - RECENT_EVENTS
        : null;
  }

  @Override
  public void visit(ConsumerRecord<String, byte[]> record) {
    String topic = record.topic();
    byte[] value = record.value();
    Following events = byEventTopic.get(topic);
    if (events != null && record.key() != null) {
      events.desk.see(
          record.key(),
          new EventTopic.Event(
              events.topic,
              value == null ? null : codec.read(topic, value, Topics.recordOf(topic))));
    } else if (topic.equals(Topics.LATEST) && record.key() != null) {
      // Only the last of each site is worth decoding.
      undecoded.put(record.key(), value);
    } else if (topic.equals(Topics.SITES) && record.key() != null) {
      listings.compute(
          record.key(),
          (id, old) -> value == null ? null : codec.read(topic, value, SiteListing.class));
    } else if (topic.equals(Topics.ALERTS) && value != null) {
      Alert alert = codec.read(topic, value, Alert.class);
      alerts.add(alert, Instant.ofEpochMilli(record.timestamp()));
      if (hasSettled) {
        listeners.forEach(listener -> listener.accept(alert));
      }
    } else if (topic.equals(Topics.IMPORTED_ALERTS) && value != null) {
      alerts.add(codec.read(topic, value, Alert.class), Instant.ofEpochMilli(record.timestamp()));
    } else if (topic.equals(Topics.ACTIONS) && value != null) {
      alerts.add(codec.read(topic, value, OperatorAction.class));
    }
  }

  @Override
  public void settle() {
    undecoded.forEach(
        (site, value) -> {
          Assessment assessment = value == null ? null : decode(site, value);
          if (Hold.isKey(site)) {
            holds.compute(site, (key, old) -> assessment);
          } else if (assessment == null) {
            latest.remove(site);
            paces.remove(site);
          } else {
            latest.put(site, assessment);
            paces
                .computeIfAbsent(site, absent -> new Pace())
                .see(assessment.getLastTrafficAt(), Instant.now());
          }
        });
    undecoded.clear();
    hasSettled = true;
  }

  /** The one before an unreadable assessment must not stand in for it. */
  private @Nullable Assessment decode(String site, byte[] value) {
    try {
      return codec.read(Topics.LATEST, value, Assessment.class);
    } catch (SerializationException e) {
      LOG.warn("The latest assessment of {} cannot be read: {}", site, e.getMessage());
      return null;
    }
  }
}
