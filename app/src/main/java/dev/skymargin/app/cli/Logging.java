package dev.skymargin.app.cli;

/**
 * Sets what the libraries may write to standard error. A system property that is already set wins.
 */
final class Logging {
  private Logging() {}

  static void configure(boolean verbose) {
    set("defaultLogLevel", verbose ? "info" : "off");
    set("log.dev.skymargin", "info");
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ssXXX");
    set("showThreadName", String.valueOf(verbose));
    set("showShortLogName", "true");
    if (!verbose) {
      // Such a fault ends the embedded broker, and nothing else has its cause.
      set("log.org.apache.kafka.server.fault", "error");
    }
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value);
  }
}
