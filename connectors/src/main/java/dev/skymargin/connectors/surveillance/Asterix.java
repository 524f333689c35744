package dev.skymargin.connectors.surveillance;

import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import net.sf.geographiclib.GeodesicData;
import org.jspecify.annotations.Nullable;

/** ASTERIX data blocks: ADS-B reports (CAT021), radar plots (CAT048) and system tracks (CAT062). */
public final class Asterix {
  private static final double KNOTS_PER_MS = 3600 / 1852.0;

  /** In NM a second, to 14 binary places. */
  private static final double KNOTS_PER_UNIT = 3600.0 / (1 << 14);

  private static final double DEGREES_PER_UNIT = 360.0 / (1 << 16);

  private final Map<String, Radar> radars = new HashMap<>();
  private @Nullable Radar unnamed;
  private @Nullable String firstSource;

  public Asterix(List<Radar> known) {
    for (Radar radar : known) {
      if (radar.source() == null) {
        unnamed = radar;
      } else {
        radars.put(radar.source(), radar);
      }
    }
  }

  /**
   * The length that the block at an offset claims, or 0 if it cannot be one that ends by {@code
   * end}.
   */
  static int blockLength(byte[] data, int from, int end) {
    int length = end - from < 3 ? 0 : (data[from + 1] & 0xff) << 8 | (data[from + 2] & 0xff);
    return length > 3 && length <= end - from ? length : 0;
  }

  /** Takes whole blocks, such as a datagram's. */
  public void decode(byte[] data, int from, int end, Days days, Decoded out) {
    for (int at = from; at < end; ) {
      int length = blockLength(data, at, end);
      if (length == 0) {
        out.undecodable("a block is cut short, or is not ASTERIX");
        return;
      }
      int category = data[at] & 0xff;
      try {
        if (AsterixRecord.isKnown(category)) {
          AsterixRecord.allOf(data, at, at + length)
              .forEach(record -> report(category, record, days, out));
        } else {
          out.skipped();
        }
      } catch (Garbled e) {
        out.undecodable(
            name(category) + ": " + e.getMessage() + "; it is garbled, or of an old edition");
      }
      at += length;
    }
  }

  private void report(int category, AsterixRecord record, Days days, Decoded out) {
    try {
      SurveillancePosition position =
          switch (category) {
            case 21 -> broadcast(record, days);
            case 48 -> plot(record, days);
            default -> track(record, days);
          };
      if (position == null) {
        out.skipped();
      } else if (Math.abs(position.getLatitude()) > 90 || Math.abs(position.getLongitude()) > 180) {
        throw new Garbled("the position is not on the Earth");
      } else {
        out.position(position);
      }
    } catch (Garbled e) {
      out.undecodable(name(category) + ": " + e.getMessage());
    }
  }

  private static @Nullable SurveillancePosition broadcast(AsterixRecord record, Days days)
      throws Garbled {
    String emitter =
        Emitters.code(Emitters.ASTERIX, record.has("020") ? (int) record.unsigned("020", 0, 1) : 0);
    long addressKind = record.has("040") ? record.unsigned("040", 0, 1) >> 5 : 0;
    boolean vehicle = addressKind == 2 || !Emitters.mayFly(emitter);
    boolean monitorOrTest = record.flag("040", 0, 0x02) || record.flag("040", 1, 0x30);
    if (!(record.has("130") || record.has("131"))
        || !record.has("080")
        || vehicle
        || monitorOrTest) {
      return null;
    }
    boolean fine = record.has("131");
    double unit = 180.0 / (1 << (fine ? 30 : 23));
    boolean moves = record.has("160");
    return new SurveillancePosition(
        time(record, days, "071", "073", "077"),
        (addressKind <= 1 ? "" : "~") + address(record, "080"),
        unit * (double) (fine ? record.signed("131", 0, 32) : record.signed("130", 0, 24)),
        unit * (double) (fine ? record.signed("131", 4, 32) : record.signed("130", 3, 24)),
        record.scaled("145", 16, 25),
        record.scaled("140", 16, 6.25),
        moves ? (double) (record.unsigned("160", 0, 2) & 0x7fff) * KNOTS_PER_UNIT : null,
        moves ? (double) record.unsigned("160", 2, 2) * DEGREES_PER_UNIT : null,
        record.scaled(record.has("155") ? "155" : "157", 15, 6.25),
        record.flag("040", 1, 0x40) ? Boolean.TRUE : null,
        record.identification("170", 0),
        null,
        Emitters.category(emitter));
  }

