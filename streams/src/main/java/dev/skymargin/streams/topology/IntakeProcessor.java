package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.SiteListing;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Screens each input record, and journals it for every site that claims it. No record stops it. */
final class IntakeProcessor implements Processor<byte[], byte[], String, byte[]> {
  static final String NAME = "intake";

  private final PatientCodec codec;
  private final Listings listings;
  private final Ticker.Shared ticks;
  private final LongAdder passedOver;
  private @Nullable Publisher publisher;
  private @Nullable Ticker ticker;

  IntakeProcessor(
      PatientCodec codec, Listings listings, Ticker.Shared ticks, LongAdder passedOver) {
    this.codec = codec;
    this.listings = listings;
    this.ticks = ticks;
    this.passedOver = passedOver;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    publisher = new Publisher(NAME, context, codec);
    Ticker started = new Ticker(publisher, ticks);
    ticker = started;
    started.requestAll(listings.directory(context));
    if (context.taskId().partition() == 0) {
      started.watchIdleSites(() -> listings.directory(context));
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Publisher out = requireNonNull(publisher);
    SiteDirectory directory = listings.directory(out.context());
    Enclosed enclosed = record.value() == null ? Enclosed.of(record.headers()) : null;
    if (enclosed != null) {
      take(enclosed.topic(), record.withValue(enclosed.value()), directory);
    } else if (record.value() == null) {
      takeHeaders(record, directory);
    } else {
      take(out.context().recordMetadata().orElseThrow().topic(), record, directory);
    }
  }

  private void take(String topic, Record<byte[], byte[]> record, SiteDirectory directory) {
    Publisher out = requireNonNull(publisher);
    RecordMetadata place = out.context().recordMetadata().orElseThrow();
    Input declared = Inputs.on(topic);
    SpecificRecord input;
    try {
      input = codec.read(topic, record.headers(), record.value(), declared.type());
    } catch (SerializationException e) {
      out.reject(String.valueOf(e.getMessage()), null, record);
      String key = record.key() == null ? null : new String(record.key(), UTF_8);
      for (SiteListing site : directory.mayClaim(declared, key)) {
        out.journal(site.getSite(), Origin.NONE, Losses.undecodable(declared));
        requireNonNull(ticker).request(site.getSite());
      }
      return;
    }
    String problem = declared.screen(input, out.now());
    declared.nameByPlace(input, place.partition(), place.offset());
    List<SiteListing> claimants = directory.claimants(input);
    if (claimants.isEmpty() && problem != null) {
      out.reject(problem, null, record);
    } else if (claimants.isEmpty()) {
      passedOver.increment();
    }
    Origin origin = OriginHeaders.read(record.headers());
    for (SiteListing site : claimants) {
      String reason = problem != null ? problem : SiteDirectory.refusal(site, input);
      if (reason != null) {
        out.reject(reason, site.getSite(), record);
      }
      out.journal(
          site.getSite(),
          origin,
          reason == null
              ? input
              : Losses.of(declared, fieldsOf(input, record.headers()), out.now()));
      requireNonNull(ticker).request(site.getSite());
      if (reason == null && declared.isTraffic() && site.getIdleTickMs() != null) {
        ticker.requestAgainAfter(site.getSite(), EventTime.of(input).fromMs());
      }
    }
  }

  /**
   * A dropped file gives a row with an impossible time its neighbour's, where a mended version will
   * settle it.
   */
  private static Fields fieldsOf(SpecificRecord rejected, Headers headers) {
    Fields own = Fields.of(rejected);
    Instant near = OriginHeaders.nearTime(headers);
    return name -> near != null && name.equals("to") ? near : own.get(name);
  }

  /**
   * Any other record with no value is a load's marker, or tells of a row that a feed has rejected.
   */
  private void takeHeaders(Record<byte[], byte[]> record, SiteDirectory directory) {
    Publisher out = requireNonNull(publisher);
    Marker marker = Marker.of(record.headers());
    LostRow row = OriginHeaders.lostRow(record.headers());
    if (marker != null) {
      out.mark(marker, directory);
    } else if (row != null) {
      Input input = Inputs.on(out.context().recordMetadata().orElseThrow().topic());
      out.lose(input, row, OriginHeaders.read(record.headers()), directory)
          .forEach(requireNonNull(ticker)::request);
    } else {
      out.reject("the record has no value", null, record);
    }
  }
}
