package dev.skymargin.app.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Pem;
import dev.skymargin.app.kafka.embedded.DataDirectory;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.signing.VerifyingKey;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Utils;

/** The files that hold the keys of checkpoints. */
public final class SigningKeyFile {
  /** A file of many public keys is still far smaller. */
  private static final int LARGEST_BYTES = 1 << 20;

  private SigningKeyFile() {}

  /** The key that was named, or else the data directory's, which is made if it is not there. */
  static SigningKey of(MonitorSettings settings, DataDirectory data, Consumer<String> notes) {
    Path named = settings.signingKey();
    Path file = named != null ? named : data.signingKey();
    if (named != null || Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return read(file, notes);
    }
    SigningKey key = make(file);
    notes.accept(
        "Made signing key "
            + key.publicKey().fingerprint()
            + " in "
            + file
            + (settings.embedded() != null
                ? "."
                : ". All copies on a cluster need the same one: name it with --signing-key."));
    return key;
  }

  /** A key that is damaged is never replaced: auditors have its public half. */
  static SigningKey read(Path file, Consumer<String> notes) {
    String fix =
        "Restore it, or make a new key: `openssl genpkey -algorithm ed25519 -out KEY.pem`, and name"
            + " it with --signing-key.";
    SigningKey key = parse(file, SigningKeyFile::privateKeyIn, fix);
    if (othersMayRead(file)) {
      notes.accept(
          "Warning: every user of this machine can read "
              + file
              + ", and so sign as this monitor. Use `chmod 600`.");
    }
    return key;
  }

  public static List<VerifyingKey> readPublic(Path file) {
    return parse(
        file,
        SigningKeyFile::publicKeysIn,
        "--trust takes a monitor's public key: see GET /api/signing-key, or `openssl pkey"
            + " -pubout`.");
  }

  /** Whole or not at all, and for its owner alone. */
  static SigningKey make(Path file) {
    SigningKey key = SigningKey.generate();
    Path draft = file.resolveSibling(file.getFileName() + ".part");
    try {
      Files.deleteIfExists(draft);
      Files.createFile(draft, ownerOnly(draft));
      Files.writeString(draft, key.pem(), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Utils.atomicMoveWithFallback(draft, file.toAbsolutePath());
    } catch (IOException e) {
      throw new Failure(
          "cannot write " + file + ": " + Failure.rootMessage(e),
          "Check the folder and its disk, or name a key with --signing-key.",
          e);
    }
    return key;
  }

  private static SigningKey privateKeyIn(String pem) {
    List<byte[]> blocks = Pem.blocks("PRIVATE KEY", pem);
    if (blocks.size() != 1) {
      throw new IllegalArgumentException(
          blocks.size() > 1
              ? "holds several private keys"
              : pem.contains("ENCRYPTED")
                  ? "holds a key under a passphrase"
                  : "holds no private key as PKCS #8 PEM");
    }
    return SigningKey.of(blocks.get(0));
  }

  private static List<VerifyingKey> publicKeysIn(String pem) {
    List<byte[]> blocks = Pem.blocks("PUBLIC KEY", pem);
    if (blocks.isEmpty()) {
      throw new IllegalArgumentException(
          pem.contains("PRIVATE KEY") ? "holds a private key" : "holds no public key as PEM");
    }
    return blocks.stream().map(VerifyingKey::of).toList();
  }

  private static <T> T parse(Path file, Function<String, T> parser, String fix) {
    try (InputStream in = Files.newInputStream(file)) {
      return parser.apply(new String(in.readNBytes(LARGEST_BYTES), ISO_8859_1));
    } catch (IOException e) {
      throw new Failure(
          file + (e instanceof NoSuchFileException ? ": no such file" : " cannot be read"), fix, e);
    } catch (IllegalArgumentException e) {
      // With no cause, whose message could quote a secret.
      throw new Failure(file + " " + e.getMessage(), fix);
    }
  }

  private static boolean othersMayRead(Path file) {
    try {
      return Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
    } catch (IOException | UnsupportedOperationException cannotTell) {
      return false;
    }
  }

  private static FileAttribute<?>[] ownerOnly(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }
}
