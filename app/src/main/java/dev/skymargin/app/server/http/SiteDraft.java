package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.app.server.report.Study;
import dev.skymargin.app.server.report.StudyFiles;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.SiteText;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.streams.topology.Heap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A site as a form has it: a site file, the edits to make in it, and the files that it names. Those
 * are the ones that came with it, or that the running site has. None is ever read from a disk.
 *
 * @param running the site that it is an edit of, or null
 * @param sent the files that came with it
 */
record SiteDraft(Site site, @Nullable Site running, Map<String, byte[]> sent) {
  /** Each edit reads the text again, so their number times its length is limited. */
  private static final long MOST_EDITED_CHARS = 50_000_000;

  private static final int DEEPEST_PATH = 16;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Takes all the parts that are left.
   *
   * @throws SiteException at the first thing that is wrong with the site
   */
  static SiteDraft of(Upload upload, Backend backend) {
    byte[] siteFile = edited(upload.take("site"), upload.takeText("edits"));
    String basedOn = upload.takeText("basedOn");
    Setting id = SiteSource.sent("site", siteFile, Map.of()).root().get("id");
    SiteListing listed = backend.current().listing(id.text()).orElse(null);
    Site running = listed == null || basedOn == null ? null : backend.sites().get(listed);
    Map<String, byte[]> files = new HashMap<>();
    if (running != null) {
      files.putAll(running.source().files());
    }
    files.putAll(upload.rest());
    Site site = parse(siteFile, files);
    Scenarios.check(site);
    // A load that was cut short has applied this very version, and may be made again.
    boolean isInForce = listed != null && listed.getVersion().equals(site.version());
    if (basedOn == null && listed != null && !isInForce) {
      throw id.error("a site with this id is running; choose another id, or edit that site");
    }
    if (basedOn != null && !isInForce && (listed == null || !listed.getVersion().equals(basedOn))) {
      throw new Refusal(409, "somebody has changed or removed this site since it was opened here");
    }
    return new SiteDraft(site, running, upload.rest());
  }

  /** A site from nothing but these files. */
  static Site parse(byte[] siteFile, Map<String, byte[]> others) {
    try {
      return Heap.reading(
          Stream.concat(Stream.of(siteFile), others.values().stream()).toList(),
          () -> Sites.parse(SiteSource.sent("site", siteFile, others)));
    } catch (Heap.NoRoom e) {
      throw new Refusal(422, "the site is refused: " + e.getMessage());
    }
  }

  /** What the site file is called once it is downloaded. */
  String fileName() {
    return site.id() + ".yaml";
  }

  /** One of the site's files, as a study lists it. */
  Optional<Study.Input> input(String name) {
    Map<String, byte[]> kept = site.source().files();
    if (name.equals(SiteSource.SITE_FILE)) {
      return Optional.ofNullable(kept.get(name)).map(text -> StudyFiles.hashed(fileName(), text));
    }
    // The journal keeps what was made of a raster or an archive, and not the file itself.
    return Optional.ofNullable(sent.get(name))
        .map(content -> StudyFiles.hashed(name, content))
        .or(
            () ->
                Optional.ofNullable(kept.get(name))
                    .filter(content -> site.source().text().contains(name))
                    .map(
                        content -> StudyFiles.hashed(name + ", as the journal keeps it", content)));
  }

  private static byte[] edited(byte[] siteFile, @Nullable String editsJson) {
    JsonNode edits = editsIn(editsJson == null ? "[]" : editsJson);
    if (edits.isEmpty()) {
      return siteFile;
    }
    String text = SiteSource.sent("site", siteFile, Map.of()).text();
    for (JsonNode edit : edits) {
      List<String> path = edit.path("path").valueStream().map(JsonNode::asText).toList();
      if (path.isEmpty()
          || path.size() > DEEPEST_PATH
          || !edit.has("value")
          || !isOfTexts(edit.get("value"))) {
        throw new Refusal(422, "an edit needs a path of keys, and a value of texts or null");
      }
      if ((long) edits.size() * text.length() > MOST_EDITED_CHARS) {
        throw new Refusal(413, "there are too many edits for a site file of this size");
      }
      text = SiteText.with(text, path, edit.get("value"));
    }
    return text.getBytes(UTF_8);
  }

  private static boolean isOfTexts(JsonNode value) {
    return !value.isNumber()
        && !value.isBoolean()
        && value.valueStream().allMatch(SiteDraft::isOfTexts);
  }

  private static JsonNode editsIn(String json) {
    try {
      if (JSON.readTree(json) instanceof ArrayNode edits) {
        return edits;
      }
      throw new Refusal(422, "the part edits is not a list");
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "the part edits is not JSON");
    }
  }
}
