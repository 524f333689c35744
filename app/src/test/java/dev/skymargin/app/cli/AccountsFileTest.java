package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.server.accounts.Account;
import dev.skymargin.app.server.accounts.Accounts;
import dev.skymargin.app.server.accounts.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccountsFileTest {
  private static final String OLD = "{name: old, role: viewer, sha256: DIGEST}";
  private static final String OIDC =
      "clientId: c, clientSecret: 01234567890123456789, roleClaim: roles";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Ours",
        "tokens:",
        "tokens: [] # none yet\n",
        "tokens:\n- " + OLD,
        "\uFEFFtokens:  # ours\r\n\r\n"
            + "    # the wall\r\n"
            + "    - name: old\r\n"
            + "      role: viewer\r\n"
            + "      sha256: DIGEST\r\n",
        "oidc: {issuer: 'https://id.example', " + OIDC + "}\n"
      })
  void aNewTokenJoinsTheFileAsItWasWrittenAndIsNotStoredItself(String before) throws Exception {
    Path file = write(before);
    String name = "Tour: \"é\" #1";

    String token =
        Call.ok("token", name, "--role", "operator", "--expires", "2099-01-01", "--accounts", file)
            .out()
            .strip();

    assertThat(Accounts.follow(file).get().ofToken(token, Instant.now()))
        .isEqualTo(new Account(name, Role.OPERATOR, false, Instant.parse("2099-01-01T00:00:00Z")));
    assertThat(Files.readString(file))
        .doesNotContain(token)
        .contains(filled(before).replace(" []", "").lines().toList());
  }

  @Test
  void aNewFileIsItsOwnersAloneAndOneThatCannotBeAddedToIsLeft() throws IOException {
    Path made = folder.resolve("made.yaml");
    Path oneLine = write("tokens: [" + OLD + "]");

    Call.ok("token", "wall", "--accounts", made);
    Call.of("token", "wall", "--accounts", oneLine).assertError(1, "left as it is");

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(made)))
        .isEqualTo("rw-------");
    assertThat(oneLine).hasContent(filled("tokens: [" + OLD + "]"));
    assertThat(Call.ok("token", "wall").err())
        .contains("- {name: \"wall\", role: viewer, sha256: ");
    Call.of("token", "two\nlines").assertError(2, "visible characters");
    Call.of("token", "wall", "--expires", "2020-01-01").assertError(2, "has passed");
    Call.of("run", "--accounts", made, "--token", "t").assertError(2, "takes the place of --token");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "token: [] | accounts.yaml:1: token: unknown key",
        "tokens: [{name: a, role: root, sha256: DIGEST}] | tokens[0].role: 'root' is not known",
        "tokens: [{name: a, sha256: DIGEST}] | tokens[0].role: is missing",
        "tokens: [{name: a, role: admin, sha256: hunter2}] | 64 hexadecimal digits",
        "tokens: [{name: a, role: admin, sha256: DIGEST, expires: soon}] | 'soon' is not a time",
        "tokens: [" + OLD + ", " + OLD + "] | tokens[1].sha256: another token has the same",
        "oidc: {issuer: 'http://id.example', "
            + OIDC
            + "} | oidc.issuer: expected a URL that starts with https",
        "oidc: {issuer: 'https://id.example', clientId: c, clientSecret: hunter2} | at least 20",
        "oidc: {issuer: 'https://id.example', roles: {boss: x}, "
            + OIDC
            + "} | oidc.roles.boss: unknown key",
        "oidc: {issuer: 'https://id.example', trust: ca.pem, " + OIDC + "} | ca.pem: no such file"
      })
  void aWrongFileStopsTheStartAndNoSecretIsShown(String content, String error) throws IOException {
    Call call = Call.of("run", "--accounts", write(content));

    call.assertError(1, error);
    assertThat(call.err()).doesNotContain("hunter2");
  }

  private Path write(String content) throws IOException {
    return Files.writeString(folder.resolve("accounts.yaml"), filled(content));
  }

  private static String filled(String content) {
    return content.replace("DIGEST", "a".repeat(64));
  }
}
