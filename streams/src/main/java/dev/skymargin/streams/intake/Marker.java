package dev.skymargin.streams.intake;

import static java.util.Objects.requireNonNullElse;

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
 * @param rejected rows that the loader itself could not use, told on one marker only
 */
public record Marker(
    String load, LoadStage stage, String site, String version, int markers, long rejected) {
  private static final String STAGE = "skymargin.marker";
  private static final String SITE = "skymargin.site";
  private static final String VERSION = "skymargin.version";
  private static final String MARKERS = "skymargin.markers";
  private static final String REJECTED = "skymargin.rejected";

  /** Null unless the headers are those of a whole marker. */
  public static @Nullable Marker of(Headers headers) {
    String load = Origin.of(headers).load();
    String stage = Origin.text(headers, STAGE);
    String site = Origin.text(headers, SITE);
    String version = Origin.text(headers, VERSION);
    Long markers = Origin.number(headers, MARKERS);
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
        requireNonNullElse(Origin.number(headers, REJECTED), 0L));
  }

  public Headers headers() {
    Headers headers = new Origin(load, null, null).headers();
    Origin.put(headers, STAGE, stage);
    Origin.put(headers, SITE, site);
    Origin.put(headers, VERSION, version);
    Origin.put(headers, MARKERS, markers);
    Origin.put(headers, REJECTED, rejected);
    return headers;
  }
}
