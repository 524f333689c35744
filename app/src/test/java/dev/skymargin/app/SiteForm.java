package dev.skymargin.app;

import java.util.Map;

/** The body and the headers of a request that applies a site. */
public final class SiteForm {
  private static final String BOUNDARY = "between-the-parts";

  private SiteForm() {}

  /** A name such as traffic/may.csv is of a part and its file. */
  public static String of(Map<String, String> parts) {
    StringBuilder body = new StringBuilder();
    parts.forEach(
        (name, content) ->
            body.append(
                "--%s\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n%s\r\n"
                    .formatted(
                        BOUNDARY,
                        name.replaceFirst("^traffic/.*", "traffic"),
                        name.replaceFirst("^traffic/", ""),
                        content)));
    return body + "--" + BOUNDARY + "--\r\n";
  }

  public static String[] headers(String token) {
    return new String[] {
      "Authorization",
      "Bearer " + token,
      "Content-Type",
      "multipart/form-data; boundary=" + BOUNDARY
    };
  }
}
