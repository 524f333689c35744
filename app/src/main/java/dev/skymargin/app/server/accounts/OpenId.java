package dev.skymargin.app.server.accounts;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTParser;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.LogoutRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.claims.AuthorizedParty;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.skymargin.app.Pem;
import dev.skymargin.app.kafka.embedded.Loopback;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * OpenID Connect's authorization code flow, with PKCE. The provider is asked for its addresses and
 * keys at each sign-in: those are rare, and so its changes need no care and its absence stops
 * nothing else.
 */
public final class OpenId {
  private static final int PATIENCE_MS = 10_000;

  /** What a browser keeps while it is at the provider, so that it may come back to any copy. */
  public record Attempt(String state, String nonce, String verifier) {
    public static Attempt begin() {
      return new Attempt(
          new State().getValue(), new Nonce().getValue(), new CodeVerifier().getValue());
    }

    /** Only the browser that began an attempt may finish it. */
    public static Attempt resume(@Nullable String kept, @Nullable String state) throws Denied {
      String[] parts = String.valueOf(kept).split("\\.", -1);
      if (parts.length != 3
          || !parts[0].equals(state)
          || !Stream.of(parts).allMatch(part -> part.matches("[\\w-]{43}"))) {
        throw new Denied(
            "this sign-in took too long, or did not begin in this browser at this address");
      }
      return new Attempt(parts[0], parts[1], parts[2]);
    }

    public String toKeep() {
      return String.join(".", state, nonce, verifier);
    }
  }

  /** An ID token that has passed every check. */
  record Identity(String sub, Map<String, Object> claims, String idToken) {}

  private final Issuer issuer;
  private final ClientID client;
  private final Secret secret;
  private final Scope scope = new Scope("openid");
  private final @Nullable Path trust;

  /** {@code trust} has the certificates to trust for the provider, in place of Java's own. */
  OpenId(
      URI issuer, String clientId, String clientSecret, List<String> scopes, @Nullable Path trust) {
    this.issuer = new Issuer(issuer);
    this.trust = trust;
    client = new ClientID(clientId);
    secret = new Secret(clientSecret);
    scopes.forEach(scope::add);
    if (trust != null) {
      Pem.trusting(trust);
    }
  }

  /** Where to send the browser. */
  public URI begin(Attempt attempt, URI callback) throws IOException {
    return new AuthenticationRequest.Builder(ResponseType.CODE, scope, client, callback)
        .endpointURI(discover().getAuthorizationEndpointURI())
        .state(new State(attempt.state()))
        .nonce(new Nonce(attempt.nonce()))
        .codeChallenge(new CodeVerifier(attempt.verifier()), CodeChallengeMethod.S256)
        .build()
        .toURI();
  }

  /** Where the browser ends its session at the provider, or null if that has no such place. */
  public @Nullable URI signOut(@Nullable String idToken, URI afterwards) throws IOException {
    URI endpoint = discover().getEndSessionEndpointURI();
    return endpoint == null || !isPrivate(endpoint)
        ? null
        : new LogoutRequest(endpoint, hint(idToken), null, client, afterwards, null, null).toURI();
  }

  Identity finish(Attempt attempt, String code, URI callback) throws Denied, IOException {
    OIDCProviderMetadata provider = discover();
    TokenRequest request =
        new TokenRequest.Builder(
                provider.getTokenEndpointURI(),
                credentials(provider),
                new AuthorizationCodeGrant(
                    new AuthorizationCode(code), callback, new CodeVerifier(attempt.verifier())))
            .build();
    try {
      TokenResponse response = OIDCTokenResponseParser.parse(send(request.toHTTPRequest()));
      if (!response.indicatesSuccess()) {
        throw new Denied(
            "the provider refused the code or our clientSecret: "
                + response.toErrorResponse().getErrorObject().getCode());
      }
      JWT idToken = ((OIDCTokenResponse) response).getOIDCTokens().getIDToken();
      if (idToken == null) {
        throw new Denied("the provider gave no ID token");
      }
      JWKSet keys = JWKSet.parse(get(provider.getJWKSetURI()));
      // Public keys only: neither an unsigned token nor one under a shared secret passes.
      IDTokenClaimsSet claims =
          new IDTokenValidator(
                  issuer,
                  client,
                  new JWSVerificationKeySelector<>(
                      JWSAlgorithm.Family.SIGNATURE, new ImmutableJWKSet<>(keys)),
                  null)
              .validate(idToken, new Nonce(attempt.nonce()));
      // The library asks only that we are among the audience.
      AuthorizedParty party = claims.getAuthorizedParty();
      if (party == null
          ? claims.getAudience().size() > 1
          : !party.getValue().equals(client.getValue())) {
        throw new Denied(
            "the provider's ID token is not valid: its authorized party is another client");
      }
      return new Identity(
          claims.getSubject().getValue(),
          idToken.getJWTClaimsSet().getClaims(),
          idToken.serialize());
    } catch (BadJOSEException | JOSEException e) {
      throw new Denied("the provider's ID token is not valid: " + e.getMessage());
    } catch (GeneralException | ParseException e) {
      throw new IOException("its reply is not OpenID Connect: " + e.getMessage());
    }
  }

  /** Whether nobody on the way can read or change what goes to an address. */
  static boolean isPrivate(@Nullable URI address) {
    return address != null
        && address.getHost() != null
        && ("https".equals(address.getScheme())
            || ("http".equals(address.getScheme()) && Loopback.isName(address.getHost())));
  }

  private OIDCProviderMetadata discover() throws IOException {
    OIDCProviderMetadata provider;
    try {
      provider =
          OIDCProviderMetadata.parse(
              get(
                  URI.create(
                      issuer.getValue().replaceFirst("/$", "")
                          + "/.well-known/openid-configuration")));
    } catch (GeneralException e) {
      throw new IOException("its description is not OpenID Connect: " + e.getMessage());
    }
    if (!provider.getIssuer().equals(issuer)) {
      throw new IOException("it calls itself " + provider.getIssuer() + ", and not " + issuer);
    }
    if (!Stream.of(
            provider.getAuthorizationEndpointURI(),
            provider.getTokenEndpointURI(),
            provider.getJWKSetURI())
        .allMatch(OpenId::isPrivate)) {
      throw new IOException("one of its endpoints is missing, or is not https");
    }
    return provider;
  }

  private ClientAuthentication credentials(OIDCProviderMetadata provider) {
    List<ClientAuthenticationMethod> methods = provider.getTokenEndpointAuthMethods();
    return methods == null || methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
        ? new ClientSecretBasic(client, secret)
        : new ClientSecretPost(client, secret);
  }

  private String get(URI address) throws IOException {
    HTTPResponse response = send(new HTTPRequest(HTTPRequest.Method.GET, address));
    if (response.getStatusCode() != 200 || response.getBody() == null) {
      throw new IOException(address + " answers " + response.getStatusCode());
    }
    return response.getBody();
  }

  private HTTPResponse send(HTTPRequest request) throws IOException {
    request.setConnectTimeout(PATIENCE_MS);
    request.setReadTimeout(PATIENCE_MS);
    request.setFollowRedirects(false);
    if (trust != null) {
      request.setSSLSocketFactory(Pem.trusting(trust).getSocketFactory());
    }
    return request.send();
  }

  private static @Nullable JWT hint(@Nullable String idToken) {
    try {
      return idToken == null ? null : JWTParser.parse(idToken);
    } catch (ParseException | RuntimeException damaged) {
      return null;
    }
  }
}
