package dev.skymargin.streams.monitor;

import dev.skymargin.streams.site.Setting;
import dev.skymargin.streams.site.SiteSource;
import java.util.List;
import java.util.function.BiFunction;

/**
 * One value of a site's {@code kind}.
 *
 * @param keys the top-level keys of its own
 * @param windowed false for a register, whose figures hold now and which is not stale by default
 */
public record SiteKind(
    String name,
    List<String> keys,
    boolean windowed,
    BiFunction<Setting, SiteSource, Scope> reader) {}
