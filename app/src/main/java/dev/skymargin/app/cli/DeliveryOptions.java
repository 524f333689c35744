package dev.skymargin.app.cli;

import dev.skymargin.connectors.alerts.Alertmanager;
import dev.skymargin.connectors.alerts.Receiver;
import dev.skymargin.connectors.alerts.Webhook;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who is told of alerts. */
final class DeliveryOptions {
  @Option(
      names = "--webhook",
      paramLabel = "URL",
      description =
          "Post each alert there, as JSON, and a heartbeat if it ends like #heartbeat=60s. May be"
              + " repeated. Or set SKYMARGIN_WEBHOOK, with spaces between.")
  List<String> webhooks = new ArrayList<>();

  @Option(
      names = "--webhook-secret",
      paramLabel = "SECRET",
      description =
          "Sign those posts. Or set SKYMARGIN_WEBHOOK_SECRET, which other users cannot see.")
  @Nullable String webhookSecret;

  @Option(
      names = "--alertmanager",
      paramLabel = "URL",
      description = "Keep that Alertmanager told. May be repeated. Or set SKYMARGIN_ALERTMANAGER.")
  List<String> alertmanagers = new ArrayList<>();

  List<Receiver> receivers(Subcommand command) {
    String secret = ServerOptions.orVariable(webhookSecret, "SKYMARGIN_WEBHOOK_SECRET");
    Map<String, Receiver> byGroup = new LinkedHashMap<>();
    add(
        command,
        "--webhook",
        orVariable(webhooks, "SKYMARGIN_WEBHOOK"),
        url -> new Webhook(url, secret),
        byGroup);
    if (webhookSecret != null && byGroup.isEmpty()) {
      throw command.wrongCall("--webhook-secret needs a --webhook");
    }
    add(
        command,
        "--alertmanager",
        orVariable(alertmanagers, "SKYMARGIN_ALERTMANAGER"),
        Alertmanager::new,
        byGroup);
    return List.copyOf(byGroup.values());
  }

  private static void add(
      Subcommand command,
      String option,
      List<String> urls,
      Function<String, Receiver> make,
      Map<String, Receiver> byGroup) {
    try {
      urls.stream().map(make).forEach(receiver -> byGroup.put(receiver.group(), receiver));
    } catch (IllegalArgumentException e) {
      throw command.wrongCall(option + " " + e.getMessage());
    }
  }

  private static List<String> orVariable(List<String> given, String variable) {
    String urls = ServerOptions.orVariable(null, variable);
    return given.isEmpty() && urls != null ? List.of(urls.strip().split("\\s+", -1)) : given;
  }
}
