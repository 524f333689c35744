package dev.skymargin.engine.kind;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import java.util.List;
import java.util.function.Function;

/**
 * One value of a site's {@code kind}.
 *
 * @param keys the top-level keys of its own
 * @param windowed false for a register, whose figures hold now and which is not stale by default
 * @param lookoutReader reads what its {@link Lookout#pack} wrote
 */
public record SiteKind(
    String name,
    List<String> keys,
    boolean windowed,
    Reader reader,
    Function<Unpacker, Lookout> lookoutReader,
    Pages pages) {
  /** Reads and checks a kind's own keys. */
  @FunctionalInterface
  public interface Reader {
    Scope read(Setting site, SiteSource source, Oddities oddities);
  }
}
