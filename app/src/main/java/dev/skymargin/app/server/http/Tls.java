package dev.skymargin.app.server.http;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Pem;
import dev.skymargin.app.Reloaded;
import dev.skymargin.app.output.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The server's certificate and key. New connections get renewed ones, and open ones go on. */
public final class Tls {
  /** The store is only ever in memory, but Java wants one. */
  private static final String PASSWORD = "in-memory";

  private static final Duration LONGEST_NOTICE = Duration.ofDays(14);

  private record Identity(KeyStore store, X509Certificate certificate) {}

  private final Reloaded<Identity> identity;
  private final SslContextFactory.Server jetty = new SslContextFactory.Server();

  public Tls(Path certificates, Path key) {
    identity =
        new Reloaded<>(
            List.of(certificates, key),
            contents ->
                identity(
                    Pem.certificates(certificates, contents.get(0)),
                    Pem.privateKey(key, contents.get(1)),
                    key));
    jetty.setKeyStorePassword(PASSWORD);
    jetty.setKeyStore(identity.get().store());
    jetty.setRenegotiationAllowed(false);
  }

  Connector connector(Server server, HttpConfiguration usual, String host, int port) {
    HttpConfiguration secure = new HttpConfiguration(usual);
    // Probes and proxies call a copy by its address, which the certificate need not name.
    secure.addCustomizer(new SecureRequestCustomizer(false));
    ServerConnector connector =
        new ServerConnector(server, jetty, new HttpConnectionFactory(secure));
    connector.setHost(host);
    connector.setPort(port);
    return connector;
  }

  void refresh() {
    if (identity.refresh()) {
      try {
        jetty.reload(factory -> factory.setKeyStore(identity.get().store()));
      } catch (Exception e) {
        throw new IllegalStateException("the renewed certificate cannot be used", e);
      }
    }
  }

  List<String> warnings(Instant now) {
    List<String> warnings = new ArrayList<>();
    if (identity.isOutOfDate()) {
      warnings.add(
          "the new TLS certificate or key cannot be used, so the old ones still are; the monitor's"
              + " log says why");
    }
    Instant begins = identity.get().certificate().getNotBefore().toInstant();
    Instant ends = identity.get().certificate().getNotAfter().toInstant();
    // A short-lived certificate is renewed with a third of its life to go.
    Duration notice =
        Collections.min(List.of(LONGEST_NOTICE, Duration.between(begins, ends).dividedBy(6)));
    if (now.plus(notice).isAfter(ends)) {
      warnings.add(
          "the TLS certificate "
              + (now.isAfter(ends) ? "expired" : "expires")
              + " at "
              + Numbers.time(ends));
    }
    return warnings;
  }

  private static Identity identity(List<X509Certificate> chain, PrivateKey key, Path keyFile) {
    if (!belong(chain.get(0), key)) {
      throw new Failure(
          keyFile + ": this is not the RSA, EC or EdDSA key of the first certificate",
          "Put the server's own certificate first, and its issuers after it.");
    }
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry(
          "server", key, PASSWORD.toCharArray(), chain.toArray(X509Certificate[]::new));
      return new Identity(store, chain.get(0));
    } catch (GeneralSecurityException | IOException e) {
      throw new Failure(
          "the TLS certificates cannot be used: " + Failure.rootMessage(e),
          "Put the server's own certificate first, and each issuer after the one that it signed.",
          e);
    }
  }

  /** A renewal writes two files, and between them no client could connect. */
  private static boolean belong(X509Certificate certificate, PrivateKey key) {
    try {
      Signature signature =
          Signature.getInstance(
              switch (key.getAlgorithm()) {
                case "RSA" -> "SHA256withRSA";
                case "EC" -> "SHA256withECDSA";
                default -> key.getAlgorithm();
              });
      signature.initSign(key);
      signature.update(certificate.getEncoded());
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      signature.update(certificate.getEncoded());
      return signature.verify(signed);
    } catch (GeneralSecurityException otherKind) {
      return false;
    }
  }
}
