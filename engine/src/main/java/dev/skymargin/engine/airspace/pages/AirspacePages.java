package dev.skymargin.engine.airspace.pages;

import dev.skymargin.engine.kind.Pages;

/** An airspace's pages list its encounters, and its report is what a monitoring agency files. */
public final class AirspacePages implements Pages {
  @Override
  public String trafficNoun() {
    return "flight hour";
  }
}
