package dev.skymargin.engine.signing;

import dev.skymargin.engine.state.Digests;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.crypto.signers.Ed25519Signer;

/**
 * The public half of a {@link SigningKey}.
 *
 * @param base64 of its X.509 form, which is the middle line of its PEM file
 */
public record VerifyingKey(String base64) {
  static final String ALGORITHM = "Ed25519";

  static VerifyingKey of(PublicKey key) {
    return new VerifyingKey(Base64.getEncoder().encodeToString(key.getEncoded()));
  }

  /**
   * Takes the key in its X.509 form.
   *
   * @throws IllegalArgumentException with what is wrong, to follow the name of its file
   */
  public static VerifyingKey of(byte[] der) {
    return of(decode(der));
  }

  public String pem() {
    return pem("PUBLIC KEY", der());
  }

  /** An Ed25519 key fits on one line. */
  static String pem(String label, byte[] der) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getEncoder().encodeToString(der));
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
      // The JDK's takes six times as long, and a year's record has ten thousand signatures.
      Ed25519Signer check = new Ed25519Signer();
      check.init(false, new Ed25519PublicKeyParameters(pointOf(decode(der()))));
      check.update(message, 0, message.length);
      return check.verifySignature(signature);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** The X.509 form ends with it. */
  private static byte[] pointOf(PublicKey key) {
    byte[] der = key.getEncoded();
    return Arrays.copyOfRange(der, der.length - Ed25519PublicKeyParameters.KEY_SIZE, der.length);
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
