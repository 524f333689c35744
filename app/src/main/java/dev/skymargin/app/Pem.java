package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** Certificates and keys in PEM files, as OpenSSL, certbot and cert-manager write them. */
public final class Pem {
  private Pem() {}

  /** At least one, in the file's order. */
  public static List<X509Certificate> certificates(Path file, byte[] content) {
    List<X509Certificate> certificates = new ArrayList<>();
    for (Object part : parts(file, content)) {
      if (part instanceof X509CertificateHolder certificate) {
        try {
          certificates.add(new JcaX509CertificateConverter().getCertificate(certificate));
        } catch (GeneralSecurityException e) {
          throw damaged(file, e);
        }
      }
    }
    if (certificates.isEmpty()) {
      throw new Failure(
          file + ": it holds no certificate", "Give a PEM file, with a line BEGIN CERTIFICATE.");
    }
    return certificates;
  }

  public static PrivateKey privateKey(Path file, byte[] content) {
    for (Object part : parts(file, content)) {
      if (part instanceof PEMEncryptedKeyPair || part instanceof PKCS8EncryptedPrivateKeyInfo) {
        throw new Failure(
            file + ": the key has a passphrase",
            "Take it off with `openssl pkey`, and let only the monitor's user read the file.");
      }
      if ((part instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : part)
          instanceof PrivateKeyInfo key) {
        try {
          return new JcaPEMKeyConverter()
              .setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC")
              .getPrivateKey(key);
        } catch (IOException e) {
          throw damaged(file, e);
        }
      }
    }
    throw new Failure(
        file + ": it holds no private key", "Give a PEM file, with a line BEGIN PRIVATE KEY.");
  }

  /**
   * The bytes of each block with this label. Text around the blocks is passed over.
   *
   * @throws IllegalArgumentException to follow the file's name, if a block is damaged
   */
  public static List<byte[]> blocks(String label, String text) {
    List<byte[]> blocks = new ArrayList<>();
    try (PemReader reader = new PemReader(lines(text))) {
      for (PemObject each = reader.readPemObject(); each != null; each = reader.readPemObject()) {
        if (each.getType().equals(label)) {
          blocks.add(each.getContent());
        }
      }
    } catch (IOException | DecoderException mayQuoteTheKey) {
      throw new IllegalArgumentException("holds a key that is damaged");
    }
    return blocks;
  }

  /** For a client that trusts a file's certificates, and no others. */
  public static SSLContext trusting(Path file) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (X509Certificate certificate : certificates(file, Reloaded.read(file))) {
        store.setCertificateEntry(String.valueOf(store.size()), certificate);
      }
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw damaged(file, e);
    }
  }

  private static List<Object> parts(Path file, byte[] content) {
    List<Object> parts = new ArrayList<>();
    try (PEMParser parser = new PEMParser(lines(new String(content, ISO_8859_1)))) {
      for (Object part = parser.readObject(); part != null; part = parser.readObject()) {
        parts.add(part);
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
    return parts;
  }

  /** Without the indentation of a pasted block, or the byte order mark of a Windows editor. */
  private static StringReader lines(String text) {
    return new StringReader(text.replace("\u00ef\u00bb\u00bf", "").replaceAll("(?m)^\\h+", ""));
  }

  private static Failure damaged(Path file, Exception cause) {
    return new Failure(
        file + ": the PEM data is cut short or damaged: " + Failure.rootMessage(cause),
        "Copy the file again.",
        cause);
  }
}
