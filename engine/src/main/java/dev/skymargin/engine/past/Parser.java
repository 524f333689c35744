package dev.skymargin.engine.past;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import org.jspecify.annotations.Nullable;

/** Keeps the last site, as every run opens it again, and its maps and models can take seconds. */
final class Parser {
  private @Nullable Site last;

  Site parse(SiteSource source) {
    if (last == null || !last.source().readsAs(source)) {
      last = Sites.parse(source);
    }
    return last;
  }
}
