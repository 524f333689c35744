package dev.skymargin.engine.state;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** SHA-256, for versions, ids and the journal's running hash. */
public final class Digests {
  private Digests() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  public static byte[] of(MessageDigest digest, Packer fields) {
    digest.update(fields.buffer(), 0, fields.size());
    return digest.digest();
  }

  /** 128 bits of the digest of some fields, in hexadecimal. */
  public static String shortHex(Packer fields) {
    return HexFormat.of().formatHex(of(sha256(), fields), 0, 16);
  }
}
