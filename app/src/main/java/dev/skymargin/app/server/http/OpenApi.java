package dev.skymargin.app.server.http;

import dev.skymargin.app.Resources;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.schemas.InputTopic;
import java.util.Map;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** The description of the routes: openapi.yaml, with what each kind of site adds in its own. */
public final class OpenApi {
  private static final String FILE = "openapi.yaml";

  private OpenApi() {}

  public static String text() {
    LoaderOptions reading = new LoaderOptions();
    reading.setAllowDuplicateKeys(false);
    DumperOptions writing = new DumperOptions();
    writing.setDereferenceAliases(true);
    Yaml yaml = new Yaml(reading, writing);
    String labels = InputTopic.all().stream().map(InputTopic::label).toList().toString();
    Map<Object, Object> all =
        yaml.load(Resources.text(OpenApi.class, FILE).replace("[EVERY_INPUT_TOPIC]", labels));
    for (SiteKind kind : SiteKind.all()) {
      String own = kind.pages().file(FILE);
      if (own != null) {
        merge(all, yaml.load(own));
      }
    }
    return yaml.dump(all);
  }

  @SuppressWarnings("unchecked") // Only maps may meet.
  private static Object merge(Object into, Object more) {
    ((Map<Object, Object>) more)
        .forEach((key, value) -> ((Map<Object, Object>) into).merge(key, value, OpenApi::merge));
    return into;
  }
}
