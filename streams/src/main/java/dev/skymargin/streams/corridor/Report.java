package dev.skymargin.streams.corridor;

import dev.skymargin.schemas.PositionReport;
import dev.skymargin.streams.state.FactLog;
import dev.skymargin.streams.state.Packer;
import dev.skymargin.streams.state.Unpacker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A position report as it was sent, found by its callsign. */
record Report(
    String callsign,
    String fix,
    int level,
    @Nullable String type,
    @Nullable String route,
    @Nullable Double speedKt,
    @Nullable String next)
    implements FactLog.Fact {

  static Report of(PositionReport report) {
    return new Report(
        report.getCallsign(),
        report.getFix(),
        report.getLevel(),
        report.getType(),
        report.getRoute(),
        report.getSpeed(),
        report.getNext());
  }

  static Report unpack(Unpacker in) {
    return new Report(
        in.text(),
        in.text(),
        (int) in.whole(),
        in.optionalText(),
        in.optionalText(),
        in.optionalReal(),
        in.optionalText());
  }

  @Override
  public Packer pack() {
    return Packer.of(callsign)
        .text(fix)
        .whole(level)
        .text(type)
        .text(route)
        .optionalReal(speedKt)
        .text(next);
  }

  @Override
  public List<String> names() {
    return List.of(callsign);
  }
}
