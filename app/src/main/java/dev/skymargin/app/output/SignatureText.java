package dev.skymargin.app.output;

import dev.skymargin.engine.replay.Signatures;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.schemas.Checkpoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who has signed a record, and how much of its end is unsigned, for people and as JSON. */
public final class SignatureText {
  private SignatureText() {}

  /** A line for each key, and one on the end. None if the signatures could not be checked. */
  public static List<String> lines(Verification result) {
    Signatures signatures = result.signatures();
    if (!wereChecked(result)) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    signatures.signers().forEach(signer -> lines.add(line(signer, signatures)));
    signatures.trusted().stream()
        .filter(key -> signatures.signers().stream().noneMatch(signer -> signer.key().equals(key)))
        .forEach(key -> lines.add("Key " + key.fingerprint() + ", trusted: no checkpoint"));
    lines.add(end(signatures));
    if (signatures.trusted().isEmpty() && signatures.last() != null) {
      lines.add(
          "A signature alone does not show who signed. To check that, give the monitor's public key"
              + " with --trust KEY.pem.");
    }
    return lines;
  }

  /** What does not apply, or could not be checked, is null. */
  static Map<String, @Nullable Object> fields(Verification result, Format format) {
    Signatures signatures = result.signatures();
    Checkpoint last = signatures.last();
    Signatures.Unsigned unsigned = wereChecked(result) ? signatures.unsigned() : null;
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put(
        "trusted",
        signatures.trusted().isEmpty() ? null : result.outcome() == Verification.Outcome.VERIFIED);
    fields.put("signedOffset", last == null ? null : last.getJournalOffset());
    fields.put("signedAt", last == null ? null : last.getSignedAt().toString());
    fields.put("unsignedEntries", unsigned == null ? null : unsigned.entries());
    fields.put("unsignedAssessments", unsigned == null ? null : unsigned.assessments());
    fields.put("unsignedAlerts", unsigned == null ? null : unsigned.alerts());
    fields.put(
        "signers",
        signatures.signers().stream()
            .map(
                signer ->
                    format == Format.JSON ? fields(signer, signatures) : line(signer, signatures))
            .toList());
    return fields;
  }

  private static boolean wereChecked(Verification result) {
    return result.journal().problem() == null
        && result.journal().fromLaterRelease() == null
        && result.signatures().problem() == null;
  }

  private static String line(Signatures.Signer signer, Signatures signatures) {
    return "Key "
        + signer.key().fingerprint()
        + (signatures.trusted().isEmpty()
            ? ""
            : signatures.trusted().contains(signer.key()) ? ", trusted" : ", not trusted")
        + ": "
        + Numbers.counted(signer.checkpoints(), "checkpoint")
        + ", offsets "
        + signer.first().getJournalOffset()
        + " to "
        + signer.last().getJournalOffset()
        + ", signed "
        + Numbers.time(signer.first().getSignedAt())
        + " to "
        + Numbers.time(signer.last().getSignedAt());
  }

  private static String end(Signatures signatures) {
    Signatures.Unsigned unsigned = signatures.unsigned();
    String label = signatures.trusted().isEmpty() ? "Unsigned" : "Unsigned by a trusted key";
    if (unsigned.entries() == 0) {
      return label + ": 0 entries. The last entry is signed.";
    }
    Checkpoint last = signatures.last();
    return label
        + (last == null ? ": the whole record, " : ": the last ")
        + Numbers.whole(unsigned.entries())
        + (unsigned.entries() == 1 ? " entry, with " : " entries, with ")
        + Numbers.counted(unsigned.assessments(), "assessment")
        + " and "
        + Numbers.counted(unsigned.alerts(), "alert")
        + (last == null ? "." : ", after offset " + last.getJournalOffset() + ".");
  }

  private static Map<String, Object> fields(Signatures.Signer signer, Signatures signatures) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("fingerprint", signer.key().fingerprint());
    fields.put("key", signer.key().base64());
    fields.put("trusted", signatures.trusted().contains(signer.key()));
    fields.put("checkpoints", signer.checkpoints());
    fields.put("firstOffset", signer.first().getJournalOffset());
    fields.put("lastOffset", signer.last().getJournalOffset());
    fields.put("from", signer.first().getSignedAt().toString());
    fields.put("to", signer.last().getSignedAt().toString());
    return fields;
  }
}
