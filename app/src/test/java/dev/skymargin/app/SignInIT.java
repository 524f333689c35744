package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.embedded.Loopback;
import io.javalin.Javalin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Follows docs/operations-room.md, with the real Keycloak, two copies over TLS, and Chromium. */
class SignInIT {
  private static final Pattern COMMANDS = Pattern.compile("(?s)```bash\n(.*?)```");
  private static final String PASSWORD = "only-for-this-test";

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final int keycloak = Addresses.freePort();
  private final int one = Addresses.freePort();
  private final int two = Addresses.freePort();
  private final Deque<String> page = new ArrayDeque<>();
  private final Deque<Child> servers = new ArrayDeque<>();
  private Child provider;

  @AfterEach
  void stop() throws InterruptedException {
    // Keycloak's script takes its Java with it only on a signal that it can catch.
    if (provider != null) {
      provider.stop();
    }
    servers.forEach(Child::close);
  }

  @Test
  void theManualTakesASiteFromNothingToTlsSignInAndTwoCopies() throws Exception {
    prepare();
    run(page.pop());
    run(page.pop());
    provider = start(page.pop());
    run(page.pop());
    start(page.pop()).until(() -> isReady(one));
    Child second = start(page.pop()).until(() -> isReady(two));
    run(page.pop());
    provider.until(() -> Child.get(keycloak, "/realms/skymargin").status() == 200);
    addUsers();

    try (Browser browser = new Browser()) {
      aPersonWithNoRoleSeesNothing(browser);
      anOperatorAnswersUnderTheirOwnName(browser);
      anotherOriginsPageIsRefused(browser);

      second.close();
      browser.open("https://127.0.0.1:" + one + "/#/alerts");
      browser.see(".account", "desk-1");
      browser.see(".answer", "Acknowledged by desk-1 at");
      browser.see("#sign-out", "").click();
      browser.see(".to-provider", "").click();
      browser.see("#kc-form-login", "Password");

      provider.stop();
      aWallScreenSaysWhenItIsSignedOut(browser);
    }
    anAdminEditsAndRemovesTheSite();
    run(page.pop());

    assertThat(page).isEmpty();
    assertThat(Files.readString(folder.resolve("home.html")).replaceAll("</td>\\s*<td[^>]*>", "|"))
        .contains(
            "VERIFIED",
            "acknowledged by desk-1 (seen)|",
            "shelved until",
            "by safety-office (known)|",
            "|safety-office|A first trial|The site was added|",
            "|safety-office|Plus élevé|<p>limits.movements: ",
            "|safety-office [claimed name]|back again|<p>limits.movements: ",
            "|safety-office|over|The site was removed|");
  }

  private void aPersonWithNoRoleSeesNothing(Browser browser) throws IOException {
    browser.open("https://127.0.0.1:" + two + "/#/alerts");
    browser.see(".trouble", "NOT SIGNED IN");
    assertThat((List<?>) browser.barriers()).isEmpty();
    signIn(browser, "visitor");
    browser.see(".trouble", "has no role here");
    browser.see("#sign-out", "").click();
    browser.see(".trouble", "NOT SIGNED IN");
  }

  private void anOperatorAnswersUnderTheirOwnName(Browser browser) throws IOException {
    browser.script("location.hash = '#/alerts'");
    signIn(browser, "desk-1");
    browser.see(".account", "operator");
    browser.see("nav [aria-current]", "Alerts");
    assertThat(browser.script("return document.cookie")).asString().doesNotContain("skymargin-");
    browser.see(".open-alert.BREACH .acknowledge", "").click();
    browser.see("dialog", "As desk-1");
    browser.type("seen", Keys.ENTER);
    browser.see(".answer", "Acknowledged by desk-1 at");
    assertThat((List<?>) browser.barriers()).isEmpty();
  }

  private void anotherOriginsPageIsRefused(Browser browser) {
    int port = Addresses.freePort();
    String form =
        "<form method=post action=https://127.0.0.1:"
            + two
            + "/api/alerts/x/shelve><button>Go</button></form>";
    Javalin other =
        Loopback.serve(
            Loopback.HOST, port, config -> config.routes.get("/", http -> http.html(form)));
    try {
      browser.open("http://127.0.0.1:" + port + "/");
      browser.see("button", "Go").click();
      browser.see("body", "a page of another origin may not");
    } finally {
      other.stop();
    }
  }

  private void aWallScreenSaysWhenItIsSignedOut(Browser browser) throws IOException {
    Path file = folder.resolve("accounts.yaml");
    String accounts = Files.readString(file);
    browser.open("https://127.0.0.1:" + one + "/#token=" + token("wall"));
    browser.see(".card", "BREACH");
    browser.see(".open-alert", "desk-1");
    assertThat(browser.all(".open-alert button")).isEmpty();
    assertThat(browser.script("return location.hash")).isEqualTo("#/");

    Files.writeString(file, accounts.replaceFirst(".*wall-1.*\n", ""));
    browser.see(".trouble", "SIGNED OUT");
    assertThat(browser.all(".card, .badge")).isEmpty();

    Files.writeString(file, accounts);
    browser.see(".card", "BREACH");
    browser.see("#sign-out", "").click();
    browser.see(".sign-in input", "").sendKeys(token("wall"), Keys.ENTER);
    browser.see(".account", "wall-1");
  }

