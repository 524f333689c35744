package dev.skymargin.schemas.serde;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.security.cert.CertificateException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections under {@code schema.registry.ssl.*}, which are Kafka's own settings for TLS.
 * With none, the JVM's apply.
 */
final class RegistryTls {
  private static final String SETTINGS = RegistrySettings.PREFIX + "ssl.";
  private static final int TIMEOUT_MS = 5000;

  private final @Nullable SSLSocketFactory sockets;
  private final boolean anyHostName;

  RegistryTls(RegistrySettings settings) {
    ConfigDef definition = new ConfigDef().withClientSslSupport();
    Set<String> known = new HashSet<>(definition.names());
    known.remove(SslConfigs.SSL_ENGINE_FACTORY_CLASS_CONFIG);
    Map<String, Object> given = settings.startingWith(SETTINGS, known);
    anyHostName = "".equals(given.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG));
    try (DefaultSslEngineFactory kafkas = new DefaultSslEngineFactory()) {
      if (given.isEmpty()) {
        sockets = null;
      } else {
        kafkas.configure(definition.parse(given));
        sockets =
            new Restricted(
                kafkas.sslContext().getSocketFactory(), kafkas.createClientSslEngine("", 0, ""));
      }
    } catch (KafkaException | IllegalArgumentException e) {
      throw new ConfigException(SETTINGS + "* cannot be used: " + rootMessage(e));
    }
  }

  /** Not yet connected. */
  HttpURLConnection open(String url) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(url).toURL().openConnection();
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(TIMEOUT_MS);
    if (sockets != null && http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(sockets);
      if (anyHostName) {
        https.setHostnameVerifier((host, session) -> true);
      }
    }
    return http;
  }

  /** The same, for a request to the issuer of tokens. */
  void apply(HTTPRequest request) {
    request.setConnectTimeout(TIMEOUT_MS);
    request.setReadTimeout(TIMEOUT_MS);
    request.setSSLSocketFactory(sockets);
    if (anyHostName) {
      request.setHostnameVerifier((host, session) -> true);
    }
  }

  /** What follows a server's name in a message, or null if TLS is not to blame. */
  static @Nullable String fault(Exception error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException) {
        return "has a certificate that is not trusted ("
            + rootMessage(error)
            + "): check its host name, its dates and "
            + SETTINGS
            + "truststore.location";
      }
    }
    return error instanceof SSLException
        ? "fails in TLS ("
            + rootMessage(error)
            + "): check that it speaks https, and whether it wants a certificate from "
            + SETTINGS
            + "keystore.location"
        : null;
  }

  private static String rootMessage(Throwable error) {
    Throwable cause = error.getCause();
    return cause == null || cause.getMessage() == null
        ? requireNonNullElse(error.getMessage(), error.getClass().getSimpleName())
        : rootMessage(cause);
  }

  /** Gives each socket the protocols and the cipher suites of an engine. */
  private static final class Restricted extends SSLSocketFactory {
    private final SSLSocketFactory plain;
    private final String[] protocols;
    private final String[] suites;

    Restricted(SSLSocketFactory plain, SSLEngine pattern) {
      this.plain = plain;
      protocols = pattern.getEnabledProtocols();
      suites = pattern.getEnabledCipherSuites();
    }

    @Override
    public String[] getDefaultCipherSuites() {
      return suites.clone();
    }

    @Override
    public String[] getSupportedCipherSuites() {
      return plain.getSupportedCipherSuites();
    }

    @Override
    public Socket createSocket() throws IOException {
      return restrict(plain.createSocket());
    }

    @Override
    public Socket createSocket(Socket under, String host, int port, boolean closes)
        throws IOException {
      return restrict(plain.createSocket(under, host, port, closes));
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
      return restrict(plain.createSocket(host, port));
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress from, int fromPort)
        throws IOException {
      return restrict(plain.createSocket(host, port, from, fromPort));
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
      return restrict(plain.createSocket(host, port));
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress from, int fromPort)
        throws IOException {
      return restrict(plain.createSocket(host, port, from, fromPort));
    }

    private Socket restrict(Socket socket) {
      ((SSLSocket) socket).setEnabledProtocols(protocols);
      ((SSLSocket) socket).setEnabledCipherSuites(suites);
      return socket;
    }
  }
}
