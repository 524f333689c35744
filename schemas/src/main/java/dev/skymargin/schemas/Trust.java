package dev.skymargin.schemas;

import org.apache.avro.util.ClassSecurityValidator;

/**
 * Avro refuses to make instances of classes that nobody has vouched for. Each of our records calls
 * this as it is loaded.
 */
final class Trust {
  static {
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Trust.class.getPackageName())));
  }

  private Trust() {}

  /** Loading this class does it, and only once. */
  static void vouch() {}
}
