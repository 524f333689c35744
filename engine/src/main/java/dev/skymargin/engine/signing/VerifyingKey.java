package dev.skymargin.engine.signing;

import dev.skymargin.engine.state.Digests;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/**
 * The public half of a {@link SigningKey}.
 *
 * @param base64 of its X.509 form, which is the middle line of its PEM file
 */
public record VerifyingKey(String base64) {
  static final String ALGORITHM = "Ed25519";
  private static final String LABEL = "PUBLIC KEY";

  static VerifyingKey of(PublicKey key) {
    return new VerifyingKey(Base64.getEncoder().encodeToString(key.getEncoded()));
  }

  /**
   * All the keys of a PEM file, which are at least one.
   *
   * @throws IllegalArgumentException with what is wrong, to follow the file's name
   */
  public static List<VerifyingKey> allIn(String pem) {
    List<byte[]> blocks = Pem.blocks(LABEL, pem);
    if (blocks.isEmpty()) {
      throw new IllegalArgumentException(
          pem.contains("PRIVATE KEY") ? "holds a private key" : "holds no public key as PEM");
    }
    return blocks.stream().map(der -> of(decode(der))).toList();
  }

  public String pem() {
    return Pem.of(LABEL, der());
  }

  /**
   * A name for people: the start of the SHA-256 of its X.509 form. Trust rests on the whole key.
   */
  public String fingerprint() {
    return HexFormat.of().formatHex(Digests.sha256().digest(der()), 0, 8);
  }

  /** Also false if this is no key at all. */
  boolean hasSigned(byte[] message, byte[] signature) {
    try {
      Signature check = Signature.getInstance(ALGORITHM);
      check.initVerify(decode(der()));
      check.update(message);
      return check.verify(signature);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return false;
    }
  }

  private byte[] der() {
    return Base64.getDecoder().decode(base64);
  }

  private static PublicKey decode(byte[] der) {
    try {
      return KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(der));
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new IllegalArgumentException("holds a key that is damaged, or is not Ed25519", e);
    }
  }
}
