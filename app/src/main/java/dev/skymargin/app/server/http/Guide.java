package dev.skymargin.app.server.http;

import java.util.List;

/** What the demo tells its visitor on the page. Any other monitor has {@link #NONE}. */
public record Guide(List<Step> steps, List<Aircraft> aircraft) {
  public static final Guide NONE = new Guide(List.of(), List.of());

  /**
   * {@code panel} is the one to look at on the site's page, and {@code news} is how far the step
   * has come.
   */
  public record Step(String title, String text, String site, String panel, String news) {}

  /** A simulated aircraft, at the last position that was sent of it. */
  public record Aircraft(
      String site, String callsign, double lat, double lon, double trackDeg, long heightFt) {}
}
