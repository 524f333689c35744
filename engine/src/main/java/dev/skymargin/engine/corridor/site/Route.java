package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * One of a corridor's parallel routes.
 *
 * @param alongNm each fix's distance from the first, along the legs
 * @param gate the gate's place among the fixes
 */
public record Route(
    String name, List<String> fixes, List<GeoPoint> positions, List<Double> alongNm, int gate) {
  static Route read(Setting route) {
    route.only("name", "gate", "fixes");
    List<String> names = new ArrayList<>();
    List<GeoPoint> positions = new ArrayList<>();
    List<Double> alongNm = new ArrayList<>();
    for (Setting fix : route.get("fixes").items(2, 200)) {
      String name = fix.only("name", "lat", "lon").get("name").code();
      if (names.contains(name)) {
        throw fix.get("name").error("fix " + name + " is given twice on this route");
      }
      int last = names.size() - 1;
      double legNm =
          last < 0 ? 0 : positions.get(last).distanceM(fix.position()) / Units.METRES_PER_NM;
      if (last >= 0 && legNm < 0.1) {
        throw fix.error("is at the same place as " + names.get(last));
      }
      names.add(name);
      positions.add(fix.position());
      alongNm.add(last < 0 ? 0 : alongNm.get(last) + legNm);
    }
    Setting gate = route.get("gate");
    if (!names.contains(gate.code())) {
      throw gate.error(
          gate.code() + " is not among this route's fixes; " + Spelling.hint(gate.code(), names));
    }
    return new Route(
        route.get("name").code(),
        List.copyOf(names),
        List.copyOf(positions),
        List.copyOf(alongNm),
        names.indexOf(gate.code()));
  }

  public String gateName() {
    return fixes.get(gate);
  }

  public GeoPoint gatePosition() {
    return positions.get(gate);
  }

  public double fromGateNm(int fix) {
    return StrictMath.abs(alongNm.get(fix) - alongNm.get(gate));
  }

  double shortestLegAtGateNm() {
    return StrictMath.min(
        gate > 0 ? fromGateNm(gate - 1) : Double.POSITIVE_INFINITY,
        gate < fixes.size() - 1 ? fromGateNm(gate + 1) : Double.POSITIVE_INFINITY);
  }

  /** Where a place lies from the gate, facing the way that the fixes are listed. */
  GeoPoint.Offset locate(GeoPoint place) {
    if (gate < fixes.size() - 1) {
      return gatePosition().offsetOf(place, positions.get(gate + 1));
    }
    GeoPoint.Offset facingBack = gatePosition().offsetOf(place, positions.get(gate - 1));
    return new GeoPoint.Offset(-facingBack.alongM(), -facingBack.acrossM());
  }

  public double lengthNm() {
    return alongNm.get(alongNm.size() - 1);
  }
}
