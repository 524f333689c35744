package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Api;
import dev.skymargin.app.Records;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kites.KiteKind;
import dev.skymargin.app.kites.Launch;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new kind's pages, topic and files need only its own package, and one line in the list of kinds.
 */
class NewKindPagesTest {
  /** The program is loaded a second time, so that no other test meets the toys. */
  @Test
  void itsTemplateGlossaryReportPanelsAndRecordAreFound(@TempDir Path folder) throws Exception {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.write(
        services.resolve(SiteKind.class.getName()),
        List.of(KiteKind.class.getName(), KiteKind.Plain.class.getName()));
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    path.add(folder.toUri().toURL());
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader withToys =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(withToys);
      withToys.loadClass(Checks.class.getName()).getMethod("run", Path.class).invoke(null, folder);
    } catch (InvocationTargetException e) {
      throw new AssertionError(e.getCause().toString(), e.getCause());
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  public static final class Checks {
    public static void run(Path folder) throws IOException {
      String yaml = Call.ok("site", "new", "Lido", "--kind", "beach").out();
      assertThat(yaml).startsWith("# A beach called LIDO.\nid: lido\n");
      assertThat(report(folder, yaml))
          .contains(
              "Kites in the air. <cite>Counted by eye.</cite>",
              "<li>The wind never drops.</li>",
              "<p>kites-aloft over 1d: 1,234</p>",
              "Seen from Sand &amp; &lt;sea&gt;");

      readsItsRecordFromAFile(folder, yaml);

      String plain = Call.ok("site", "new", "lido", "--kind", "plain-beach").out();
      assertThat(report(folder, plain))
          .contains("<h2>Verdict</h2>", "kites-aloft", "VERIFIED")
          .doesNotContain("Kites in the air", "Seen from");

      try (BareServer server = new BareServer(null, null)) {
        Api api = new Api(server.port);
        assertThat(api.get("/assets/kinds.js").text())
            .contains("from './beach/panels.js'")
            .doesNotContain("plain-beach");
        assertThat(api.get("/api/openapi.yaml").text()).contains("launches");
        assertThat(api.get("/assets/beach/panels.js").text()).contains("A kite");
        assertThat(api.get("/assets/kinds.css").text()).contains(".kite");
      }
    }

    private static void readsItsRecordFromAFile(Path folder, String yaml) throws IOException {
      String site = Files.writeString(folder.resolve("lido.yaml"), yaml).toString();
      Path file =
          Files.writeString(
              folder.resolve("launches.csv"),
              """
              Time;Beach;Kites
              2026-03-01 10:00;lido;7
              2026-03-01 11:00;lido;51
              2026-03-01 12:00;lido;20
              2026-03-01 12:00;lido;30
              2026-03-01 13:00;other;9
              """);
      Call call = Call.ok("assess", site, file.toString(), "--all");

      assertThat(call.out())
          .containsPattern("kites-aloft +1,271")
          .contains("1 row repeated another, with the same beach and minute");
      assertThat(call.err()).contains("kites 51 is not between 1 and 50 kites");
      assertThat(Topics.recordOf("skymargin.launches")).isEqualTo(Launch.class);
    }

    private static String report(Path folder, String yaml) throws IOException {
      List<JournalEntry> journal =
          Stream.concat(
                  Sites.parse(SiteSource.of("site.yaml", yaml)).firstJournalBodies().stream(),
                  Stream.of(new Tick()))
              .map(body -> Entries.of("lido", Instant.parse("2026-03-01T00:00:00Z"), body))
              .toList();
      return Call.ok(
              "report", "--from", Records.write(folder.resolve("lido.avro"), journal), "-o", "-")
          .out();
    }
  }
}