  private void anAdminEditsAndRemovesTheSite() throws IOException {
    Api api = new Api(one, folder.resolve("tls.crt"));
    String[] admin = {"Authorization", "Bearer " + token("admin")};
    String alert = api.get("/api/alerts/open", admin).json().at("/0/latest/id").asText();
    JsonNode shelved =
        api.post(
                "/api/alerts/" + alert + "/shelve",
                Map.of("operator", "desk-1", "reason", "known", "for", "1h"),
                admin)
            .json();
    assertThat(shelved.path("operator").asText()).isEqualTo("safety-office");

    Path site = folder.resolve("home.yaml");
    String raised = Files.readString(site).replace("movements: 2", "movements: 9");
    String[] form = SiteForm.headers(token("admin"));
    String body = SiteForm.of(Map.of("site", raised, "reason", "Plus élevé"));
    JsonNode applied = api.send("PUT", "/api/sites/home", body, form).json();
    assertThat(applied.path("changed").asBoolean()).isTrue();
    assertThat(api.send("PUT", "/api/sites/home", body, form).json().path("changed").asBoolean())
        .isFalse();
    Call.ok(
        "site",
        "apply",
        site,
        "--author",
        "safety-office",
        "--reason",
        "back again",
        addresses.asClient());
    assertThat(api.send("DELETE", "/api/sites/home?reason=over", "", admin).status())
        .isEqualTo(200);
  }

  private static void signIn(Browser browser, String user) {
    browser.see(".to-provider", "").click();
    browser.see("#username", "").sendKeys(user);
    browser.see("#password", "").sendKeys(PASSWORD, Keys.ENTER);
  }

  /** What the page has its reader do in Keycloak's console. */
  private void addUsers() throws Exception {
    String script =
        """
        token=$(curl -sS --fail http://127.0.0.1:8180/realms/master/protocol/openid-connect/token -d grant_type=password \\
          -d client_id=admin-cli -d username=admin -d password=$(cat keycloak.password) | cut -d'"' -f4)
        add() {
          curl -sS --fail-with-body http://127.0.0.1:8180/admin/realms/skymargin/users -H "Authorization: Bearer $token" \\
            -H 'Content-Type: application/json' -d '{"username": "'$1'", "groups": '$2', "enabled": true, "firstName": "Test",
              "lastName": "Test", "email": "'$1'@example.org", "credentials": [{"type": "password", "value": "%s"}]}'
        }
        add desk-1 '["viewers","operators"]'
        add visitor '[]'
        """;
    run(withPorts(script.replace("%s", PASSWORD)));
  }

  private void prepare() throws Exception {
    Project.program("openssl");
    Project.program("curl");
    Project.program("chromedriver");
    run("cp -r '" + Project.peer("keycloak") + "'/keycloak-* keycloak; mkdir examples");
    String realm = "examples/keycloak-realm.json";
    Files.writeString(
        folder.resolve(realm), withPorts(Files.readString(Project.ROOT.resolve(realm))));
    Files.writeString(
        folder.resolve("skymargin"),
        "#!/bin/sh\nexec '%s' -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=\"$PWD\" -jar '%s' \"$@\"\n"
            .formatted(Project.JAVA, Project.JAR));
    run("chmod +x skymargin");
    COMMANDS
        .matcher(withPorts(Files.readString(Project.ROOT.resolve("docs/operations-room.md"))))
        .results()
        .forEach(block -> page.add(block.group(1)));
  }

  private String withPorts(String text) {
    Map<String, Integer> ports =
        Map.of(
            "8180",
            keycloak,
            "8443",
            one,
            "8444",
            two,
            "9092",
            addresses.kafkaPort(),
            "8081",
            addresses.registryPort());
    return Pattern.compile(String.join("|", ports.keySet()))
        .matcher(text)
        .replaceAll(port -> String.valueOf(ports.get(port.group())));
  }

  private boolean isReady(int port) {
    try {
      return new Api(port, folder.resolve("tls.crt")).get("/health/ready").status() == 200;
    } catch (CompletionException notListening) {
      return false;
    }
  }

  private String token(String name) throws IOException {
    return Files.readString(folder.resolve(name + ".token"), UTF_8).strip();
  }

  private void run(String commands) throws Exception {
    try (Child shell = shell(commands)) {
      assertThat(shell.exitCode()).as(() -> commands + shell.output()).isZero();
    }
  }

  private Child start(String command) throws IOException {
    servers.push(shell("exec env " + command));
    return servers.element();
  }

  private Child shell(String commands) throws IOException {
    return new Child(
        folder,
        Map.of("no_proxy", "127.0.0.1", "JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1"),
        List.of(
            "bash",
            "-eo",
            "pipefail",
            "-c",
            commands.replace(
                "skymargin report", "skymargin report " + String.join(" ", addresses.asClient()))));
  }
}
