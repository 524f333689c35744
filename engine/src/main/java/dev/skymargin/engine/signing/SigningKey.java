package dev.skymargin.engine.signing;

import static dev.skymargin.engine.signing.VerifyingKey.ALGORITHM;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;

/** An Ed25519 private key (RFC 8032), kept as {@code openssl genpkey} writes one. */
public final class SigningKey {

  private final KeyPair pair;
  private final VerifyingKey publicKey;

  private SigningKey(SecureRandom seed) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
      generator.initialize(NamedParameterSpec.ED25519, seed);
      pair = generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no Ed25519", e);
    }
    publicKey = VerifyingKey.of(pair.getPublic());
  }

  public static SigningKey generate() {
    return new SigningKey(new SecureRandom());
  }

  /**
   * Takes the key in its PKCS #8 form.
   *
   * @throws IllegalArgumentException with what is wrong, to follow the name of its file
   */
  public static SigningKey of(byte[] der) {
    byte[] seed = seedOf(der);
    // Java gives a public key only with a new pair, so the pair is made again from its seed.
    SigningKey key = new SigningKey(new KnownSeed(seed));
    if (!Arrays.equals(seed, seedOf(key.pair.getPrivate().getEncoded()))) {
      throw new IllegalStateException("this Java runtime cannot find the key's public half");
    }
    return key;
  }

  public VerifyingKey publicKey() {
    return publicKey;
  }

  /** The secret itself. */
  public String pem() {
    return VerifyingKey.pem("PRIVATE KEY", pair.getPrivate().getEncoded());
  }

  byte[] sign(byte[] message) {
    try {
      Signature signer = Signature.getInstance(ALGORITHM);
      signer.initSign(pair.getPrivate());
      signer.update(message);
      return signer.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime cannot sign with Ed25519", e);
    }
  }

  private static byte[] seedOf(byte[] der) {
    try {
      return ((EdECPrivateKey)
              KeyFactory.getInstance(ALGORITHM).generatePrivate(new PKCS8EncodedKeySpec(der)))
          .getBytes()
          .orElseThrow();
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new IllegalArgumentException("holds a key that is damaged, or is not Ed25519", e);
    }
  }

  private static final class KnownSeed extends SecureRandom {
    private static final long serialVersionUID = 1;

    private final byte[] seed;

    KnownSeed(byte[] seed) {
      this.seed = seed;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      System.arraycopy(seed, 0, bytes, 0, bytes.length);
    }
  }
}
