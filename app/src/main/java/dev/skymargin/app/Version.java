package dev.skymargin.app;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.rules.Rules;

/** The release and its model version, as {@code --version} and a study give them. */
public final class Version {
  public static final String TEXT =
      "Skymargin "
          + requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged")
          + ", model version "
          + Rules.NEWEST.number();

  private Version() {}
}
