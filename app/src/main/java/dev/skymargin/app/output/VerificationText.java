package dev.skymargin.app.output;

import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** What a verification found, for people and as JSON. */
public final class VerificationText {
  private VerificationText() {}

  /** One sentence. */
  public static String headline(Verification result) {
    String matched =
        Numbers.counted(result.assessments(), "assessment")
            + " and "
            + Numbers.counted(result.alerts(), "alert");
    String versions =
        "model version "
            + result.otherModelVersions().stream()
                .map(String::valueOf)
                .collect(Collectors.joining(" and "));
    return switch (result.outcome()) {
      case VERIFIED ->
          "VERIFIED: "
              + matched
              + " match the journal, bit for bit."
              + (result.otherModelVersions().isEmpty()
                  ? ""
                  : " The record was made by " + versions + ", which agrees with this one.");
      case ALTERED -> "FAILED: the record is not what was written.";
      case MISMATCH ->
          "FAILED: the journal is intact and " + matched + " match it, but the next does not.";
      case OTHER_MODEL ->
          "OTHER MODEL VERSION: the journal is intact, but the record was made by "
              + versions
              + ", "
              + (result.otherModelVersions().last() < SiteMonitor.MODEL_VERSION ? "older" : "newer")
              + " than this release's "
              + SiteMonitor.MODEL_VERSION
              + ". "
              + matched
              + " match, and "
              + Numbers.whole(result.unmatched())
              + " do not. The release that made the record can verify it.";
    };
  }

  public static void print(String siteId, Verification result, Format format, PrintWriter out) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("site", siteId);
    fields.put("verified", result.outcome() == Verification.Outcome.VERIFIED);
    fields.put("outcome", result.outcome());
    fields.put("entries", result.journal().entries());
    fields.put("assessments", result.assessments());
    fields.put("alerts", result.alerts());
    fields.put("unmatched", result.unmatched());
    fields.put("lastHash", result.journal().lastHash());
    fields.put("modelVersion", SiteMonitor.MODEL_VERSION);
    fields.put("otherModelVersions", result.otherModelVersions());
    fields.put("differences", result.differences());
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
}
