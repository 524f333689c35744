package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** A new analyst's first minutes, in Chromium, on a monitor with no option and no tile server. */
class SetupIT {
  private static final String FILE = "/api/sites/eggd/file";

  @TempDir Path folder;
  private final int port = Addresses.freePort();
  private final Api api = new Api(port);

  @Test
  void fromAnEmptyMonitorToADownloadedStudyAndOnToAnEdit() throws Exception {
    // Its column of types has a title that says nothing.
    String example =
        Files.readString(Project.ROOT.resolve("examples/airport/simulated-movements.csv"));
    Path traffic =
        Files.writeString(folder.resolve("log.csv"), example.replaceFirst("type", "<b>k7"));
    try (Child monitor =
            Child.skymargin(
                folder,
                "run",
                "--data-dir",
                "data",
                "--port",
                port,
                "--partitions",
                1,
                new Addresses().asEmbedded());
        Browser browser = new Browser()) {
      monitor.untilReady(port);
      browser.saveDownloadsIn(folder);
      browser.open("http://127.0.0.1:" + port + "/");

      setUpByKeyboard(browser, traffic);
      downloadTheStudy(browser, monitor);
      edit(browser);
      drawAnAirspace(browser);
      aLoadOutlivesItsCaller(monitor);

      // The browser itself reports each mistake that the server finds.
      assertThat(browser.errors()).allMatch(error -> error.contains("status of 422"));
      assertThat(browser.requests())
          .allMatch(url -> url.matches("data:.*|(blob:)?http://127.0.0.1:" + port + "/.*"));
    }
  }

  private void setUpByKeyboard(Browser browser, Path traffic) throws IOException {
    browser.see("h1", "Set up your first site");
    browser.tabTo("[role=combobox]");
    browser.type("bristol");
    browser.see("[role=option][aria-selected=true]", "EGGD");
    browser.type(Keys.ENTER);
    browser.see("summary", "1 runway: 09/27");
    browser.tabTo(".map");
    browser.type(Keys.ENTER);
    browser.see(".map .place", "place 1");
    // Tab selects what a field holds.
    browser.tabTo("[name='points[0].name']");
    browser.type("home: <b>#1", Keys.TAB, "51,3835", Keys.TAB, "-2.68");

    browser.see(".lines #mistake", "'51,3835' is not a number");
    assertThat(browser.all("[aria-invalid=true]"))
        .extracting(each -> each.getDomProperty("value"))
        .containsExactly("51,3835");
    assertThat(browser.barriers()).isEqualTo(List.of());
    browser.tabTo(".fault-bar button");
    browser.type(Keys.ENTER, Keys.HOME, Keys.RIGHT, Keys.RIGHT, Keys.DELETE, ".");
    browser.tabTo("[name=landUsePolicy]");
    browser.type("Neth");

    browser.tabTo("[name=traffic]");
    browser.all("[name=traffic]").get(0).sendKeys(traffic.toString());
    long landings =
        Files.readAllLines(traffic).stream().filter(line -> line.contains(",landing,")).count();
    browser.see(".would-count", "%,d landings".formatted(landings));
    browser.tabTo("[aria-label='Read <b>k7 as']");
    browser.type("type");
    browser.see(".dropped:not(:has(.outdated)) th.read", "<b>k7");
    browser.see("#load[aria-disabled=false]", "Load 1 file");
    assertThat(browser.barriers()).isEqualTo(List.of());
    assertThat(browser.all("main b")).isEmpty();

    browser.tabTo("#load");
    browser.type(Keys.ENTER);
    browser.see(".go:has(progress)", "Load");
    browser.see(".site-head", "Bristol");
  }

  private void downloadTheStudy(Browser browser, Child monitor) throws Exception {
    Path site = folder.resolve("eggd.yaml");
    Path study = folder.resolve("eggd-study.html");
    browser.tabTo(".site-tools button");
    browser.type(Keys.ENTER);
    browser.see(".site-tools", "Saved as eggd-study.html");
    browser.type(Keys.TAB, Keys.ENTER);
    monitor.until(() -> Files.exists(site) && Files.exists(study));

    assertThat(site)
        .content()
        .contains(
            "# Runways from OurAirports",
            "lat: 51.3835, lon: -2.68, use: housing}",
            "landUsePolicy: nl",
            "columns: {type: \"<b>k7\"}");
    String downloaded = Files.readString(study);
    assertThat(downloaded)
        .contains("home: &lt;b&gt;#1", "skymargin report eggd.yaml log.csv -o eggd-study.html");
    Files.delete(study);
    try (Child again =
        Child.skymargin(folder, "report", "eggd.yaml", "log.csv", "-o", "eggd-study.html")) {
      assertThat(again.exitCode()).isZero();
    }
    assertThat(study).content(UTF_8).isEqualTo(downloaded);
  }

