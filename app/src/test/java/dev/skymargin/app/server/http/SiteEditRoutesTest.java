package dev.skymargin.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Api;
import dev.skymargin.app.Project;
import dev.skymargin.app.SiteForm;
import dev.skymargin.app.cli.Call;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is refused before it reaches Kafka. SignInIT applies sites for real. */
class SiteEditRoutesTest {
  private static final String PATH = "/api/sites/home";
  private static final String SITE =
      """
      id: home
      kind: airport
      airport: HOME
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      """;

  @TempDir Path folder;

  @Test
  void aWrongRequestSaysWhyAndNoFileOfTheServerIsRead() throws IOException {
    Path accounts = folder.resolve("accounts.yaml");
    String token =
        Call.ok("token", "office", "--role", "admin", "--accounts", accounts).out().strip();
    Map<String, Map<String, String>> wrong =
        Map.of(
            "the part reason is missing", Map.of("site", SITE),
            "the part site is missing", Map.of("reason", "r"),
            "the reason must be one line", Map.of("site", SITE, "reason", "two\nlines"),
            "site:5: limit: unknown key", Map.of("site", SITE + "limit: 3", "reason", "r"),
            "has the id away", Map.of("site", SITE.replace("home", "away"), "reason", "r"),
            "did not come with the site",
                Map.of("site", SITE + "population: " + accounts, "reason", "r"),
            "refers to no file 'large.asc'",
                Map.of("site", SITE, "reason", "r", "large.asc", "0".repeat(2 << 20)));

    try (BareServer server = new BareServer(accounts, null)) {
      Api api = new Api(server.port);
      wrong.forEach(
          (error, parts) -> {
            Api.Reply reply = api.send("PUT", PATH, SiteForm.of(parts), SiteForm.headers(token));

            assertThat(reply.text()).contains(error);
            assertThat(reply.status()).isEqualTo(422);
          });
      assertThat(api.send("PUT", PATH, "cut short", SiteForm.headers(token)).status())
          .isEqualTo(400);
      assertThat(api.send("PUT", PATH, "{}", "Authorization", "Bearer " + token).status())
          .isEqualTo(415);
      assertThat(api.send("DELETE", PATH, "", "Authorization", "Bearer " + token).status())
          .isEqualTo(422);
    }
  }

  @Test
  void withNoAccountsNobodyChangesASiteOverHttp() {
    try (BareServer server = new BareServer(null, null)) {
      Api api = new Api(server.port);

      assertThat(
              api.send(
                      "PUT",
                      PATH,
                      SiteForm.of(Map.of("site", SITE, "reason", "r")),
                      SiteForm.headers("any"))
                  .status())
          .isEqualTo(403);
      assertThat(api.send("DELETE", PATH + "?reason=r", "").status()).isEqualTo(403);
    }
  }

  @Test
  void aSiteThatIsSentWithItsFilesHasTheVersionThatItHasOnDisk() throws IOException {
    Path file = Project.ROOT.resolve("examples/airport/site.yaml");
    Site onDisk = Sites.parse(SiteSource.read(file));
    Map<String, byte[]> others = new HashMap<>(onDisk.source().files());
    others.remove(SiteSource.SITE_FILE);

    assertThat(others).isNotEmpty();
    assertThat(Sites.parse(SiteSource.sent("site", Files.readAllBytes(file), others)).version())
        .isEqualTo(onDisk.version());
  }
}
