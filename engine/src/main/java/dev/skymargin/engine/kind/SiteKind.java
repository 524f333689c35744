package dev.skymargin.engine.kind;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value of a site's {@code kind}, with all that it brings. The engine knows a kind by this
 * interface alone, and finds it in the list of kinds: the file of this interface's name in {@code
 * META-INF/services}.
 */
public interface SiteKind {
  /** Every kind, in the order of that list, which has the usual one first. */
  static List<SiteKind> all() {
    return Inputs.KINDS;
  }

  String name();

  /** The top-level keys of its own in a site file. */
  List<String> keys();

  /** Reads and checks those keys. */
  Scope read(Setting site, SiteSource source, Oddities oddities);

  /** The records that it takes, and the events that its lookout finds. Two kinds may share one. */
  List<Input> inputs();

  /** The topics of its own, on which its {@link Traffic#events} are published. */
  default List<EventTopic> eventTopics() {
    return List.of();
  }

  /** False for a register, whose figures hold now and which is not stale by default. */
  default boolean windowed() {
    return true;
  }

  /** The fields that {@link Scope#rowDefaults} fills in, so that a file may leave them out. */
  default List<String> impliedFields() {
    return List.of();
  }

  /** Reads what its {@link Lookout#pack} wrote. Null for a kind that takes no positions. */
  default @Nullable Lookout readLookout(Unpacker packed) {
    return null;
  }

  /** What it shows to people. By default, only the common pages. */
  default Pages pages() {
    return new Pages() {};
  }
}
