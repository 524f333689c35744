package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A monitor with a token, on a small disk in memory that only this test's processes can see. */
class FullDiskIT {
  private static final String MOUNT = "mkdir -p disk && mount -t tmpfs -o size=600m tmpfs disk";

  private static final Map<String, Object> COUNT =
      Map.of(
          "from",
          "2026-03-01T06:00:00Z",
          "to",
          "2026-03-01T18:00:00Z",
          "operation",
          "landing",
          "airport",
          "WAVE",
          "runway",
          "27",
          "count",
          150);

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final int port = Addresses.freePort();
  private Child mount;

  @Test
  void theWallWarnsThenTheMonitorSaysWhyItStopsAndItGoesOnWithItsEditsOnceThereIsRoom()
      throws Exception {
    Project.require(unshared(MOUNT).exitCode() == 0, "the right to mount in a user namespace");
    Path site = Files.writeString(folder.resolve("site.yaml"), Waves.yaml("wave"));
    Path edited =
        Files.writeString(folder.resolve("edited.yaml"), Waves.yaml("wave") + "name: Edited");

    try (Child holder = unshared(MOUNT + " && echo $$ && exec sleep 600")) {
      mount = holder.until(() -> holder.output().endsWith("\n"));
      try (Child monitor = run(site).untilReady(port);
          Browser browser = new Browser()) {
        assertThat(Child.get(port, "/api/sites").status()).isEqualTo(401);
        Call.ok("site", "apply", edited, addresses.asClient());
        browser.open("http://127.0.0.1:" + port + "/");
        browser.see(".sign-in input", "").sendKeys(Room.TOKEN, Keys.ENTER);
        assertThat(
                new Api(port)
                    .post("/api/records/movement-counts", List.of(COUNT), Room.AUTHORISED)
                    .status())
            .isEqualTo(202);
        browser.see(".card.BREACH", "Edited");
        browser.see(".open-alert button", "Acknowledge").click();
        browser.see("dialog", "Your name");
        browser.type("desk 1", Keys.TAB, "seen", Keys.TAB, Room.TOKEN, Keys.ENTER);
        browser.see(".open-alert .answer", "desk 1");

        fill(
            "head -c $(($(df -B1 --output=avail disk | tail -1) - 100000000)) /dev/zero >"
                + " disk/most");
        browser.see(".notice", "nearly full");
        browser.photograph("disk-nearly-full");

        fill("cat /dev/zero > disk/rest");
        assertSaysThatTheDiskIsFull(monitor);
      }
      try (Child again = run(site)) {
        assertSaysThatTheDiskIsFull(again);
      }

      fill("rm disk/most disk/rest");
      try (Child monitor = run(site).untilReady(port)) {
        assertThat(monitor.output()).contains("The file of wave is not applied");
        assertThat(Call.ok("site", "list", addresses.asClient()).out()).contains("Edited");
        assertThat(
                Call.ok("status", "wave", "--format=json", addresses.asClient()).value("movements"))
            .isEqualTo(150);
        Call.ok("replay", "wave", "--verify", addresses.asClient());
      }
    }
  }

  private static void assertSaysThatTheDiskIsFull(Child monitor) throws InterruptedException {
    assertThat(monitor.exitCode()).as(monitor::output).isEqualTo(1);
    assertThat(monitor.output())
        .contains("skymargin: the disk is full")
        .doesNotContain("\tat ", "unsafe memory");
  }

  private Child unshared(String script) throws IOException {
    return new Child(
        folder, Map.of(), List.of(Project.program("unshare"), "-Urm", "sh", "-c", script));
  }

  /** Never on the machine's own disk. */
  private void fill(String script) throws Exception {
    inside(List.of("sh", "-c", "mountpoint -q disk && " + script)).exitCode();
  }

  private Child run(Path site) throws IOException {
    return inside(
        Child.command(
            ClassArchive.javaOptions(),
            folder,
            "run",
            site,
            "--data-dir",
            "disk/data",
            "--port",
            port,
            "--token",
            Room.TOKEN,
            addresses.asEmbedded()));
  }

  private Child inside(List<?> command) throws IOException {
    Stream<?> enter =
        Stream.of(
            "nsenter", "-t", mount.output().strip(), "-U", "-m", "-w", "--preserve-credentials");
    return new Child(folder, Map.of(), Stream.concat(enter, command.stream()).toList());
  }
}
