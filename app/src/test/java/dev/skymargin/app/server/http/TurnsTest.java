package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
  @Test
  void workRunsOneAtATimeAndThoseBeyondTheQueueAreRefused() throws Exception {
    Turns turns = new Turns("sum");
    CompletableFuture<Void> opened = new CompletableFuture<>();
    AtomicInteger running = new AtomicInteger();
    Queue<Object> outcomes = new ConcurrentLinkedQueue<>();
    List<Thread> callers =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    new Thread(
                        () -> {
                          try {
                            outcomes.add(
                                turns.take(
                                    () -> {
                                      int together = running.incrementAndGet();
                                      opened.join();
                                      running.decrementAndGet();
                                      return together;
                                    }));
                          } catch (Refusal refusal) {
                            outcomes.add(refusal.status);
                            opened.complete(null);
                          }
                        }))
            .toList();
    callers.forEach(Thread::start);
    for (Thread caller : callers) {
      caller.join();
    }

    assertThat(outcomes).hasSize(40).containsOnly(1, 429);
  }
}
