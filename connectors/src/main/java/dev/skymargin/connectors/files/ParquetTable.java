package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import blue.strategic.parquet.ParquetReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, a row group at a time. Its values come as text, and its lists are left out. Each
 * folder such as {@code year=2026} in its {@code place} is one more column.
 */
record ParquetTable(Path path, String name, String place) implements Table {
  private static final Pattern PARTITION = Pattern.compile("([^/\\\\=]+)=([^/\\\\]*)[/\\\\]");
  private static final long LARGEST_GROUP_BYTES = 1 << 30;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  static boolean isParquet(byte[] head) {
    return FileBytes.startsWith(head, 'P', 'A', 'R', '1');
  }

  @Override
  public void read(Predicate<Row> visitor) {
    try (Rows rows = guarded(() -> new Rows(path, place))) {
      Row row = new Row(0, rows.titles);
      while (row != null && (row.isBlankFrom(0) || visitor.test(row))) {
        row = guarded(rows::next).orElse(null);
      }
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }

  /** The library tells of damage by exceptions of any kind. */
  private <T> T guarded(Callable<T> step) {
    try {
      return step.call();
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof Limited.Exceeded limit) {
          throw FileException.unreadable(name, limit);
        }
      }
      throw new FileException(name, "the Parquet file is cut short, damaged or encrypted");
    }
  }

  private static final class Rows implements Closeable {
    private final ParquetFileReader file;
    private final MessageType schema;
    private final List<ColumnDescriptor> plain;
    private final List<String> titles = new ArrayList<>();
    private final List<String> partitions = new ArrayList<>();
    private final FrameTypes frameTypes;
    private List<ColumnReader> columns = List.of();
    private long leftInGroup;
    private long number;

    Rows(Path path, String place) throws IOException {
      file =
          ParquetFileReader.open(
              ParquetReader.makeInputFile(path.toFile()),
              ParquetReadOptions.builder(new PlainParquetConfiguration())
                  .withCodecFactory(new ParquetCodecs())
                  .build());
      try {
        schema = file.getFileMetaData().getSchema();
        plain =
            schema.getColumns().stream().filter(each -> each.getMaxRepetitionLevel() == 0).toList();
        plain.forEach(column -> titles.add(String.join(".", column.getPath())));
        for (Matcher folder = PARTITION.matcher(place); folder.find(); ) {
          if (!titles.contains(folder.group(1))) {
            titles.add(folder.group(1));
            partitions.add(
                URLDecoder.decode(
                    folder.group(2).replace("+", "%2B").replace("__HIVE_DEFAULT_PARTITION__", ""),
                    UTF_8));
          }
        }
        frameTypes = new FrameTypes(file.getFileMetaData().getKeyValueMetaData());
        // A run of equal rows takes no room, so each counts as a byte.
        long bytes = file.getRecordCount();
        for (BlockMetaData group : file.getRowGroups()) {
          bytes += group.getTotalByteSize();
          if (group.getTotalByteSize() > LARGEST_GROUP_BYTES) {
            throw new Limited.Exceeded(
                "a row group is over 1 GB, which is the limit; write it with smaller ones");
          }
          if (group.getCompressedSize() > Files.size(path)) {
            throw new EOFException();
          }
        }
        Limited.requireUsualRatio(bytes, Files.size(path));
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    }

    Optional<Row> next() throws IOException {
      while (leftInGroup <= 0) {
        PageReadStore group = file.readNextRowGroup();
        if (group == null || titles.isEmpty()) {
          return Optional.empty();
        }
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                group,
                new DummyRecordConverter(schema).getRootConverter(),
                schema,
                file.getFileMetaData().getCreatedBy());
        columns = plain.stream().map(store::getColumnReader).toList();
        leftInGroup = group.getRowCount();
      }
      leftInGroup--;
      List<String> cells = new ArrayList<>(columns.size());
      for (ColumnReader column : columns) {
        boolean present =
            column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
        cells.add(present ? text(column, frameTypes, titles.get(cells.size())) : "");
        column.consume();
      }
      cells.addAll(partitions);
      return Optional.of(new Row(++number, cells));
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  private static String text(ColumnReader column, FrameTypes frameTypes, String title) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> String.valueOf(column.getBoolean());
      case INT32 -> whole(column.getInteger(), meaning);
      case INT64 ->
          meaning == null
              ? frameTypes.text(title, column.getLong())
              : whole(column.getLong(), meaning);
      case FLOAT -> real(Float.toString(column.getFloat()));
      case DOUBLE -> real(Double.toString(column.getDouble()));
      case INT96 -> {
        ByteBuffer time = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = time.getLong();
        // It does not say whether it is UTC.
        yield LocalDate.ofEpochDay(time.getInt() - JULIAN_DAY_OF_1970)
            .atStartOfDay()
            .plusNanos(nanos)
            .toString();
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          meaning instanceof DecimalLogicalTypeAnnotation decimal
              ? Table.number(
                  new BigDecimal(new BigInteger(column.getBinary().getBytes()), decimal.getScale()))
              : meaning instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation
                  ? type.stringifier().stringify(column.getBinary())
                  : column.getBinary().toStringUsingUTF8();
    };
  }

  private static String real(String digits) {
    return Words.isNoNumber(digits) ? "" : Table.number(new BigDecimal(digits));
  }

  private static String whole(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      Instant time = Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name()));
      return stamp.isAdjustedToUTC()
          ? time.toString()
          : LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString();
    }
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return Table.number(BigDecimal.valueOf(value, decimal.getScale()));
    }
    return meaning instanceof DateLogicalTypeAnnotation
        ? LocalDate.ofEpochDay(value).toString()
        : Long.toString(value);
  }
}
