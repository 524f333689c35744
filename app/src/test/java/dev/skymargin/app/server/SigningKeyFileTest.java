package dev.skymargin.app.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.cli.Call;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.signing.VerifyingKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SigningKeyFileTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @Test
  void aKeyThatWasMadeIsReadAgainAndWarnsOnceOthersCanReadIt() throws IOException {
    Path file = folder.resolve("signing-key.pem");
    Files.writeString(folder.resolve("signing-key.pem.part"), "left by a crash");
    VerifyingKey made = SigningKeyFile.make(file).publicKey();

    assertThat(SigningKeyFile.read(file, notes::add).publicKey()).isEqualTo(made);
    assertThat(notes).isEmpty();

    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    SigningKeyFile.read(file, notes::add);
    assertThat(notes).singleElement().asString().contains("chmod 600");
  }

  @Test
  void aMissingOrDamagedKeyStopsTheStartAndIsNotReplaced() throws IOException {
    List<Object> run =
        new ArrayList<>(List.of("run", "--port", Addresses.freePort(), "--data-dir", folder));
    run.addAll(new Addresses().asEmbedded());
    Path file = folder.resolve("signing-key.pem");

    Call.of(run, "--signing-key", folder.resolve("typo.pem")).assertError(1, "no such file");
    assertThat(file).doesNotExist();

    Files.writeString(file, "");
    Call.of(run).assertError(1, "holds no private key");
    assertThat(file).isEmptyFile();
  }

  @Test
  void aFileMayHoldSeveralPublicKeysWithNotesIndentsAndWindowsLineEnds() throws IOException {
    VerifyingKey one = SigningKey.generate().publicKey();
    VerifyingKey other = SigningKey.generate().publicKey();
    String text = "until May\n" + one.pem() + "since\n" + other.pem().indent(2);

    assertThat(SigningKeyFile.readPublic(holding(text.replace("\n", "\r\n"))))
        .containsExactly(one, other);
  }

  @Test
  void aWrongFileSaysWhatItHolds() {
    SigningKey key = SigningKey.generate();

    assertThatThrownBy(() -> SigningKeyFile.readPublic(holding(key.pem())))
        .hasMessageContaining("holds a private key");
    assertThatThrownBy(() -> SigningKeyFile.readPublic(holding("")))
        .hasMessageContaining("no public key");
    assertRefused(key.publicKey().pem(), "no private key");
    assertRefused(key.pem().replace("PRIVATE", "ENCRYPTED PRIVATE"), "passphrase");
    assertRefused(key.pem() + key.pem(), "several");
    assertRefused(key.pem().replace("MC4C", "M?"), "damaged");
    assertRefused(key.pem().substring(0, 60), "damaged");
  }

  private void assertRefused(String pem, String reason) {
    assertThatThrownBy(() -> SigningKeyFile.read(holding(pem), notes::add))
        .hasMessageContaining(reason)
        .hasNoCause();
  }

  private Path holding(String text) throws IOException {
    return Files.writeString(folder.resolve("key.pem"), text);
  }
}
