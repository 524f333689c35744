package dev.skymargin.streams.balloons;

import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RepeatKey;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/** A toy kind of site: a meadow that counts the balloons which take off from it. */
public final class BalloonKind implements SiteKind {
  public static final String TOPIC = "skymargin.balloon-flights";

  private static final Input FLIGHTS =
      new Input(
          new InputTopic(TOPIC, BalloonFlights::new, RepeatKey::none, "meadow"),
          List.of("meadow"),
          Map.of("balloons", FieldRule.between(1, 50, " balloons"))) {};

  @Override
  public String name() {
    return "meadow";
  }

  @Override
  public List<String> keys() {
    return List.of("meadow");
  }

  @Override
  public List<Input> inputs() {
    return List.of(FLIGHTS);
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new Meadow(site.get("meadow").text());
  }

  @Override
  public Lookout readLookout(Unpacker packed) {
    return new Spotter(packed.text());
  }

  private record Meadow(String code) implements Scope {
    @Override
    public List<String> claims() {
      return List.of(Claims.of("meadow", code));
    }

    @Override
    public FigureCatalog figures() {
      return new FigureCatalog()
          .add("coverage", null, FigureCatalog.Pin.NEVER)
          .add("launches", null, FigureCatalog.Pin.NEVER);
    }

    @Override
    public Lookout lookout() {
      return new Spotter(code);
    }

    @Override
    public String summary() {
      return code;
    }

    @Override
    public String counting() {
      return code;
    }

    @Override
    public Growth growth() {
      return new Growth("launches", "balloons", Set.of("launches"), Set.of(), List.of());
    }

    @Override
    public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
      throw new UnsupportedOperationException("a toy gives no advice");
    }

    @Override
    public Factors factors(Factors.Span span) {
      throw new UnsupportedOperationException("a toy gives no causes");
    }

    @Override
    public Traffic open(Table table, Site site, long asOfMs) {
      return new Launches(table);
    }
  }

  private record Launches(Table table) implements Traffic {
    @Override
    public Outcome add(SpecificRecord record, long sequence) {
      Fields flights = Fields.of(Input.event(record));
      if (flights.get("operation") != Operation.takeoff) {
        return Outcome.IGNORED;
      }
      table.put(
          Packer.of(EventTime.of(record).toMs()).whole(sequence),
          Packer.of(flights.count("balloons")));
      return Outcome.ADDED;
    }

    @Override
    public void assess(long asOfMs, Findings findings) {
      for (Timing.Window window : findings.windows()) {
        List<Double> launches = new ArrayList<>();
        table.forEach(
            asOfMs - window.lengthMs(),
            asOfMs + 1,
            (key, value) -> launches.add((double) value.whole()));
        findings.sheet(window, window.lengthMs()).put("launches", null, Sheet.total(launches));
      }
    }
  }

  /** Takes whatever it first sees near 50° N, 10° E for a balloon that has taken off. */
  private record Spotter(String meadow) implements Lookout, Lookout.Watch {
    @Override
    public Box box() {
      return new Box(49.9, 50.1, 9.9, 10.1);
    }

    @Override
    public Packer pack() {
      return Packer.of(meadow);
    }

    @Override
    public Watch watch(Unpacker stored) {
      return this;
    }

    @Override
    public long longestGapMs() {
      return 60_000;
    }

    @Override
    public boolean see(Fix fix, Flight flight) {
      if (flight.previous() == null) {
        BalloonFlights launch =
            new BalloonFlights(Instant.ofEpochMilli(fix.timeMs()), meadow, 1, Operation.takeoff);
        flight.report(new Tracked(flight.icao24(), launch, null, null));
      }
      return true;
    }

    @Override
    public void settle(Flight flight) {}

    @Override
    public void packInto(Packer out) {}
  }
}
