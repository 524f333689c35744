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

/** Certificates and private keys in PEM files, as OpenSSL, certbot and cert-manager write them. */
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
    // Without the byte order mark that a Windows editor puts first.
    String text = new String(content, ISO_8859_1).replace("\u00ef\u00bb\u00bf", "");
    try (PEMParser parser = new PEMParser(new StringReader(text))) {
      for (Object part = parser.readObject(); part != null; part = parser.readObject()) {
        parts.add(part);
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
    return parts;
  }

  private static Failure damaged(Path file, Exception cause) {
    return new Failure(
        file + ": the PEM data is cut short or damaged: " + Failure.rootMessage(cause),
        "Copy the file again.",
        cause);
  }
}
