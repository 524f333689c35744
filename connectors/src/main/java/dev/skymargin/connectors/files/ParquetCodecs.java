package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;

import dev.skymargin.connectors.files.FileException.Refusal;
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
  private static final int LARGEST_PAGE_BYTES = 256 << 20;

  private record Pages(CompressionCodecName codec) implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput page, int size) throws IOException {
      require(size <= LARGEST_PAGE_BYTES, "a page unpacks to over 256 MB, which is the limit");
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
        default ->
            throw new Refusal(
                "Parquet with "
                    + codec
                    + " compression is not read; write it with snappy, gzip or zstd");
      };
    }

    @Override
    public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size)
        throws IOException {
      BytesInput packed = BytesInput.from(page.slice().limit(packedSize));
      out.put(decompress(packed, size).toInputStream().readAllBytes());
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
