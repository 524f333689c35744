package dev.skymargin.streams.topology;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.site.SiteSource;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Where the sites of a process do their work, and what with. */
record Workers(Executor threads, Function<SiteSource, Site> parser, SigningKey key) {
  /** A thread for each site that is slow, and one for each stream thread's others. */
  static Executor pool() {
    return Executors.newCachedThreadPool(
        work -> {
          Thread thread = new Thread(work, "skymargin-site");
          thread.setDaemon(true);
          return thread;
        });
  }
}
