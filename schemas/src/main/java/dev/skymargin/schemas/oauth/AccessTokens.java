package dev.skymargin.schemas.oauth;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.util.JSONObjectUtils;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A program's token by OAuth 2's grant for client credentials (RFC 6749, 4.4), kept fresh. */
public final class AccessTokens {
  private static final long UNSTATED_LIFE_S = 1800;

  /** The issuer has answered, but with no token. The message has the status of its reply. */
  public static final class NoneGiven extends IOException {
    private static final long serialVersionUID = 1;

    NoneGiven(int status) {
      super("HTTP " + status);
    }
  }

  private final HTTPRequest request;
  private @Nullable String token;
  private Instant renewAt = Instant.EPOCH;

  /** {@code connection} sets the request's time-outs, and its TLS. */
  public AccessTokens(
      URI issuer,
      ClientAuthentication client,
      @Nullable String scope,
      Consumer<HTTPRequest> connection) {
    request =
        new TokenRequest(issuer, client, new ClientCredentialsGrant(), Scope.parse(scope))
            .toHTTPRequest();
    // A redirect could take the secret elsewhere.
    request.setFollowRedirects(false);
    connection.accept(request);
  }

  /** Asks the issuer only if the last token was refused, or is near its end. */
  public synchronized String get() throws IOException {
    if (token == null || Instant.now().isAfter(renewAt)) {
      HTTPResponse reply = request.send();
      Map<String, Object> grant = grantIn(reply);
      // The JVM would refuse any other text in a header, and quote it.
      if (!(grant.get("access_token") instanceof String given && given.matches("\\p{Graph}+"))) {
        throw new NoneGiven(reply.getStatusCode());
      }
      token = given;
      long lifeS = grant.get("expires_in") instanceof Number n ? n.intValue() : UNSTATED_LIFE_S;
      renewAt = Instant.now().plusSeconds(lifeS * 9 / 10);
    }
    return token;
  }

  public synchronized void refused() {
    token = null;
  }

  /** Not as a TokenResponse, which refuses the issuers that leave out the token's type. */
  private static Map<String, Object> grantIn(HTTPResponse reply) {
    try {
      return reply.indicatesSuccess() && reply.getBody() != null
          ? JSONObjectUtils.parse(reply.getBody())
          : Map.of();
    } catch (ParseException mayQuoteTheToken) {
      return Map.of();
    }
  }
}