  private @Nullable SurveillancePosition plot(AsterixRecord record, Days days) throws Garbled {
    // A primary echo alone may be a lorry or a flock of birds.
    boolean noTransponder = record.has("020") && record.unsigned("020", 0, 1) >> 5 < 2;
    boolean monitorOrTest = record.flag("020", 0, 0x12) || record.flag("020", 1, 0x80);
    String name =
        record.has("220")
            ? address(record, "220")
            : madeUpName(record, record.has("161") ? "161" : "070", 0xfff);
    if (!record.has("040") || name == null || noTransponder || monitorOrTest) {
      return null;
    }
    boolean garbledLevel = record.flag("090", 0, 0x40);
    Double altitudeFt = garbledLevel ? null : record.scaled("090", 14, 25);
    GeodesicData place =
        radar(record.source())
            .under(
                (double) record.unsigned("040", 0, 2) / 256,
                (double) record.unsigned("040", 2, 2) * DEGREES_PER_UNIT,
                altitudeFt);
    boolean moves = record.has("200");
    return new SurveillancePosition(
        time(record, days, "140"),
        name,
        place.lat2,
        place.lon2,
        altitudeFt,
        null,
        moves ? (double) record.unsigned("200", 0, 2) * KNOTS_PER_UNIT : null,
        moves ? (double) record.unsigned("200", 2, 2) * DEGREES_PER_UNIT : null,
        null,
        onGround(record, "230"),
        record.identification("240", 0),
        null,
        null);
  }

  private static @Nullable SurveillancePosition track(AsterixRecord record, Days days)
      throws Garbled {
    String emitter =
        Emitters.code(
            Emitters.ASTERIX, record.has("380/21") ? (int) record.unsigned("380/21", 0, 1) : 0);
    Double altitudeFt =
        record.has("136") ? record.scaled("136", 16, 25) : record.scaled("135", 15, 25);
    String name =
        record.has("380/1")
            ? address(record, "380/1")
            : altitudeFt == null ? null : madeUpName(record, "040", 0xffff);
    boolean simulatedOrCoasting = record.flag("080", 1, 0x80) || record.flag("080", 3, 0x80);
    if (!record.has("105") || name == null || simulatedOrCoasting || !Emitters.mayFly(emitter)) {
      return null;
    }
    double unit = 180.0 / (1 << 25);
    boolean moves = record.has("185");
    double eastMs = moves ? (double) record.signed("185", 0, 16) / 4 : 0;
    double northMs = moves ? (double) record.signed("185", 2, 16) / 4 : 0;
    return new SurveillancePosition(
        time(record, days, "070"),
        name,
        unit * (double) record.signed("105", 0, 32),
        unit * (double) record.signed("105", 4, 32),
        altitudeFt,
        record.scaled("130", 16, 6.25),
        moves ? StrictMath.hypot(eastMs, northMs) * KNOTS_PER_MS : null,
        moves ? (Math.toDegrees(StrictMath.atan2(eastMs, northMs)) + 360) % 360 : null,
        record.scaled("220", 16, 6.25),
        onGround(record, "380/10"),
        Stream.of(
                record.identification("380/2", 0),
                record.identification("245", 1),
                record.ascii("390/2", 7))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null),
        record.ascii("390/5", 4),
        Emitters.category(emitter));
  }

  /**
   * A radar that the settings do not name is the first to be heard twice running, as one source may
   * be garbled.
   */
  private Radar radar(String source) throws Garbled {
    Radar radar = radars.get(source);
    if (radar == null && unnamed != null) {
      radar = unnamed;
      if (source.equals(firstSource)) {
        radars.put(source, radar);
        unnamed = null;
      }
      firstSource = source;
    }
    if (radar == null) {
      throw new Garbled(
          "radar "
              + source
              + " has no position; set radar: {lat: LAT, lon: LON, elevationFt: FT, source: "
              + source
              + "}");
    }
    return radar;
  }

  private static Instant time(AsterixRecord record, Days days, String... items) throws Garbled {
    for (String item : items) {
      if (record.has(item)) {
        long timeOfDayMs = record.unsigned(item, 0, 3) * 1000 / 128;
        if (timeOfDayMs > Days.DAY_MS) {
          throw new Garbled("the time is not one of a day");
        }
        return days.at(timeOfDayMs);
      }
    }
    throw new Garbled("the record has no time");
  }

  /** From the Mode S flight status. */
  private static @Nullable Boolean onGround(AsterixRecord record, String item) {
    long status = record.has(item) ? (record.unsigned(item, 0, 1) >> 2) & 7 : 7;
    return status > 3 ? null : status % 2 == 1;
  }

  private static String address(AsterixRecord record, String item) {
    return HexFormat.of().toHexDigits(record.unsigned(item, 0, 3), 6);
  }

  private static @Nullable String madeUpName(AsterixRecord record, String item, int mask) {
    return record.has(item)
        ? "~" + record.source() + "/" + item + "/" + (record.unsigned(item, 0, 2) & mask)
        : null;
  }

  private static String name(int category) {
    return "CAT0" + category;
  }
}
