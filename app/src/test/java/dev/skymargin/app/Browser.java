package dev.skymargin.app;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, with its console and its requests on record. */
final class Browser implements AutoCloseable {
  private static final String SCREENSHOTS = System.getProperty("skymargin.screenshots");

  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Project.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,800");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    // The tests make their own certificates.
    options.setAcceptInsecureCerts(true);
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Project.program("chromedriver").toFile())
                .build(),
            options);
  }

  void open(String url) {
    driver.get(url);
  }

  Object script(String code) {
    return driver.executeScript(code);
  }

  /** Waits until some element shows a text, and gives it. */
  WebElement see(String selector, String text) {
    return see(selector, text, Duration.ofMinutes(1));
  }

  /** For work that gives way to all else on the machine. */
  void patiently(String selector, String text) {
    see(selector, text, Duration.ofMinutes(5));
  }

  private WebElement see(String selector, String text, Duration patience) {
    try {
      return await()
          .atMost(patience)
          .pollInSameThread()
          .ignoreExceptionsInstanceOf(WebDriverException.class)
          .until(
              () ->
                  all(selector).stream()
                      .filter(element -> element.getText().contains(text))
                      .findFirst(),
              Optional::isPresent)
          .orElseThrow();
    } catch (RuntimeException e) {
      throw new AssertionError(
          "no '"
              + text
              + "' in "
              + selector
              + ":\n"
              + all("body").get(0).getText()
              + "\n"
              + errors(),
          e);
    }
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** To whatever has the focus. */
  void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Presses Tab until the focus is on such an element. */
  void tabTo(String selector) {
    for (int tabs = 0;
        !(Boolean)
            driver.executeScript("return document.activeElement.matches(arguments[0])", selector);
        tabs++) {
      if (tabs == 80) {
        throw new AssertionError("the keyboard does not reach " + selector);
      }
      type(Keys.TAB);
    }
  }

  /** So many pixels from an element's centre. */
  void click(WebElement element, int right, int down) {
    new Actions(driver).moveToElement(element, right, down).click().perform();
  }

  void saveDownloadsIn(Path folder) {
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  String focusedText() {
    return driver.switchTo().activeElement().getText();
  }

  /** Warnings and errors on the console since the last call. */
  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
        .map(LogEntry::getMessage)
        // On a busy machine the monitor asks the page to try again.
        .filter(message -> !message.contains("status of 429"))
        .toList();
  }

  /** Every URL asked for since the last call. */
  List<String> requests() throws IOException {
    List<String> urls = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get("performance")) {
      JsonNode event = new ObjectMapper().readTree(entry.getMessage()).path("message");
      if (event.path("method").asText().equals("Network.requestWillBeSent")) {
        urls.add(event.at("/params/request/url").asText());
      }
    }
    return urls;
  }

  /**
   * With the property skymargin.screenshots, writes the page into that folder as a wall screen and
   * a laptop show it.
   */
  void photograph(String name) throws IOException {
    if (SCREENSHOTS == null) {
      return;
    }
    for (int[] size : new int[][] {{1920, 1080}, {1920, 1320}, {1366, 768}}) {
      driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", size[0], "height", size[1], "deviceScaleFactor", 1, "mobile", false));
      driver.executeAsyncScript(
          "document.querySelector('main :focus')?.scrollIntoView({block: 'nearest'});"
              + " setTimeout(arguments[0], 700)");
      Files.write(
          Path.of(
              SCREENSHOTS,
              name
                  + "-"
                  + script("return document.documentElement.dataset.theme")
                  + "-"
                  + size[1]
                  + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  /** Shows the page as a screen of this size in CSS pixels does, and gives it time to settle. */
  void screen(int width, int height, int density) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", density, "mobile", false));
    driver.executeAsyncScript("setTimeout(() => requestAnimationFrame(arguments[0]), 100)");
  }

  /** Lays the page out for print, on the width of A4 inside margins of 14 mm. */
  void paper(String name) throws IOException {
    driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    driver.executeCdpCommand("Emulation.setScrollbarsHidden", Map.of("hidden", true));
    screen(687, 1000, 1);
    if (SCREENSHOTS != null) {
      Object pdf =
          driver
              .executeCdpCommand("Page.printToPDF", Map.of("preferCSSPageSize", true))
              .get("data");
      Files.write(Path.of(SCREENSHOTS, name + ".pdf"), Base64.getDecoder().decode((String) pdf));
    }
  }

  /** With the property skymargin.screenshots, writes all of the page as it is now. */
  void photographWhole(String name) throws IOException {
    if (SCREENSHOTS != null) {
      Object size =
          script(
              "return {x: 0, y: 0, width: innerWidth, height:"
                  + " document.documentElement.scrollHeight, scale: 1}");
      Object png =
          driver
              .executeCdpCommand(
                  "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", size))
              .get("data");
      Files.write(Path.of(SCREENSHOTS, name + ".png"), Base64.getDecoder().decode((String) png));
    }
  }

  /** By how many pixels the page is wider than its window. */
  long overflow() {
    return (Long)
        script("const page = document.documentElement; return page.scrollWidth - page.clientWidth");
  }

  /** The texts of those visible elements that lie over one another. */
  List<?> overlapping(String selector) {
    return (List<?>)
        driver.executeScript(
            """
            const all = [...document.querySelectorAll(arguments[0])]
              .filter((each) => each.checkVisibility({visibilityProperty: true}))
              .map((each) => [each.textContent, each.getBoundingClientRect()]);
            return all.flatMap(([one, a], i) => all.slice(0, i)
              .filter(([, b]) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
              .map(([other]) => `${one} on ${other}`));
            """,
            selector);
  }

  /** The texts of those elements that reach past the side of the one around them. */
  List<?> outside(String frame, String selector) {
    return (List<?>)
        driver.executeScript(
            """
            return [...document.querySelectorAll(arguments[0])].flatMap((frame) => [...frame.querySelectorAll(arguments[1])]
              .filter((each) => each.getBoundingClientRect().right > frame.getBoundingClientRect().right)
              .map((each) => each.textContent));
            """,
            frame,
            selector);
  }

  /** From now on, and until the page is loaded again. */
  void watchLabels() {
    script(
        """
        window.cut = [];
        const draw = CanvasRenderingContext2D.prototype.fillText;
        CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
          const size = this.measureText(text);
          const px = parseFloat(this.font) / devicePixelRatio;
          if (px < 10 || px > 14 || x < size.actualBoundingBoxLeft || x + size.actualBoundingBoxRight > this.canvas.width)
            cut.push(`${text} in ${this.font}`);
          draw.call(this, text, x, y);
        };
        """);
  }

  /**
   * Those that a chart has drawn too small, too large or past its edge, while they were watched.
   */
  List<?> cutLabels() {
    return (List<?>) script("return cut");
  }

  /** The texts that are drawn in green, before any filter. */
  List<?> green() {
    return (List<?>)
        script(
            """
            return [...document.querySelectorAll("body *")].filter((each) => {
              const [red, green, blue] = getComputedStyle(each).color.match(/[\\d.]+/g).map(Number);
              return green > red + 30 && green > blue;
            }).map((each) => each.textContent);
            """);
  }

  /** What axe finds against WCAG 2 A and AA. */
  Object barriers() throws IOException {
    driver.executeScript(Files.readString(Project.peer("node/node_modules/axe-core/axe.min.js")));
    return driver.executeAsyncScript(
        """
        axe.run({runOnly: ["wcag2a", "wcag2aa"], preload: false}).then((result) => arguments[0](
          result.violations.flatMap((each) => each.nodes.map((node) => `${node.target}: ${node.failureSummary}`))));
        """);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
