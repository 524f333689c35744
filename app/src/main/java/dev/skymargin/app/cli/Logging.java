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
      // A full or failing disk ends the embedded broker, and the process with it: that must be
      // said.
      set("log.org.apache.kafka.storage", "error");
      set("log.kafka.log", "error");
      set("log.org.apache.kafka.server.fault", "error");
    }
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value);
  }
}