  private void edit(Browser browser) throws IOException {
    JsonNode before = api.json(FILE);
    browser.see(".site-tools a", "Edit").click();
    browser.see("summary", "1 runway");
    browser.tabTo("[name='points[0].lon']");
    browser.type("-2.69");
    browser.tabTo("[name=reason]");
    browser.type("Surveyed again");

    browser.see(".changes:not(.outdated)", "-2.68 -2.69");
    String foretold = browser.all(".changes td:last-child .note").get(0).getText().split(" ", 2)[0];
    assertThat(api.json(FILE)).isEqualTo(before);
    assertThat(browser.barriers()).isEqualTo(List.of());
    browser.screen(390, 800, 1);
    assertThat(browser.overflow()).isZero();
    browser.screen(1366, 768, 1);
    browser.tabTo("#load[aria-disabled=false]");
    browser.type(Keys.ENTER);
    browser.see(".limit-tile", foretold);

    String text = before.path("text").asText();
    assertThat(api.json(FILE).path("text").asText()).isEqualTo(text.replace("-2.68,", "-2.69,"));
    assertThat(review(Map.of("site", text, "basedOn", before.path("version").asText())).status())
        .isEqualTo(409);
    assertThat(review(Map.of("site", text)).json().path("key").asText()).isEqualTo("id");
  }

  private void drawAnAirspace(Browser browser) {
    browser.see("nav a", "Add a site").click();
    browser.see(".kinds label", "An airspace").click();
    browser.see(".prompt", "each corner of the airspace");
    browser.all("[role=combobox]").get(0).sendKeys("LSZH", Keys.ENTER);
    browser.see(".landmark", "Zurich");
    WebElement map = browser.all(".sketch .map").get(0);
    for (int[] corner : new int[][] {{0, 0}, {120, 0}, {0, 120}}) {
      browser.click(map, corner[0], corner[1]);
    }
    browser.see(".map .movable", "3");
    browser.see("#load[aria-disabled=false]", "Add the site").click();
    browser.see(".site-head", "my-airspace");

    JsonNode ring = api.json("/api/sites/my-airspace/file").at("/values/boundary/coordinates/0");
    assertThat(ring).hasSize(4);
    // At Leaflet's zoom of 7, the world is 256 × 2^7 pixels wide.
    assertThat(ring.at("/1/0").asDouble() - ring.at("/0/0").asDouble())
        .isCloseTo(120 * 360.0 / (256 << 7), withinPercentage(2));
    assertThat(ring.at("/0/1").asDouble()).isCloseTo(47.46, withinPercentage(0.1));
  }

  private void aLoadOutlivesItsCaller(Child monitor) throws IOException {
    JsonNode file = api.json(FILE);
    String log = "time,operation,runway\n2026-03-15T06:00Z,landing,27\n";
    byte[] body =
        SiteForm.of(
                Map.of("site", file.path("text").asText(), "reason", "r", "traffic/next.csv", log))
            .getBytes(UTF_8);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      String head =
          "POST /api/drafts/load HTTP/1.1\r\n"
              + "Host: localhost\r\n"
              + "Content-Type: %s\r\n"
              + "Content-Length: %d\r\n\r\n";
      socket
          .getOutputStream()
          .write(head.formatted(SiteForm.headers("none")[3], body.length).getBytes(UTF_8));
      socket.getOutputStream().write(body);
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 200");
    }
    monitor.until(
        () -> api.json("/api/sites/eggd").path("asOf").asText().startsWith("2026-03-15T06"));
  }

  private Api.Reply review(Map<String, String> parts) {
    return api.send("POST", "/api/drafts/review", SiteForm.of(parts), SiteForm.headers("none"));
  }
}
