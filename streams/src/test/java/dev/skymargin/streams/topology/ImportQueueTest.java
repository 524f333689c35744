package dev.skymargin.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.streams.topology.ImportPart.Kind;
import dev.skymargin.streams.topology.ImportQueue.Waiting;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ImportQueueTest {
  private final Store store = WriteBehind.inMemory();
  private final Table rows = Table.in(store, "test").part("import entries").part("one");

  @Test
  void entriesShareRowsAndComeBackInOrderFromAnyOffsetAfterARestart() {
    ImportQueue queue = new ImportQueue("test", store);
    for (long offset = 0; offset < 3000; offset += 3) {
      byte[] value = new byte[200];
      value[0] = (byte) offset;
      List<byte[]> checkpoints = offset % 2 == 0 ? List.of() : List.of(value, value);
      queue.stage(
          new ImportPart("one", Kind.UNREADABLE, offset, "", checkpoints, null),
          value,
          ByteBuffer.wrap(value));
    }
    commit(queue, 2997);
    assertThat(rows.forFirst(1000, 0, Long.MAX_VALUE, (key, row) -> {})).isBetween(2, 10);

    List<Waiting> taken = drain(99);

    assertThat(taken)
        .extracting(Waiting::offset)
        .isEqualTo(LongStream.range(34, 1000).map(i -> 3 * i).boxed().toList());
    assertThat(taken)
        .allMatch(
            entry ->
                entry.value().get(0) == (byte) entry.offset()
                    && entry.checkpoints().size() == 2 * (entry.offset() % 2));
    assertThat(rows.forFirst(1, 0, Long.MAX_VALUE, (key, row) -> {})).isZero();
  }

  @Test
  void anImportThatAnEarlierReleaseBeganGoesOn() {
    rows.put(Packer.of(0), new Packer().flag(true).bytes(new byte[] {7}).bytes(new byte[] {8}));
    rows.put(Packer.of(1), new Packer().flag(false).bytes(new byte[] {9}));
    commit(new ImportQueue("test", store), 1);

    List<Waiting> taken = drain(-1);

    assertThat(taken).extracting(Waiting::offset).containsExactly(0L, 1L);
    assertThat(taken).extracting(Waiting::readable).containsExactly(true, false);
    assertThat(taken)
        .extracting(entry -> Unpacker.bytesIn(entry.value()))
        .containsExactly(new byte[] {7}, new byte[] {9});
    assertThat(taken.get(0).checkpoints()).containsExactly(new byte[] {8});
  }

  private void commit(ImportQueue queue, long lastOffset) {
    queue.commit(new ImportPart("one", Kind.COMMIT, lastOffset, "", List.of(), null), 0);
    store.settle();
  }

  private List<Waiting> drain(long afterOffset) {
    ImportQueue queue = new ImportQueue("test", store);
    List<Waiting> taken = new ArrayList<>();
    for (List<Waiting> next = queue.after(afterOffset); !next.isEmpty(); ) {
      taken.addAll(next);
      Waiting last = next.get(next.size() - 1);
      queue.removeUpTo(last);
      next = queue.after(last.offset());
    }
    return taken;
  }
}
