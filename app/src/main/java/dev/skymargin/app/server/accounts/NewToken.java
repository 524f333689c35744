package dev.skymargin.app.server.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.skymargin.app.Failure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A token that has just been made, and its entry for the accounts file. */
public final class NewToken {
  private static final int SECRET_BYTES = 32;

  /** Lets a scanner of leaked secrets know it. */
  private static final String PREFIX = "skymargin_";

  /** The key of a list with an item on each line, and the indent of its first item. */
  private static final Pattern LIST =
      Pattern.compile(
          "(?m)^\\uFEFF?tokens:(?<none> *\\[ *])?(?: +#.*| *)\\R(?:(?: *#.*| *)\\R)*+(?=(?<indent>"
              + " *)- |)");

  private final String name;
  private final String secret;
  private final String entry;

  public NewToken(String name, Role role, @Nullable Instant expires) {
    if (!Account.isName(name)) {
      throw new IllegalArgumentException(
          "a name has 1 to " + Account.LONGEST_NAME + " visible characters");
    }
    byte[] random = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(random);
    this.name = name;
    secret = PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    entry =
        "- {name: "
            + AvroJson.compact(name)
            + ", role: "
            + role
            + ", sha256: "
            + Accounts.digest(secret)
            + (expires == null ? "" : ", expires: \"" + expires + "\"")
            + "}";
  }

  public String secret() {
    return secret;
  }

  public String entry() {
    return entry;
  }

  /**
   * Adds one line, in place, so that the file keeps its comments, its owner and its mode.
   *
   * @return whether another token has this name
   */
  public boolean addTo(Path file) {
    FileAttribute<?>[] ownerOnly =
        file.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    try (FileChannel channel = FileChannel.open(file, Set.of(CREATE, READ, WRITE), ownerOnly)) {
      channel.lock();
      byte[] old = Channels.newInputStream(channel).readAllBytes();
      Accounts before = Accounts.parse(file, old);
      byte[] changed = withEntry(new String(old, UTF_8)).getBytes(UTF_8);
      if (!Arrays.equals(old, new String(old, UTF_8).getBytes(UTF_8))
          || !holds(file, changed, before.tokens() + 1)) {
        throw new Failure(
            file + ": it is not UTF-8 with one token on each line, so it was left as it is",
            "Leave out --accounts, and add the entry yourself.");
      }
      // The room is taken first, so that a full disk leaves the old text whole.
      write(channel, old.length, "\n".repeat(changed.length - old.length).getBytes(UTF_8));
      write(channel, 0, changed);
      return before.hasToken(name);
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException
              ? "no such folder"
              : e instanceof AccessDeniedException
                  ? "no permission to write it"
                  : Failure.rootMessage(e);
      throw new Failure(file + ": " + cause, "No token was made. Check --accounts.", e);
    }
  }

  private String withEntry(String old) {
    String lineEnd = old.contains("\r\n") ? "\r\n" : "\n";
    String text = old.isEmpty() || old.endsWith("\n") ? old : old + lineEnd;
    Matcher list = LIST.matcher(text);
    if (!list.find()) {
      return text + "tokens:" + lineEnd + "  " + entry + lineEnd;
    }
    // Straight after the key, as a comment below it may belong to the item that follows.
    int at = text.indexOf('\n', list.start()) + 1;
    String head =
        list.group("none") == null
            ? text.substring(0, at)
            : text.substring(0, list.start("none")) + text.substring(list.end("none"), at);
    return head
        + Objects.requireNonNullElse(list.group("indent"), "  ")
        + entry
        + lineEnd
        + text.substring(at);
  }

  private static boolean holds(Path file, byte[] content, int tokens) {
    try {
      return Accounts.parse(file, content).tokens() == tokens;
    } catch (Failure otherLayout) {
      return false;
    }
  }

  private static void write(FileChannel channel, long position, byte[] bytes) throws IOException {
    channel.position(position);
    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
      channel.write(rest);
    }
    channel.force(true);
  }
}
