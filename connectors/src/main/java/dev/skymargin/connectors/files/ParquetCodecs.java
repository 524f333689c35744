package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages with no Hadoop and no native library, and only up to a limit. */
final class ParquetCodecs implements CompressionCodecFactory {

  private record Pages(CompressionCodecName codec) implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput page, int size) throws IOException {
      within("page", size);
      return switch (codec) {
        case UNCOMPRESSED -> page;
        case SNAPPY -> unpack(new SnappyDecompressor(), page, size);
        case ZSTD -> unpack(new ZstdDecompressor(), page, size);
        case LZ4_RAW -> unpack(new Lz4Decompressor(), page, size);
        case GZIP -> {
          try (InputStream in = new GZIPInputStream(page.toInputStream())) {
            yield BytesInput.from(in.readNBytes(size));
          }
        }
        default -> throw Refusal.of("codec", codec);
      };
    }

    @Override
    public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size) {
      throw new UnsupportedOperationException("pages are read into the heap");
    }

    @Override
    public void release() {}

    private static BytesInput unpack(Decompressor codec, BytesInput page, int size)
        throws IOException {
      byte[] packed = page.toInputStream().readAllBytes();
      byte[] plain = new byte[size];
      return BytesInput.from(plain, 0, codec.decompress(packed, 0, packed.length, plain, 0, size));
    }
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new Pages(codec);
  }

  @Override
  public void release() {}
}
