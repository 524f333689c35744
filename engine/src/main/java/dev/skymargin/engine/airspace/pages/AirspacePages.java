package dev.skymargin.engine.airspace.pages;

import dev.skymargin.engine.kind.Desk;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.schemas.Assessment;

/** An airspace's pages list its encounters, and its report is what a monitoring agency files. */
public final class AirspacePages implements Pages {
  @Override
  public Desk desk() {
    return new EncounterDesk();
  }

  @Override
  public Object report(Assessment site) {
    return site.getAlertOn().stream().map(window -> new AgencyReturn(site, window)).toList();
  }

  @Override
  public String mixHeading() {
    return "Flight hours";
  }

  @Override
  public String trafficNoun() {
    return "flight hour";
  }
}
