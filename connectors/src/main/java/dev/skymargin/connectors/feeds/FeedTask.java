package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a feed's source on a thread of its own, and starts it again after any failure. */
public final class FeedTask extends SourceTask {
  static final String CONNECTOR = "skymargin.connector";

  private static final Logger LOG = LoggerFactory.getLogger(FeedTask.class);

  private @Nullable Outlet outlet;
  private @Nullable Thread reader;
  private volatile boolean stopped;

  @Override
  public String version() {
    return FeedConnector.VERSION;
  }

  @Override
  public void start(Map<String, String> settings) {
    Source source;
    try {
      source =
          Class.forName(settings.get(CONNECTOR))
              .asSubclass(FeedConnector.class)
              .getConstructor()
              .newInstance()
              .source(settings);
    } catch (ReflectiveOperationException e) {
      throw new ConnectException(e);
    }
    String name = settings.getOrDefault("name", "feed");
    Outlet out =
        new Outlet(
            new FeedHealth(name),
            partition -> context.offsetStorageReader().offset(partition),
            System::nanoTime);
    out.health().register();
    outlet = out;
    reader = new Thread(() -> keepReading(source, out), "feed-" + name);
    reader.setDaemon(true);
    reader.start();
  }

  @Override
  public List<SourceRecord> poll() throws InterruptedException {
    return requireNonNull(outlet).take();
  }

  @Override
  public void stop() {
    stopped = true;
    if (reader != null && outlet != null) {
      reader.interrupt();
      outlet.health().unregister();
    }
  }

  private void keepReading(Source source, Outlet out) {
    try {
      while (!stopped) {
        String why = whyItEnds(source, out);
        if (!stopped) {
          out.health().failed(why);
          out.pause();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String whyItEnds(Source source, Outlet out) throws InterruptedException {
    try {
      source.read(out);
      return "the source has ended";
    } catch (IOException e) {
      return requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    } catch (RuntimeException e) {
      if (!stopped) {
        LOG.error("A feed failed unexpectedly", e);
      }
      return "unexpected failure: " + e.getClass().getSimpleName();
    }
  }
}
