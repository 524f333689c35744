package dev.skymargin.engine.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Figure;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class SigningKeyTest {
  private static final HexFormat HEX = HexFormat.of();

  /** RFC 8032, section 7.1, test 1. */
  @Test
  void aPrivateKeyAloneGivesThePublishedPublicKeyAndSignature() {
    SigningKey key =
        SigningKey.of(
            HEX.parseHex(
                "302e020100300506032b657004220420"
                    + "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));

    assertThat(HEX.formatHex(Base64.getDecoder().decode(key.publicKey().base64())))
        .endsWith("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
    assertThat(HEX.formatHex(key.sign(new byte[0])))
        .isEqualTo(
            "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
                + "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b");
  }

  @Test
  void aKeyOfAnotherCurveIsRefused() throws GeneralSecurityException {
    KeyPair otherCurve = KeyPairGenerator.getInstance("Ed448").generateKeyPair();

    assertThatThrownBy(() -> VerifyingKey.of(otherCurve.getPublic().getEncoded()))
        .hasMessageContaining("not Ed25519");
    assertThatThrownBy(() -> SigningKey.of(otherCurve.getPrivate().getEncoded()))
        .hasMessageContaining("not Ed25519");
  }

  /** The expected bytes are written out from the table in docs/audit.md. */
  @Test
  void thePublishedHashHasTheBytesThatTheManualGives() throws GeneralSecurityException {
    PublishedHash hash = new PublishedHash();
    hash.add(
        Figure.newBuilder()
            .setName("a")
            .setWindow("")
            .setContributors(List.of(new Contributor("b", 1.0)))
            .build());

    String bytes =
        "00".repeat(32)
            + text("Figure")
            + (text("name") + text("a"))
            + (text("window") + text(""))
            + (text("pinned") + "00")
            + (text("contributors") + "8000000000000001" + "01")
            + (text("Contributor") + text("name") + text("b") + text("share") + "3ff0000000000000")
            + "0000";
    assertThat(hash.hex())
        .isEqualTo(HEX.formatHex(MessageDigest.getInstance("SHA-256").digest(HEX.parseHex(bytes))));
  }

  private static String text(String ascii) {
    return HEX.toHexDigits((byte) (ascii.length() + 1))
        + HEX.formatHex(ascii.getBytes(StandardCharsets.US_ASCII));
  }
}
