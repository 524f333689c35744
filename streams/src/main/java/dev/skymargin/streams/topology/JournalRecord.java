package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Record;

/** A record of the journal topic that has a key and a value, with its offset there. */
record JournalRecord(Record<byte[], byte[]> record, long offset) {
  static JournalRecord unpack(Unpacker in) {
    long offset = in.whole();
    Record<byte[], byte[]> record = new Record<>(in.bytes(), in.bytes(), 0);
    while (in.flag()) {
      record.headers().add(in.text(), in.flag() ? in.bytes() : null);
    }
    return new JournalRecord(record, offset);
  }

  void pack(Packer out) {
    out.whole(offset).bytes(record.key()).bytes(record.value());
    for (Header header : record.headers()) {
      out.flag(true).text(header.key()).flag(header.value() != null);
      if (header.value() != null) {
        out.bytes(header.value());
      }
    }
    out.flag(false);
  }
}
