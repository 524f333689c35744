package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Topics;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;

class RecordCodecTest {
  private static final Deviation DEVIATION =
      new Deviation(Instant.ofEpochMilli(1), "AB", "R", 2.0, null);

  private final List<Schema> schemas = new ArrayList<>();
  private final SchemaRegistry registry =
      new SchemaRegistry() {
        @Override
        public int register(String subject, Schema schema) {
          schemas.add(schema);
          return schemas.size();
        }

        @Override
        public Schema schema(int id) {
          return schemas.get(id - 1);
        }
      };
  private final RecordCodec codec = new RecordCodec(registry);

  /** Stands for another library's serializer. */
  public static final class Stamping implements Serializer<Object> {
    private byte[] stamp;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
      stamp = config.get("stamp").toString().getBytes(UTF_8);
    }

    @Override
    public byte[] serialize(String topic, Object value) {
      return stamp;
    }
  }

  @Test
  void aValueIsAZeroByteASchemaIdAndTheAvroBody() {
    // By Avro's specification: zig-zag 1, two strings after their lengths, 2.0 little-endian,
    // and the null branch of the category.
    assertThat(HexFormat.of().formatHex(codec.write(Topics.DEVIATIONS, DEVIATION)))
        .isEqualTo("00" + "00000001" + "02" + "044142" + "0252" + "0000000000000040" + "00");
  }

  @Test
  void aProducerMayLeaveOutOptionalFieldsAndAddItsOwn() {
    registry.register(
        "theirs",
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "Movement", "namespace": "dev.skymargin.schemas", "fields": [
                  {"name": "gate", "type": "int"},
                  {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                  {"name": "operation", "type": {"type": "enum", "name": "Operation", "symbols": ["landing", "goaround"]}},
                  {"name": "airport", "type": "string"}]}\
                """));

    Movement read =
        codec.read(
            Topics.MOVEMENTS, WireFormat.frame(1, new byte[] {14, 4, 2, 2, 'X'}), Movement.class);

    assertThat(read)
        .isEqualTo(
            new Movement(
                Instant.ofEpochMilli(2),
                Operation.unknown,
                "X",
                null,
                null,
                null,
                null,
                null,
                null,
                false,
                null,
                false));
  }

  @Test
  void aNestedRecordKeepsItsTimes() {
    Registration body =
        new Registration(
            Instant.ofEpochMilli(5),
            "D-1",
            "uas",
            "DE",
            RegisterAction.register,
            Instant.ofEpochMilli(9));
    JournalEntry entry =
        JournalEntry.newBuilder()
            .setSite("site")
            .setWrittenAt(Instant.ofEpochMilli(7))
            .setFile("a.csv")
            .setLine(2L)
            .setBody(body)
            .build();

    assertThat(codec.read(Topics.JOURNAL, codec.write(Topics.JOURNAL, entry), JournalEntry.class))
        .isEqualTo(entry);
  }

  @Test
  void aLengthFarBeyondTheValueIsRefusedBeforeMemoryIsTakenForIt() {
    codec.write(Topics.DEVIATIONS, DEVIATION);
    byte[] twoGigabyteCallsign = WireFormat.frame(1, HexFormat.of().parseHex("02" + "e0ffffff0f"));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    assertThatThrownBy(() -> codec.read(Topics.DEVIATIONS, twoGigabyteCallsign, Deviation.class))
        .isInstanceOf(SerializationException.class);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100 << 20);
  }

  @Test
  void aValueThatIsCutShortOrRunsOnIsRefused() {
    byte[] good = codec.write(Topics.DEVIATIONS, DEVIATION);

    for (int length = 0; length <= good.length + 2; length++) {
      byte[] bad = Arrays.copyOf(good, length);
      if (length != good.length) {
        assertThatThrownBy(() -> codec.read(Topics.DEVIATIONS, bad, Deviation.class))
            .isInstanceOf(SerializationException.class);
      }
    }
  }

  @Test
  void configurationCanNameAnotherSerializer() {
    RecordCodec other =
        new RecordCodec(
            registry, Map.of("value.serializer", Stamping.class.getName(), "stamp", "theirs"));

    assertThat(other.write(Topics.DEVIATIONS, DEVIATION)).asString(UTF_8).isEqualTo("theirs");
    assertThatThrownBy(() -> new RecordCodec(registry, Map.of("value.serializer", "no.Such")))
        .hasMessageContaining("no.Such is not a Serializer");
  }
}
