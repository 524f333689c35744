package dev.skymargin.app.server.http;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the form for a site starts from: a site file, and airfields to find and to steer by. */
final class FormRoutes {
  private static final int MOST_FOUND = 8;

  /** The world's large and medium airfields are under this, and show where the land is. */
  private static final int MOST_IN_A_BOX = 6000;

  /**
   * A site file for a form.
   *
   * @param version null for a template
   * @param values what the text says, with each single value as it is spelt
   */
  private record SiteFile(
      @Nullable String version, String text, JsonNode values, List<String> notes) {}

  /** {@code rank} is 0 for the largest. */
  private record Field(
      String code,
      @Nullable String iata,
      String name,
      String town,
      String country,
      double lat,
      double lon,
      int rank) {
    static Field of(Airfield it) {
      return new Field(
          it.code(),
          it.iata(),
          it.name(),
          it.town(),
          it.country(),
          it.place().lat(),
          it.place().lon(),
          List.of(Airfield.Kind.values()).indexOf(it.kind()));
    }
  }

  private final Backend backend;

  FormRoutes(Backend backend) {
    this.backend = backend;
  }

  void siteFile(Context http) {
    new Query(http);
    SiteListing listing = backend.listing(http.pathParam("id"));
    SiteSource source = backend.sites().get(listing).source();
    Json.reply(
        http, new SiteFile(listing.getVersion(), source.text(), source.root().toJson(), List.of()));
  }

  /** What {@code site new} prints. One with gaps is given too, as the form can fill them in. */
  static void template(Context http) {
    String code = new Query(http, "code").text("code");
    SiteKind kind =
        SiteKind.all().stream()
            .filter(each -> each.name().equals(http.pathParam("kind")))
            .findFirst()
            .orElseThrow(() -> new Refusal(404, "there is no such kind of site"));
    if (code != null && !code.matches(Pages.CODE)) {
      throw new Refusal(400, "code may hold letters, digits and -");
    }
    Pages.NewSite site;
    try {
      site = kind.pages().newSite(kind.name(), code, List.of(), null);
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
    if (site.text().isEmpty()) {
      throw new Refusal(422, String.valueOf(site.problem()).replace("\n", ". "));
    }
    Json.reply(
        http,
        new SiteFile(
            null,
            site.text(),
            SiteSource.of("the new site", site.text()).root().toJson(),
            site.notes()));
  }

  static void airfields(Context http) {
    Query query = new Query(http, "q", "south", "west", "north", "east");
    String text = query.text("q");
    List<Airfield> found = text != null ? Airfields.search(text, MOST_FOUND) : inBox(query);
    Json.reply(http, found.stream().map(Field::of).toList());
  }

  /**
   * The largest first. A size is given whole or not at all, so that no part of a map looks empty.
   */
  private static List<Airfield> inBox(Query query) {
    double west = query.number("west", 720);
    double width = query.number("east", 720) - west;
    List<Airfield> found = new ArrayList<>();
    for (List<Airfield> ofSize :
        Airfields.between(
                query.number("south", 90),
                query.number("north", 90),
                (lat, lon) -> (lon - west + 1080) % 360 <= width)
            .stream()
            .collect(groupingBy(Airfield::kind, TreeMap::new, toList()))
            .values()) {
      if (found.size() + ofSize.size() > MOST_IN_A_BOX) {
        break;
      }
      ofSize.stream().sorted(comparing(each -> -each.runways().size())).forEach(found::add);
    }
    return found;
  }
}
