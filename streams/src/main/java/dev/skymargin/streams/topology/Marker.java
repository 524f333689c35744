package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.LoadStage;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Brackets a load on one partition of an input topic. It is a record with these headers and no
 * value.
 *
 * @param version the version of the site that intake must know
 * @param markers how many this stage has had so far, over all partitions. The receipt waits for
 *     them all
 * @param rejected rows that a loader of release 4b17cf8 could not use, told on one marker only
 * @param heapBytes that a site would need. Where the version is not known, the receipt says what
 *     there is to spare
 */
public record Marker(
    String load,
    LoadStage stage,
    String site,
    String version,
    int markers,
    long rejected,
    long heapBytes) {
  private static final String STAGE = "skymargin.marker";
  private static final String SITE = "skymargin.site";
  private static final String VERSION = "skymargin.version";
  private static final String MARKERS = "skymargin.markers";
  private static final String REJECTED = "skymargin.rejected";
  private static final String HEAP = "skymargin.heap";

  public Marker(
      String load, LoadStage stage, String site, String version, int markers, long rejected) {
    this(load, stage, site, version, markers, rejected, 0);
  }

  /** Null unless the headers are those of a whole marker. */
  public static @Nullable Marker of(Headers headers) {
    String load = OriginHeaders.read(headers).load();
    String stage = OriginHeaders.text(headers, STAGE);
    String site = OriginHeaders.text(headers, SITE);
    String version = OriginHeaders.text(headers, VERSION);
    Long markers = OriginHeaders.number(headers, MARKERS);
    if (load == null
        || site == null
        || version == null
        || markers == null
        || !("BEGIN".equals(stage) || "END".equals(stage))) {
      return null;
    }
    return new Marker(
        load,
        LoadStage.valueOf(stage),
        site,
        version,
        markers.intValue(),
        requireNonNullElse(OriginHeaders.number(headers, REJECTED), 0L),
        requireNonNullElse(OriginHeaders.number(headers, HEAP), 0L));
  }

  public Headers headers() {
    Headers headers = OriginHeaders.of(new Origin(load, null, null));
    OriginHeaders.put(headers, STAGE, stage);
    OriginHeaders.put(headers, SITE, site);
    OriginHeaders.put(headers, VERSION, version);
    OriginHeaders.put(headers, MARKERS, markers);
    OriginHeaders.put(headers, REJECTED, rejected);
    OriginHeaders.put(headers, HEAP, heapBytes == 0 ? null : heapBytes);
    return headers;
  }
}
