package dev.skymargin.engine;

import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FileRules;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Outlook;
import dev.skymargin.schemas.SiteListing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads site files. */
public final class Sites {
  private static final List<SiteKind> KINDS = SiteKind.all();

  private static final List<String> SHARED_KEYS =
      List.of(
          "id",
          "kind",
          "name",
          "clock",
          "timeZone",
          "windows",
          "alertOn",
          "warnAt",
          "warmUp",
          "staleAfter",
          "outageAfter",
          "since",
          "limits",
          "fixed",
          "files",
          UncertainTerms.KEY,
          NamedScenario.KEY,
          Oddities.KEY);

  private Sites() {}

  /** A kind that a later release added has only the common pages. */
  public static Pages pages(String kind) {
    return KINDS.stream()
        .filter(each -> each.name().equals(kind))
        .map(SiteKind::pages)
        .findFirst()
        .orElseGet(() -> new Pages() {});
  }

  /**
   * Reads and checks a site.
   *
   * @throws SiteException at the first thing that is wrong
   */
  public static Site parse(SiteSource source) {
    Setting root = source.root();
    SiteKind kind = kind(root);
    root.only(Stream.concat(SHARED_KEYS.stream(), kind.keys().stream()).toList());
    String id = root.get("id").text();
    if (!id.matches("[a-z0-9-]+")) {
      throw root.get("id").error("'" + id + "' may hold only a-z, 0-9 and -");
    }
    SiteZone zone = SiteZone.read(root.get("timeZone"), source);
    Timing timing = Timing.read(root, zone.offsets(), kind.windowed());
    Oddities oddities = new Oddities(root, source);
    Scope scope = kind.read(root, source, oddities);
    UncertainTerms.check(root, scope);
    NamedScenario.allIn(root);
    FigureCatalog figures = scope.figures().under(source.rules());
    return new Site(
        id,
        kind,
        root.get("name").isPresent() ? root.get("name").text() : null,
        zone,
        timing,
        alertOn(root.get("alertOn"), timing, kind),
        root.get("warnAt").numberOr(0.8, 0.001, 1),
        figures.limits(root.get("limits"), oddities),
        figures.pins(root.get("fixed")),
        FileRules.read(root.get("files"), source),
        scope,
        oddities,
        Set.copyOf(scope.claims()),
        source,
        source.version());
  }

  /** The lookout in a listing. Null if it has none, or is of a kind that a later release added. */
  public static @Nullable Lookout lookout(SiteListing site) {
    Outlook outlook = site.getOutlook();
    return outlook == null
        ? null
        : KINDS.stream()
            .filter(kind -> kind.name().equals(site.getKind()))
            .findFirst()
            .map(kind -> kind.readLookout(Unpacker.of(Unpacker.bytesIn(outlook.getGeometry()))))
            .orElse(null);
  }

  private static SiteKind kind(Setting root) {
    if (!root.get("kind").isPresent()) {
      // A misspelt "kind" is better told as that than as a missing key.
      root.only(
          Stream.concat(SHARED_KEYS.stream(), KINDS.stream().flatMap(kind -> kind.keys().stream()))
              .toList());
    }
    List<String> names = KINDS.stream().map(SiteKind::name).toList();
    return KINDS.get(names.indexOf(root.get("kind").oneOf(names)));
  }

  private static List<String> alertOn(Setting alertOn, Timing timing, SiteKind kind) {
    List<String> labels =
        new ArrayList<>(timing.windows().stream().map(Timing.Window::label).toList());
    if (!kind.windowed()) {
      labels.add(Site.NOW);
    }
    List<String> chosen =
        alertOn.isPresent()
            ? alertOn.items(1, labels.size()).stream()
                .map(item -> item.oneOf(labels))
                .distinct()
                .toList()
            : List.of(timing.longest().label());
    return kind.windowed() ? chosen : List.of(Site.NOW);
  }
}
