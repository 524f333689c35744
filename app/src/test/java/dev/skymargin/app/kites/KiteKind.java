package dev.skymargin.app.kites;

import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.RepeatKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/**
 * A toy kind of site with a record and pages of its own: a beach with 1,234 kites, and those
 * launched.
 */
public class KiteKind implements SiteKind {
  private static final Input LAUNCHES =
      new Input(
          new InputTopic(
              "skymargin.launches",
              Launch::new,
              (launch, aircraft) ->
                  new RepeatKey(
                      launch.get("beach").toString(),
                      (Instant) launch.get("time"),
                      60_000,
                      60_000,
                      List.of(),
                      "the same beach and minute"),
              "beach"),
          List.of("beach"),
          Map.of("kites", FieldRule.between(1, 50, " kites"))) {};

  /** The same with no pages. */
  public static final class Plain extends KiteKind {
    @Override
    public String name() {
      return "plain-beach";
    }

    @Override
    public Pages pages() {
      return new Pages() {
        @Override
        public String file(String name) {
          return null;
        }
      };
    }
  }

  @Override
  public String name() {
    return "beach";
  }

  @Override
  public List<String> keys() {
    return List.of();
  }

  @Override
  public List<Input> inputs() {
    return List.of(LAUNCHES);
  }

  @Override
  public Pages pages() {
    return new Pages() {};
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new Beach();
  }

  private static final class Beach implements Scope, Traffic {
    private final Map<Object, Double> launched = new TreeMap<>();

    @Override
    public List<String> claims() {
      return List.of(Claims.of("beach", "LIDO"));
    }

    @Override
    public FigureCatalog figures() {
      return new FigureCatalog()
          .add("coverage", null, FigureCatalog.Pin.NEVER)
          .add("kites-aloft", null, FigureCatalog.Pin.NEVER);
    }

    @Override
    public String summary() {
      return "a beach";
    }

    @Override
    public String counting() {
      return "";
    }

    @Override
    public Growth growth() {
      return new Growth("kites-aloft", "kites", Set.of(), Set.of(), List.of());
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
      return this;
    }

    @Override
    public Outcome add(SpecificRecord record, long sequence) {
      Fields launch = Fields.of(record);
      return launched.put(launch.get("time"), launch.count("kites").doubleValue()) == null
          ? Outcome.ADDED
          : Outcome.REPLACED;
    }

    @Override
    public void assess(long asOfMs, Findings findings) {
      findings
          .windows()
          .forEach(
              window ->
                  findings
                      .sheet(window, window.lengthMs())
                      .put("kites-aloft", null, 1234 + Sheet.total(launched.values())));
    }
  }
}
