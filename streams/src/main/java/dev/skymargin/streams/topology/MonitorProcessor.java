package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Origin;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Topics;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs the monitors of the sites on one partition of the journal. */
final class MonitorProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "monitor";
  static final String STORE = "monitors";

  private final PatientCodec codec;
  private final Map<String, SiteMonitor> monitors = new HashMap<>();

  /** The sites whose rules this task has asked to raise. The entry takes a moment to come back. */
  private final Set<String> raising = new HashSet<>();

  private @Nullable Publisher publisher;

  MonitorProcessor(PatientCodec codec) {
    this.codec = codec;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    publisher = new Publisher(NAME, context, codec);
    // After an aborted transaction the store goes back, and what was read from it must too.
    monitors.clear();
    raising.clear();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    if (record.key() == null || record.value() == null) {
      out.reject("a journal entry needs a key and a value", null, record);
      return;
    }
    SiteMonitor monitor =
        monitors.computeIfAbsent(
            new String(record.key(), UTF_8),
            site ->
                new SiteMonitor(
                    site,
                    new KafkaStore(out.context().getStateStore(STORE)),
                    Sites::parse,
                    new ToTopics(site, out)));
    long offset = out.context().recordMetadata().orElseThrow().offset();
    // A cluster forgets a group's offsets after a week with no member, and the journal is then read
    // again.
    if (offset <= monitor.offset()) {
      return;
    }
    byte[] value = record.value();
    JournalEntry entry;
    try {
      entry = codec.read(Topics.JOURNAL, value, JournalEntry.class);
    } catch (SerializationException e) {
      out.reject(String.valueOf(e.getMessage()), null, record);
      monitor.skip(offset, ByteBuffer.wrap(value));
      return;
    }
    monitor.apply(offset, entry);
    // Intake ticks every site as it starts, so an upgrade reaches the idle ones too.
    Site site = monitor.site();
    if (site != null && monitor.rules() != Rules.NEWEST && raising.add(site.id())) {
      out.journal(site.id(), Origin.NONE, new RulesRaised(Rules.NEWEST.number()));
    }
  }

  private record ToTopics(String site, Publisher out) implements SiteMonitor.Output {
    @Override
    public void assessment(Assessment assessment) {
      if (assessment.getInterim()) {
        out.send(Topics.ASSESSMENTS, site, assessment);
      } else {
        out.sendToBoth(Topics.ASSESSMENTS, Topics.LATEST, site, assessment);
      }
    }

    @Override
    public void alert(Alert alert) {
      out.send(Topics.ALERTS, site, alert);
    }

    @Override
    public void action(OperatorAction action) {
      out.send(Topics.ACTIONS, site, action);
    }

    @Override
    public void receipt(Receipt receipt) {
      out.send(Topics.RECEIPTS, receipt.getLoad(), receipt);
    }

    @Override
    public void removed() {
      out.send(Topics.LATEST, site, null);
    }
  }
}
