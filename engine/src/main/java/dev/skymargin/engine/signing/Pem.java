package dev.skymargin.engine.signing;

import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Keys as text (RFC 7468). An Ed25519 key fits on one line. */
final class Pem {
  private Pem() {}

  static String of(String label, byte[] der) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getEncoder().encodeToString(der));
  }

  /**
   * The content of each block with this label. Text around the blocks is passed over.
   *
   * @throws IllegalArgumentException if one is not Base64
   */
  static List<byte[]> blocks(String label, String text) {
    return Pattern.compile("(?s)-----BEGIN %1$s-----(.*?)-----END %1$s-----".formatted(label))
        .matcher(text)
        .results()
        .map(block -> decode(block.group(1)))
        .toList();
  }

  private static byte[] decode(String base64) {
    try {
      return Base64.getDecoder().decode(base64.replaceAll("\\s", ""));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("holds a key that is damaged", e);
    }
  }
}
