package dev.skymargin.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.cli.Call;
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
}
