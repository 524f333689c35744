package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/**
 * The demo's story in Chromium, which passes through the guide, causes, advice, what-if, the past
 * and the audit.
 */
class DemoIT {
  @TempDir Path folder;
  private final int port = Addresses.freePort();
  private final Api api = new Api(port);
  private final String origin = "http://127.0.0.1:" + port + "/#/";

  @Test
  void itShowsEveryStepOfItsGuideAndLeavesNothingBehind() throws Exception {
    try (Browser browser = new Browser();
        Child demo =
            Child.skymargin(folder, "demo", "--port", port, new Addresses().asEmbedded())) {
      demo.until(() -> demo.output().contains("guide"));
      browser.open(origin);
      browser.see(".guide a", "Aircraft become movements").click();
      browser.see(".map .aircraft", "DEMO");
      browser.see(".guide .step", "Counted: DEMO");
      demo.until(() -> demo.output().contains("BREACH   toulouse"));
      demo.until(() -> api.json("/api/sites/lakeside").path("status").asText().equals("UNKNOWN"));
      assertThat(demo.output())
          .containsSubsequence(
              "simulated",
              "OK      italy",
              "WARNING  italy  mid-air-rate/matrice",
              "BREACH   italy  mid-air-rate/matrice")
          .contains(
              "OK      lakeside",
              "OK      toulouse",
              "WARNING  santiago-lima  total-vertical-risk");

      step(browser, "The town", ".people", "Crashes a year that kill");
      browser.see(".picture .legend", "People");
      step(browser, "Drones", ".ground .legend", "Casualties");
      browser.see(".because", "more uas");
      browser.see(".remedy", "Limit each");
      browser.photograph("drones");
      step(browser, "A level bust", ".because", "more level busts");
      aLossOfSeparationIsOpenedAndSetAside(browser);
      step(browser, "A feed thins", ".advice", "in doubt");
      browser.photograph("thin");
      step(browser, "A breach", ".waterfall", "heavier aircraft");
      browser.see(".remedy", "Move ");
      assertUsable(browser, "breach");

      aRemedyOpensInTheWhatIfForm(browser);
      anAlertHasItsCausesAndLeadsToThePast(browser);
      theAuditorVerifiesAndDownloads(browser);
      browser.open(origin);
      browser.see(".guide.full", "Night freighters");
      assertUsable(browser, "overview");
      assertThat(browser.errors()).isEmpty();

      demo.stop();
      browser.see(".guide .badge", "WAS ");
      assertThat(browser.green()).isEmpty();
      browser.photographWhole("demo-lost");
      assertThat(demo.output()).doesNotContain("Exception", "skymargin:");
    }
    assertThat(folder).isDirectoryNotContaining("glob:**/skymargin-{demo,audit}-*");
  }

  @Test
  void aSecondDemoOnAUsedFolderSaysSo() throws IOException {
    Files.createDirectory(folder.resolve("kafka"));

    Call.of("demo", "--data-dir", folder)
        .assertError(1, "already holds the data of a demo or a monitor");
  }

  private static void step(Browser browser, String title, String selector, String text) {
    browser.see(".guide a", title).click();
    browser.see(selector, text);
  }

  private static void aLossOfSeparationIsOpenedAndSetAside(Browser browser) throws IOException {

    step(browser, "A loss of separation", ".encounter", "Loss of separation: SIM1 and SIM2");
    browser.see(".guide .step", "Found: SIM1 and SIM2");
    browser.see(".site-head", "WARNING");
    browser.see(".gathering .legend", "A loss of separation");
    assertThat(browser.all(".views .track")).hasSize(6);
    assertUsable(browser, "encounter");
    browser.script("scrollTo(0, 0)");
    browser.photograph("airspace");

    press(browser, ".encounter button", "Set aside");
    browser.see("dialog", "SIM1 and SIM2");
    browser.type("Desk <1>", Keys.TAB, "an exercise", Keys.ENTER);
    browser.see(".encounter", "Set aside by Desk <1>");
    browser.see(".site-head", "OK");
    press(browser, ".encounter-list button", "Left aside");
    browser.see(".encounter-list td", "Set aside");
    browser.photograph("set-aside");
  }

  private static void aRemedyOpensInTheWhatIfForm(Browser browser) throws IOException {
    browser.see(".advice", "wind, noise or capacity");
    press(browser, ".remedy button", "Try it");
    browser.see(".what-if .because", "Move ");
    assertThat(browser.see(".what-if tbody tr", "school").getText()).containsPattern("\\s9[34]%");
    assertThat(
            browser
                .see(".what-if label", "32L/landing")
                .findElement(By.tagName("input"))
                .getDomProperty("value"))
        .startsWith("-");
    assertUsable(browser, "what-if");
  }

  private static void anAlertHasItsCausesAndLeadsToThePast(Browser browser) throws IOException {
    press(browser, ".open-alert a", "school");
    browser.see(".one-alert .because", "Up ");
    assertUsable(browser, "alert");
    press(browser, ".one-alert a", "as it was then");
    browser.see(".past-banner", "THE PAST");
    browser.see(".site-head", "was BREACH");

    browser.see(".u-legend", "limit");
    browser.see(".u-over", "").click();
    browser.see(".site-head", "was OK");
    browser.see(".map .place", "school");
    assertThat(browser.all(".advice, .what-if, .open-alerts, .aircraft")).isEmpty();
    assertUsable(browser, "past");
    press(browser, ".past-banner a", "Back to now");
    browser.see(".advice", "What would mend it");
  }

  private void theAuditorVerifiesAndDownloads(Browser browser) throws IOException {
    // The smallest airport, as a replay gives way to all else on the machine.
    browser.open(origin + "sites/lakeside");
    browser.see(".site-head", "Lakeside");
    // A download would leave a file in the user's own folder.
    browser.script("HTMLAnchorElement.prototype.click = function () { window.saved = this.href }");
    press(browser, ".audit button", "Verify");
    browser.see(".audit .working", "");
    assertThat(browser.all(".audit progress")).hasSize(1);
    browser.patiently(".audit", "match the journal, bit for bit");
    browser.script("document.querySelector('.audit button').focus()");
    assertUsable(browser, "audit");
    press(browser, ".audit button", "report");
    browser.patiently(".audit", "Saved as lakeside-report.html");
    press(browser, ".audit button", "export");
    browser.patiently(".audit", "Saved as lakeside.avro");
    assertThat(browser.script("return window.saved")).asString().startsWith("blob:");
  }

  /** By keyboard, as the header may lie over what has been scrolled to. */
  private static void press(Browser browser, String selector, String text) {
    browser.see(selector, text).sendKeys(Keys.ENTER);
  }

  private static void assertUsable(Browser browser, String view) throws IOException {
    for (int theme = 0; theme < 2; theme++) {
      browser.photograph(view);
      assertThat((List<?>) browser.barriers()).as(view).isEmpty();
      assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
      browser.see("#theme", "").click();
    }
  }
}
