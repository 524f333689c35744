package dev.skymargin.engine.corridor.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Tracked;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A position report as it was sent, found by its callsign. */
record Report(
    String callsign,
    String fix,
    int level,
    @Nullable String type,
    @Nullable String route,
    @Nullable Double speedKt,
    @Nullable String next,
    @Nullable Seen seen)
    implements FactLog.Fact {
  /**
   * What the tracker knows beyond a report. {@code forward} is in the order of the route's fixes.
   */
  record Seen(String icao24, double offsetNm, boolean forward) {}

  /** {@code input} is a report, or the tracker's word of one. */
  static Report of(SpecificRecord input) {
    PositionReport report = (PositionReport) Input.event(input);
    return new Report(
        report.getCallsign(),
        report.getFix(),
        report.getLevel(),
        report.getType(),
        report.getRoute(),
        report.getSpeed(),
        report.getNext(),
        input instanceof Tracked tracked
            ? new Seen(
                tracked.getIcao24(),
                requireNonNullElse(tracked.getOffsetNm(), 0.0),
                requireNonNullElse(tracked.getForward(), true))
            : null);
  }

  static Report unpack(Unpacker in) {
    return new Report(
        in.text(),
        in.text(),
        (int) in.whole(),
        in.optionalText(),
        in.optionalText(),
        in.optionalReal(),
        in.optionalText(),
        in.hasMore() ? new Seen(in.text(), in.real(), in.flag()) : null);
  }

  @Override
  public Packer pack() {
    Packer out =
        Packer.of(callsign)
            .text(fix)
            .whole(level)
            .text(type)
            .text(route)
            .optionalReal(speedKt)
            .text(next);
    return seen == null ? out : out.text(seen.icao24).real(seen.offsetNm).flag(seen.forward);
  }

  @Override
  public List<String> names() {
    return List.of(callsign);
  }
}
