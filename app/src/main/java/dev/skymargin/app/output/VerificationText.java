package dev.skymargin.app.output;

import dev.skymargin.engine.replay.Stretch;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a verification found, for people and as JSON. */
public final class VerificationText {
  private VerificationText() {}

  /** One sentence. */
  public static String headline(Verification result) {
    String matched =
        Numbers.counted(result.assessments(), "assessment")
            + " and "
            + Numbers.counted(result.alerts(), "alert");
    return switch (result.outcome()) {
      case VERIFIED ->
          "VERIFIED: " + matched + " match the journal, bit for bit in all but their sentences.";
      case ALTERED -> "FAILED: the record is not what was written.";
      case MISMATCH ->
          "FAILED: the journal is intact and "
              + matched
              + " match it, but the next one differs from what the journal gives.";
      case UNTRUSTED ->
          "FAILED: " + matched + " match the journal, but no trusted key vouches for all of it.";
      case OTHER_MODEL ->
          "OTHER MODEL VERSION: "
              + matched
              + " match the journal, but the rest is from a later release than this one, of model"
              + " version "
              + Rules.NEWEST.number()
              + ". Verify it with that release.";
    };
  }

  /** Which model version made which part of the journal, a line each. */
  public static List<String> stretches(Verification result) {
    return result.journal().stretches().stream()
        .map(
            stretch ->
                "Model version "
                    + stretch.modelVersion()
                    + (stretch.equals(result.journal().fromLaterRelease())
                        ? ": from offset "
                            + stretch.firstOffset()
                            + ", written "
                            + Numbers.time(stretch.from())
                        : ": offsets "
                            + stretch.firstOffset()
                            + " to "
                            + stretch.lastOffset()
                            + ", written "
                            + Numbers.time(stretch.from())
                            + " to "
                            + Numbers.time(stretch.to())))
        .toList();
  }

  public static void print(String siteId, Verification result, Format format, PrintWriter out) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("site", siteId);
    fields.put("verified", result.outcome() == Verification.Outcome.VERIFIED);
    fields.put("outcome", result.outcome());
    fields.put("entries", result.journal().entries());
    fields.put("assessments", result.assessments());
    fields.put("alerts", result.alerts());
    fields.put("unmatched", result.outcome() == Verification.Outcome.MISMATCH ? 1 : 0);
    fields.put("lastHash", result.journal().lastHash());
    fields.put("modelVersion", Rules.NEWEST.number());
    fields.put(
        "otherModelVersions",
        result.journal().stretches().stream()
            .map(Stretch::modelVersion)
            .filter(version -> version != Rules.NEWEST.number())
            .toList());
    fields.put("differences", result.differences());
    fields.put(
        "stretches",
        format == Format.JSON
            ? result.journal().stretches().stream().map(VerificationText::fields).toList()
            : stretches(result));
    fields.putAll(SignatureText.fields(result, format));
    switch (format) {
      case JSON -> out.println(AvroJson.pretty(fields));
      case CSV -> {
        Csv.print(out, fields.keySet().toArray());
        Csv.print(
            out,
            fields.values().stream()
                .map(
                    value ->
                        value instanceof Collection<?> items
                            ? items.stream().map(String::valueOf).collect(Collectors.joining("\n"))
                            : value)
                .toArray());
      }
      case TABLE -> {
        out.println(headline(result));
        result.differences().forEach(difference -> out.println("  " + Terminal.safe(difference)));
        if (result.outcome() != Verification.Outcome.ALTERED) {
          stretches(result).forEach(out::println);
          SignatureText.lines(result).forEach(out::println);
          out.println(
              "Journal entries of "
                  + Terminal.safe(siteId)
                  + ": "
                  + Numbers.whole(result.journal().entries())
                  + ". Last hash: "
                  + result.journal().lastHash());
        }
      }
    }
    out.flush();
  }

  private static Map<String, Object> fields(Stretch stretch) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("modelVersion", stretch.modelVersion());
    fields.put("firstOffset", stretch.firstOffset());
    fields.put("lastOffset", stretch.lastOffset());
    fields.put("from", stretch.from().toString());
    fields.put("to", stretch.to().toString());
    return fields;
  }
}
