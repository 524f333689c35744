package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.GroupConverter;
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
record ParquetRows(Path path, String place) implements Table.Source {
  static final String DAMAGE = "the Parquet file is cut short, damaged or encrypted";
  private static final Pattern PARTITION = Pattern.compile("([^/\\\\=]+)=([^/\\\\]*)[/\\\\]");

  @Override
  public void rows(Consumer<Row> out) throws IOException {
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs())
            .build();
    try (ParquetFileReader file = ParquetFileReader.open(new LocalInputFile(path), options)) {
      requireWithinLimits(file);
      FileMetaData about = file.getFileMetaData();
      MessageType schema = about.getSchema();
      FrameTypes frameTypes = new FrameTypes(about.getKeyValueMetaData());
      List<ColumnDescriptor> plain =
          schema.getColumns().stream().filter(its -> its.getMaxRepetitionLevel() == 0).toList();
      List<String> titles =
          new ArrayList<>(plain.stream().map(its -> String.join(".", its.getPath())).toList());
      List<String> partitions = new ArrayList<>();
      for (Matcher folder = PARTITION.matcher(place); folder.find(); ) {
        if (!titles.contains(folder.group(1))) {
          titles.add(folder.group(1));
          String value =
              folder.group(2).replace("+", "%2B").replace("__HIVE_DEFAULT_PARTITION__", "");
          partitions.add(URLDecoder.decode(value, UTF_8));
        }
      }
      out.accept(new Row(0, titles));
      GroupConverter none = new DummyRecordConverter(schema).getRootConverter();
      long number = 0;
      PageReadStore group;
      while ((group = file.readNextRowGroup()) != null) {
        var store = new ColumnReadStoreImpl(group, none, schema, about.getCreatedBy());
        List<ColumnReader> columns = plain.stream().map(store::getColumnReader).toList();
        for (long left = group.getRowCount(); left > 0; left--) {
          List<String> cells = new ArrayList<>();
          for (ColumnReader column : columns) {
            cells.add(text(column, frameTypes, titles.get(cells.size())));
            column.consume();
          }
          cells.addAll(partitions);
          out.accept(new Row(++number, cells));
        }
      }
    }
  }

  private void requireWithinLimits(ParquetFileReader file) throws IOException {
    // A run of equal rows takes no room, so each counts as a byte.
    long bytes = file.getRecordCount();
    for (BlockMetaData group : file.getRowGroups()) {
      bytes += group.getTotalByteSize();
      within("row-group", group.getTotalByteSize());
      if (group.getCompressedSize() > Files.size(path)) {
        throw new Refusal(DAMAGE);
      }
    }
    Refusal.withinRatio(bytes, Files.size(path));
  }

  private static String text(ColumnReader column, FrameTypes frameTypes, String title) {
    if (column.getCurrentDefinitionLevel() < column.getDescriptor().getMaxDefinitionLevel()) {
      return "";
    }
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
      case INT96 ->
          time(NanoTime.fromBinary(column.getBinary()))
              + (frameTypes.zoned.contains(title) ? "Z" : "");
      case BINARY, FIXED_LEN_BYTE_ARRAY -> {
        Binary bytes = column.getBinary();
        String text =
            meaning == null ? bytes.toStringUsingUTF8() : type.stringifier().stringify(bytes);
        yield meaning instanceof DecimalLogicalTypeAnnotation ? real(text) : text;
      }
    };
  }

  private static String whole(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      Instant time = Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name()));
      return stamp.isAdjustedToUTC() ? time.toString() : time.toString().replace("Z", "");
    } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return Table.number(BigDecimal.valueOf(value, decimal.getScale()));
    }
    boolean date = meaning instanceof DateLogicalTypeAnnotation;
    return date ? LocalDate.ofEpochDay(value).toString() : Long.toString(value);
  }

  private static String real(String digits) {
    return Words.isNoNumber(digits) ? "" : Table.number(new BigDecimal(digits));
  }

  private static LocalDateTime time(NanoTime time) {
    return LocalDate.EPOCH
        .with(JulianFields.JULIAN_DAY, time.getJulianDay())
        .atStartOfDay()
        .plusNanos(time.getTimeOfDayNanos());
  }
}
