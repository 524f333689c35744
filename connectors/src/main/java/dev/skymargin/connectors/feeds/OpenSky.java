package dev.skymargin.connectors.feeds;

import dev.skymargin.schemas.Outlook;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What to ask OpenSky's /states/all, and what that costs, by its documentation of the REST API. */
public final class OpenSky {
  /** The largest boxes, in square degrees, for 1, 2 and 3 credits. Any other takes 4. */
  private static final double[] AREAS = {25, 100, 400};

  private static final List<String> EDGES = List.of("lamin", "lomin", "lamax", "lomax");

  /** Kafka Connect makes the connectors itself, so this is the only way to reach them. */
  private static volatile @Nullable Supplier<List<Outlook>> outlooks;

  /** A request, and its price. */
  record Question(URI url, int credits) {}

  private OpenSky() {}

  /** From now on, every OpenSky feed of this process asks for the box around these. */
  public static void askFor(@Nullable Supplier<List<Outlook>> wanted) {
    outlooks = wanted;
  }

  /** /states/own is free, and takes no box. */
  static boolean charges(URI url) {
    return url.getPath().matches(".*/states/all/?");
  }

  /** Whether sites may yet say where to look. */
  static boolean awaitsSites(URI url) {
    Supplier<List<Outlook>> wanted = outlooks;
    return wanted != null && parameter(url, "lamin") == null && wanted.get().isEmpty();
  }

  /** What the URL gives itself stands. */
  static Question question(URI url) {
    Supplier<List<Outlook>> wanted = outlooks;
    return question(url, wanted == null ? List.of() : wanted.get());
  }

  static Question question(URI url, List<Outlook> sites) {
    List<String> more = new ArrayList<>();
    if (parameter(url, "extended") == null) {
      // Without it there is no category, and a vehicle looks like an aircraft.
      more.add("extended=1");
    }
    if (!sites.isEmpty() && EDGES.stream().allMatch(edge -> parameter(url, edge) == null)) {
      more.add(boxAround(sites));
    }
    URI asked =
        more.isEmpty()
            ? url
            : URI.create(
                url.toString().split("#", 2)[0]
                    + (url.getRawQuery() == null ? "?" : "&")
                    + String.join("&", more));
    return new Question(asked, credits(asked));
  }

  /** Its box cannot hold the antimeridian, so one that would takes all longitudes. */
  private static String boxAround(List<Outlook> sites) {
    double south = 90;
    double north = -90;
    double west = 180;
    double east = -180;
    for (Outlook site : sites) {
      boolean wraps = site.getWest() > site.getEast();
      south = Math.min(south, site.getSouth());
      north = Math.max(north, site.getNorth());
      west = Math.min(west, wraps ? -180 : site.getWest());
      east = Math.max(east, wraps ? 180 : site.getEast());
    }
    return String.format(
        Locale.ROOT,
        "lamin=%.2f&lomin=%.2f&lamax=%.2f&lomax=%.2f",
        Math.floor(100 * south) / 100,
        Math.floor(100 * west) / 100,
        Math.ceil(100 * north) / 100,
        Math.ceil(100 * east) / 100);
  }

  private static int credits(URI url) {
    double area =
        (edge(url, "lamax") - edge(url, "lamin")) * (edge(url, "lomax") - edge(url, "lomin"));
    int credits = 1;
    while (credits <= AREAS.length && !(area >= 0 && area <= AREAS[credits - 1])) {
      credits++;
    }
    return credits;
  }

  private static double edge(URI url, String name) {
    String text = parameter(url, name);
    return text != null && text.matches("-?\\d+(\\.\\d*)?") ? Double.parseDouble(text) : Double.NaN;
  }

  private static @Nullable String parameter(URI url, String name) {
    Matcher found =
        Pattern.compile("(?:^|&)" + name + "=([^&]*)").matcher(String.valueOf(url.getQuery()));
    return found.find() ? found.group(1) : null;
  }
}
