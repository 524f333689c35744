package dev.skymargin.streams.topology;

import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a processor write and forward at the end of each transaction. Kafka Streams has no public
 * way to do that, but it empties the cache of every store there, so this poses as a store with one.
 * {@code KafkaAssumptionsTest} fails if a new Kafka does that at another time.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  private final String name;
  private Runnable action = () -> {};
  private boolean open;

  private CommitHook(String name) {
    this.name = name;
  }

  static StoreBuilder<CommitHook> storeFor(String processor) {
    return new Builder(nameFor(processor));
  }

  /** Call it as a processor starts. It takes the place of the action before. */
  static void set(String processor, ProcessorContext<?, ?> context, Runnable action) {
    InternalProcessorContext<?, ?> task = (InternalProcessorContext<?, ?>) context;
    ProcessorNode<?, ?, ?, ?> node = task.currentNode();
    context.<CommitHook>getStateStore(nameFor(processor)).action =
        () -> {
          ProcessorNode<?, ?, ?, ?> nodeBefore = task.currentNode();
          ProcessorRecordContext recordBefore = task.recordContext();
          // As in a punctuation.
          task.setCurrentNode(node);
          task.setRecordContext(
              new ProcessorRecordContext(
                  task.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
          try {
            action.run();
          } finally {
            task.setCurrentNode(nodeBefore);
            task.setRecordContext(recordBefore);
          }
        };
  }

  @Override
  public void flushCache() {
    action.run();
  }

  @Override
  public void clearCache() {
    action = () -> {};
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean oldValues) {
    return false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    clearCache();
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public Position getPosition() {
    return Position.emptyPosition();
  }

  private static String nameFor(String processor) {
    return processor + "-commits";
  }

  private record Builder(String name) implements StoreBuilder<CommitHook> {
    @Override
    public CommitHook build() {
      return new CommitHook(name);
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public Builder withCachingEnabled() {
      return this;
    }

    @Override
    public Builder withCachingDisabled() {
      return this;
    }

    @Override
    public Builder withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public Builder withLoggingDisabled() {
      return this;
    }
  }
}
