package dev.skymargin.app.server.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.security.GeneralSecurityException;
import java.text.ParseException;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * People's sign-ins, as signed texts that their browsers keep. The key comes from the accounts file
 * alone, so copies share no state, and a restart signs nobody out.
 */
final class Sessions {
  private static final String HMAC = "HmacSHA256";

  /**
   * One person's sign-in.
   *
   * @param sub by which the issuer knows the person, whatever they are called
   * @param groups values of the role claim, or null if the provider withheld that as too long
   */
  record Session(
      String sub, String name, @Nullable List<String> groups, Instant began, Instant ends) {}

  private final byte[] key;

  /** A change of {@code meaning}, such as another issuer, ends every session. */
  Sessions(String clientSecret, List<String> meaning) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(clientSecret.getBytes(UTF_8), HMAC));
      key =
          mac.doFinal(("skymargin session by sub\n" + String.join("\n", meaning)).getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  String write(Session session) {
    SignedJWT signed =
        new SignedJWT(
            new JWSHeader(JWSAlgorithm.HS256),
            new JWTClaimsSet.Builder()
                .subject(session.sub())
                .claim("name", session.name())
                .claim("groups", session.groups())
                .issueTime(Date.from(session.began()))
                .expirationTime(Date.from(session.ends()))
                .build());
    try {
      signed.sign(new MACSigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return signed.serialize();
  }

  Session read(String text) throws Denied {
    Denied foreign =
        new Denied("the sign-in was not made here, or the provider's settings have changed");
    try {
      SignedJWT signed = SignedJWT.parse(text);
      if (!signed.verify(new MACVerifier(key))) {
        throw foreign;
      }
      JWTClaimsSet claims = signed.getJWTClaimsSet();
      return new Session(
          claims.getSubject(),
          claims.getStringClaim("name"),
          claims.getStringListClaim("groups"),
          claims.getIssueTime().toInstant(),
          claims.getExpirationTime().toInstant());
    } catch (ParseException | JOSEException | RuntimeException e) {
      throw foreign;
    }
  }
}
