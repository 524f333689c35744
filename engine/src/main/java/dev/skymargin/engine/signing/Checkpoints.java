package dev.skymargin.engine.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteRemoved;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Base64;
import java.util.Locale;

/** What a checkpoint's signature covers, and when one is owed. Both are a stored format. */
public final class Checkpoints {
  /** No monitor leaves a site unsigned for longer. */
  public static final Duration LONGEST_GAP = Duration.ofHours(1);

  private static final DateTimeFormatter MILLISECONDS =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private Checkpoints() {}

  /** Fills in the key and the signature. */
  public static Checkpoint sign(Checkpoint.Builder content, SigningKey key) {
    Checkpoint checkpoint =
        content.setKey(key.publicKey().base64()).setSignature(ByteBuffer.allocate(0)).build();
    checkpoint.setSignature(ByteBuffer.wrap(key.sign(statement(checkpoint).getBytes(UTF_8))));
    return checkpoint;
  }

  /** Whether the key that it names has signed it as it is. Anyone can make such a key. */
  public static boolean isGenuine(Checkpoint checkpoint) {
    return signer(checkpoint)
        .hasSigned(
            statement(checkpoint).getBytes(UTF_8), Unpacker.bytesIn(checkpoint.getSignature()));
  }

  public static VerifyingKey signer(Checkpoint checkpoint) {
    return new VerifyingKey(checkpoint.getKey());
  }

  /** The lines that are signed, and one more with the signature. */
  public static String text(Checkpoint checkpoint) {
    return statement(checkpoint)
        + "signature "
        + Base64.getEncoder().encodeToString(Unpacker.bytesIn(checkpoint.getSignature()))
        + "\n";
  }

  /**
   * Whether a monitor signs the first assessment that rests on an entry: an answer, the end of a
   * load, a change of the site, or any entry that comes {@code gap} after the last signature.
   */
  public static boolean isOwedFor(JournalEntry entry, long signedAtMs, Duration gap) {
    Object body = entry.getBody();
    return entry.getAction() != null
        || entry.getConfirmation() != null
        || body instanceof SiteApplied
        || body instanceof SiteRemoved
        || (body instanceof LoadMarker marker && marker.getStage() == LoadStage.END)
        || entry.getWrittenAt().toEpochMilli() > signedAtMs + gap.toMillis();
  }

  private static String statement(Checkpoint checkpoint) {
    return String.join(
        "\n",
        "skymargin-checkpoint 1",
        "site " + checkpoint.getSite(),
        "journal-offset " + checkpoint.getJournalOffset(),
        "journal-hash " + checkpoint.getJournalHash(),
        "published-from " + checkpoint.getPublishedFrom(),
        "published-hash " + checkpoint.getPublishedHash(),
        "signed-at " + MILLISECONDS.format(checkpoint.getSignedAt()),
        "key " + checkpoint.getKey(),
        "");
  }
}
