package dev.skymargin.models.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The outline of where a field is at or above a level. Each ring has the inside on its left, so
 * outer rings run anticlockwise and holes clockwise. No two cross, and none repeats its first
 * corner.
 */
public record Contour(double level, List<List<Spot>> rings) {
  public double areaM2() {
    double areaM2 = 0;
    for (List<Spot> ring : rings) {
      areaM2 += signedAreaM2(ring);
    }
    return areaM2;
  }

  /** Each outer ring, followed by its holes. */
  public List<List<List<Spot>>> polygons() {
    List<List<List<Spot>>> polygons = new ArrayList<>();
    rings.stream()
        .filter(ring -> signedAreaM2(ring) > 0)
        .sorted(Comparator.comparingDouble(Contour::signedAreaM2))
        .forEach(ring -> polygons.add(new ArrayList<>(List.of(ring))));
    List<double[]> boxes = polygons.stream().map(polygon -> box(polygon.get(0))).toList();
    for (List<Spot> hole : rings) {
      Spot corner = hole.get(0);
      // The smallest ring around a hole is its own.
      for (int i = signedAreaM2(hole) < 0 ? 0 : polygons.size(); i < polygons.size(); i++) {
        double[] box = boxes.get(i);
        if (corner.eastM() > box[0]
            && corner.eastM() < box[1]
            && corner.northM() > box[2]
            && corner.northM() < box[3]
            && encloses(polygons.get(i).get(0), corner)) {
          polygons.get(i).add(hole);
          break;
        }
      }
    }
    return polygons;
  }

  private static double[] box(List<Spot> ring) {
    DoubleSummaryStatistics east = ring.stream().mapToDouble(Spot::eastM).summaryStatistics();
    DoubleSummaryStatistics north = ring.stream().mapToDouble(Spot::northM).summaryStatistics();
    return new double[] {east.getMin(), east.getMax(), north.getMin(), north.getMax()};
  }

  private static double signedAreaM2(List<Spot> ring) {
    double twice = 0;
    Spot from = ring.get(ring.size() - 1);
    for (Spot to : ring) {
      twice += (from.eastM() + to.eastM()) * (to.northM() - from.northM());
      from = to;
    }
    return twice / 2;
  }

  private static boolean encloses(List<Spot> ring, Spot place) {
    boolean inside = false;
    Spot from = ring.get(ring.size() - 1);
    for (Spot to : ring) {
      if ((from.northM() > place.northM()) != (to.northM() > place.northM())) {
        inside ^=
            from.towards(to, (place.northM() - from.northM()) / (to.northM() - from.northM()))
                    .eastM()
                > place.eastM();
      }
      from = to;
    }
    return inside;
  }
}
