package dev.skymargin.engine.maps;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.apache.commons.compress.compressors.lzw.LZWInputStream;

/** LZW as TIFF 6.0 has it (section 13): codes of 9 to 12 bits, which widen one code early. */
final class TiffLzw extends LZWInputStream {
  private static final int WIDEST_CODE_BITS = 12;
  private static final int CLEAR = 256;
  private static final int END = 257;

  TiffLzw(InputStream packed) {
    super(packed, ByteOrder.BIG_ENDIAN);
    setClearCode(DEFAULT_CODE_SIZE);
    initializeTables(WIDEST_CODE_BITS);
    setTableSize(END + 1);
  }

  @Override
  protected int addEntry(int previousCode, byte character) {
    int entry = addEntry(previousCode, character, 1 << WIDEST_CODE_BITS);
    if (getTableSize() == (1 << getCodeSize()) - 1 && getCodeSize() < WIDEST_CODE_BITS) {
      incrementCodeSize();
    }
    return entry;
  }

  @Override
  protected int decompressNextSymbol() throws IOException {
    int code = readNextCode();
    for (; code == CLEAR; code = readNextCode()) {
      setTableSize(END + 1);
      resetCodeSize();
      resetPreviousCode();
    }
    if (code < 0 || code == END) {
      return -1;
    }
    if (code > getTableSize()) {
      throw new IOException("a code is not in its table");
    }
    boolean repeats = code == getTableSize();
    if (repeats) {
      addRepeatOfPreviousCode();
    }
    return expandCodeToOutputStack(code, repeats);
  }
}
