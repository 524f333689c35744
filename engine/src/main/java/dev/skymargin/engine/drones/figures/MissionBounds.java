package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.LowGroup;
import dev.skymargin.schemas.MissionTraffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Puts the doubts of each mission's air into its bounds, on top of those of the region. */
final class MissionBounds {
  private final DroneRegion region;
  private final List<MissionSurvey> surveys;
  private final Findings findings;
  private final List<List<MissionDoubts.Worsening>> worsenings = new ArrayList<>();
  private final List<MissionTraffic> worst;

  /** The surveys are in the order of the region's missions. */
  MissionBounds(DroneRegion region, List<MissionSurvey> surveys, Findings findings) {
    this.region = region;
    this.surveys = surveys;
    this.findings = findings;
    worst = new ArrayList<>(measured());
  }

  List<MissionTraffic> measured() {
    return surveys.stream().map(MissionSurvey::traffic).toList();
  }

  /** With the doubts that have been raised so far. */
  List<MissionTraffic> worst() {
    return worst;
  }

  /** {@code supposing} writes the region at its worst, with one mission under some traffic. */
  void raise(Sheet sheet, Function<MissionTraffic, Sheet> supposing, long asOfMs) {
    for (int i = 0; i < surveys.size(); i++) {
      MissionAir air = region.missions().get(i);
      MissionDoubts doubts = new MissionDoubts(region, air, worst.get(i), findings, asOfMs);
      worsenings.add(doubts.withASize());
      for (MissionDoubts.Worsening each : worsenings.get(i)) {
        findings.doubt(each.doubt());
        worst.set(i, MissionSurvey.changed(worst.get(i), each.change()));
        sheet.raiseBounds(List.of(each.doubt()), supposing.apply(worst.get(i)));
      }
      Doubt unbounding = doubts.withNoSize();
      if (unbounding != null && sheet.pin(DroneFigures.RATE, air.name()) == null) {
        findings.doubt(unbounding);
        List<String> figures = air.figures();
        sheet.unbound(
            List.of(unbounding),
            figure -> figures.contains(FigureValues.key(figure.getName(), figure.getSubject())));
      }
    }
  }

  /** Once all bounds are written. {@code rates} are the region's, by drone. */
  void publish(Sheet sheet, Map<String, DroneFigures.Rate> rates) {
    for (int i = 0; i < surveys.size(); i++) {
      MissionAir air = region.missions().get(i);
      MissionSurvey.Detail detail = surveys.get(i).detail();
      List<MissionDoubts.Worsening> own = worsenings.get(i);
      if (detail != null) {
        surveys
            .get(i)
            .traffic()
            .setProfile(
                MissionProfiles.of(
                    new MissionRate(region, air, requireNonNull(rates.get(air.drone().name()))),
                    detail,
                    group -> worsened(group, own),
                    doubtOf(sheet, air.drone().name()),
                    findings.site().timing()));
      }
    }
    List<MissionTraffic> all = surveys.isEmpty() ? null : measured();
    findings.attach(assessment -> assessment.setMissions(all));
  }

  private static LowGroup worsened(LowGroup group, List<MissionDoubts.Worsening> worsenings) {
    LowGroup worse = group;
    for (MissionDoubts.Worsening each : worsenings) {
      worse = each.change().apply(worse);
    }
    return worse;
  }

  /** How far the bound of a drone's rate lies over its value. */
  private static double doubtOf(Sheet sheet, String drone) {
    for (Sheet.Reading reading : sheet.readings()) {
      Figure figure = reading.figure();
      Double bound = figure.getBound();
      if (bound != null
          && figure.getName().equals(DroneFigures.RATE)
          && drone.equals(figure.getSubject())) {
        return bound - requireNonNull(figure.getValue());
      }
    }
    return 0;
  }
}
