package dev.skymargin.engine.kind;

/** Something that the figures rest on and that no traffic showed, with who made it. */
public record Assumption(String text, String by) {
  public static final String STUDY = "the study";
  public static final String WE = "we";
  public static final String SITE = "the site";
}
