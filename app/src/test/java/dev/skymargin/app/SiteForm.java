package dev.skymargin.app;

import java.util.Map;

/** The body and the headers of a request that applies a site. */
public final class SiteForm {
  private static final String BOUNDARY = "between-the-parts";

  private SiteForm() {}

  public static String of(Map<String, String> parts) {
    StringBuilder body = new StringBuilder();
    parts.forEach(
        (name, content) ->
            body.append(
                "--%s\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"any\"\r\n\r\n%s\r\n"
                    .formatted(BOUNDARY, name, content)));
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
